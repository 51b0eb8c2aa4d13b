"""A picture of any trajectory against an arm's limits."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from robot_kinematics._typing import Array
from robot_kinematics.analysis.plots.style import DPI, literal
from robot_kinematics.arm import Arm
from robot_kinematics.motion.path_trajectory import PathTrajectory
from robot_kinematics.motion.tool_paths.path import norms
from robot_kinematics.motion.trajectory import Trajectory, check_joints

_SAMPLES = 1000
_MOST_KNOTS = 20_000


def plot_trajectory(arm: Arm, move: Trajectory) -> Figure:
    """The joints' positions, velocities and accelerations by their limits, and the tool's speed."""
    check_joints(move, arm)
    knots = move.knots()[0]
    times = np.linspace(0.0, move.duration or 1.0, _SAMPLES)
    times = np.union1d(times, knots[:: 1 + len(knots) // _MOST_KNOTS])
    q, qd, qdd = move.sample(times)
    figure = Figure(figsize=(9, 8.5), dpi=DPI, constrained_layout=True)
    panels = figure.subplots(4, sharex=True)
    _against_limits(
        panels[0], times, _share_of_range(arm, q), "Position\n% from mid-range to limit"
    )
    _against_limits(panels[1], times, qd / arm.max_velocity, "Velocity\n% of limit")
    _against_limits(panels[2], times, qdd / arm.max_acceleration, "Acceleration\n% of limit")
    _tool_speeds(panels[3], times, np.einsum("kij,kj->ki", arm.jacobian(q), qd), move)
    names = [
        literal(name) + ("" if bounded else "\n(endless: % of a half turn)")
        for name, bounded in zip(arm.joint_names, np.isfinite(arm.upper - arm.lower), strict=True)
    ]
    panels[0].legend(
        panels[0].lines[: arm.dof], names, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False
    )
    panels[3].set(xlabel="Time (s)", xlim=(0, times[-1]))
    verdict = move.limit_excess(arm) or "inside every position, velocity and acceleration limit"
    figure.suptitle(literal(f"{move.duration:.3f} s: {verdict}"))
    figure.align_ylabels(panels)
    return figure


def _share_of_range(arm: Arm, q: Array) -> Array:
    half_range = np.maximum((arm.upper - arm.lower) / 2, 1e-9)
    return (q - arm.chain.middle) / np.where(np.isfinite(half_range), half_range, np.pi)


def _against_limits(panel: Axes, times: Array, shares: Array, label: str) -> None:
    panel.plot(times, 100 * shares, linewidth=1.3)
    for limit in (-100, 100):
        panel.axhline(limit, color="black", linestyle="--", linewidth=0.8)
    panel.set_ylabel(label)
    panel.grid(alpha=0.25)


def _tool_speeds(panel: Axes, times: Array, twists: Array, move: Trajectory) -> None:
    speed, turning = norms(twists[:, :3]), norms(twists[:, 3:])
    other = panel.twinx()
    shown = panel.plot(times, speed, color="black", label="linear")
    shown += other.plot(times, turning, color="grey", linestyle=":", label="angular")
    panel.set(ylabel="Tool speed\nm/s", ylim=(0, 1.35 * max(speed.max(), 1e-3)))
    other.set(ylabel="rad/s", ylim=(0, 1.8 * max(turning.max(), 1e-2)))
    panel.grid(alpha=0.25)
    slowdowns = move.slowdowns if isinstance(move, PathTrajectory) else ()
    spans = [(slowdown.start, slowdown.end - slowdown.start) for slowdown in slowdowns]
    bands = panel.broken_barh(spans, (0, panel.get_ylim()[1]), color="orange", alpha=0.2, lw=0)
    bands.set_label("slowed")
    other.legend(
        handles=[*shown, bands] if spans else shown, ncol=3, frameon=False, loc="upper right"
    )
