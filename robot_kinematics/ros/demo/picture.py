"""A picture of the tour, as it was measured."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.ros.demo.scoring import Score

_COLORS = {"pose": "tab:blue", "line": "tab:green", "path": "tab:orange", "servo": "tab:red"}
_LABELS = {"pose": "joint moves", "line": "line", "path": "circle", "servo": "servo"}


def draw_tour(arm: Arm, scores: Sequence[Score], times: Array, q: Array, file: Path) -> None:
    """The tool's path with the arm at each pose, beside the joints against time."""
    figure = Figure(figsize=(13, 6), constrained_layout=True)
    figure.suptitle(f"{arm.robot.name}: {arm.base} to {arm.tip}".replace("$", r"\$"))
    stops = [q[np.searchsorted(times, s.ended) - 1] for s in scores if s.leg.kind == "pose"]
    _draw_space(figure.add_subplot(1, 2, 1, projection="3d"), arm, scores, stops)
    _draw_joints(figure.add_subplot(1, 2, 2), arm, scores, times, q)
    figure.savefig(file, dpi=100)


def _draw_space(axes: Any, arm: Arm, scores: Sequence[Score], stops: Sequence[Array]) -> None:
    way = arm.robot.path(arm.base, arm.tip)
    links = [arm.base, *(joint.child if down else joint.parent for joint, down in way)]
    points = []
    for number, q in enumerate(stops, 1):
        poses = arm.link_poses(q)
        points.append(np.array([poses[link][:3, 3] for link in links]))
        shade = "0.3" if number == len(stops) else "0.78"
        axes.plot(*points[-1].T, "o-", color=shade, linewidth=3, markersize=5)
    labels = dict(_LABELS)
    for score in scores:
        kind, path = score.leg.kind, score.tool[:, :3, 3]
        style = ":" if kind == "servo" else "-"
        axes.plot(*path.T, style, color=_COLORS[kind], linewidth=2, label=labels.pop(kind, None))
        if kind == "pose":
            axes.plot(*score.leg.poses[:, :3, 3].T, "*", color=_COLORS[kind], markersize=11)
        points.append(path)
    everything = np.vstack(points)
    middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
    x, y, z = np.add.outer(middle, np.ptp(everything, axis=0).max() * np.array([-0.52, 0.52]))
    axes.set(xlim=x, ylim=y, zlim=z, xlabel="x [m]", ylabel="y [m]", zlabel="z [m]")
    axes.set_box_aspect((1, 1, 1))
    axes.locator_params(nbins=5)
    axes.view_init(22, -35)
    axes.legend(loc="upper left")


def _draw_joints(axes: Any, arm: Arm, scores: Sequence[Score], times: Array, q: Array) -> None:
    origin = scores[0].began
    for name, values in zip(arm.joint_names, q.T, strict=True):
        axes.plot(times - origin, values, label=name.replace("$", r"\$"))
    for score in scores:
        began, ended = score.began - origin, score.ended - origin
        axes.axvspan(began, ended, facecolor=_COLORS[score.leg.kind], edgecolor="k", alpha=0.08)
        above = axes.get_xaxis_transform()
        axes.text(
            (began + ended) / 2,
            1.01,
            score.leg.name,
            ha="center",
            fontsize="small",
            transform=above,
        )
    axes.set(xlim=(0, scores[-1].ended - origin), xlabel="time [s]", ylabel="position [rad or m]")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncol=3, fontsize="small")
