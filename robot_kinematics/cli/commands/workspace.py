"""Where the tool reaches, with the manipulability and the number of solutions in each cell.

examples:
  robot-kinematics workspace puma560 --picture workspace.png
  robot-kinematics workspace ur5e --orientation 180 0 0 --degrees --cell 50mm -o cells.csv
"""

from __future__ import annotations

import numpy as np

from robot_kinematics.analysis import WorkspaceMap, map_workspace
from robot_kinematics.arm import Arm
from robot_kinematics.cli.options import Options, Parser, given, open_arm
from robot_kinematics.cli.output import plots, progress_bar
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.typed import quantity, typed_orientation


def configure(parser: Parser) -> None:
    parser.add_robot()
    add = parser.add_argument
    add("--samples", type=float, metavar="N", help="random configurations to try (1e6)")
    add("--cell", metavar="LENGTH", help="a cell's edge; by default it suits the samples")
    add("--orientation", nargs="+", metavar="N", help="hold the tool at this rpy or quaternion")
    add("--no-limits", action="store_true", help="let every revolute joint turn freely")
    parser.add_output("two sections through the workspace")


def run(options: Options) -> Report:
    arm, _ = open_arm(options)
    cell = None if options.cell is None else quantity(options.cell, "length", False, "--cell")
    turn = options.orientation and typed_orientation(options.orientation, options.degrees)
    with progress_bar("mapping") as progress:
        found = map_workspace(
            arm,
            cell=cell,
            orientation=turn,
            limits=not options.no_limits,
            progress=progress,
            **given(options, "samples"),
        )
    return _report(arm, found)


def _report(arm: Arm, found: WorkspaceMap) -> Report:
    points, gains = found.points, found.manipulability[found.reached]
    counts = None if found.solutions is None else found.solutions[found.reached]
    summary = {
        "cells reached": f"{len(points):,} of {1000 * found.cell:g} mm",
        "volume (m^3)": f"{found.volume:.3g}",
        **{
            f"{x} (m)": f"{low:.3f} to {high:.3f}"
            for x, low, high in zip("xyz", *found.bounds, strict=True)
        },
        "best manipulability": f"{gains.max():.4g}",
        "at (m)": points[gains.argmax()],
    }
    blocks = [facts(summary)]
    if counts is not None:
        kinds, cells = np.unique(counts, return_counts=True)
        shares = (100 * cells / len(counts)).round(1)
        rows = zip(kinds.tolist(), cells.tolist(), shares, strict=True)
        blocks.append(Table(["solutions", "cells", "share (%)"], rows))
    columns = [*points.T, gains, *([] if counts is None else [counts])]
    return Report(
        blocks,
        Table(
            ["x", "y", "z", "manipulability", "solutions"][: len(columns)],
            zip(*columns, strict=True),
        ),
        {
            "cell": found.cell,
            "volume": found.volume,
            "bounds": found.bounds,
            "points": points,
            "manipulability": gains,
            "solutions": counts,
        },
        lambda: plots().plot_workspace(arm, found),
    )
