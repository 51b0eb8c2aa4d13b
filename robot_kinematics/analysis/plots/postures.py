"""Pictures of the arm itself: in all its solutions, and with its ellipsoids."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.dexterity import Ellipsoid, force_ellipsoid, velocity_ellipsoid
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.plots.bodies import arm_solids
from robot_kinematics.analysis.plots.rendering import Solid, View, render
from robot_kinematics.analysis.plots.style import (
    BLUE,
    DPI,
    GREEN,
    INK,
    MUTED,
    ORANGE,
    add_panel,
    new_figure,
)
from robot_kinematics.analysis.singularities import near_singularity
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError

MOST_DRAWN = 16
_MARGIN, _GAP = 0.25, 0.1
_CIRCLE = np.array([f(np.linspace(0, 2 * np.pi, 121)) for f in (np.cos, np.sin)])
_LONGEST_RATIO = 12


def plot_solutions(arm: Arm, solutions: ArrayLike) -> Figure:
    """The arm in each row of `solutions`, side by side and from one viewpoint; 16 at most."""
    rows = as_configurations(arm, solutions, 2, "solutions")
    if len(rows) == 0:
        raise InputError("there is no solution to draw")
    drawn = rows[:MOST_DRAWN]
    columns = min(len(drawn), 4)
    lines = math.ceil(len(drawn) / columns)
    side = {1: 5.6, 2: 3.6, 3: 3.0, 4: 2.5}[columns]
    count = f"{len(rows)} solutions" if len(rows) > 1 else "one solution"
    position = ", ".join(f"{value + 0.0:g}" for value in arm.fk(rows[0])[:3, 3].round(3))
    figure = new_figure(
        2 * _MARGIN + columns * (side + _GAP) - _GAP,
        _MARGIN + lines * (side + _GAP) - _GAP,
        f"{arm.robot.name}: {count}" + (f", the first {len(drawn)}" * (len(drawn) < len(rows))),
        f"Tool at ({position}) m, its x, y and z in red, green and blue",
    )
    scenes = [arm_solids(arm, q) for q in drawn]
    view, floor = _view(arm, drawn[0], [solid for scene in scenes for solid in scene])
    for index, (q, scene) in enumerate(zip(drawn, scenes, strict=True)):
        line, column = divmod(index, columns)
        corner = _MARGIN + (side + _GAP) * np.array([column, lines - 1 - line])
        axes = add_panel(figure, corner[0], corner[1], side, side)
        _show(axes, render(scene, view, floor, round(side * DPI)))
        axes.text(-0.93, 0.85, str(index + 1), size=11, weight="bold", color=INK)
        axes.text(0.93, 0.85, arm.posture(q), size=9, color=MUTED, ha="right")
    return figure


def plot_ellipsoids(arm: Arm, q: ArrayLike) -> Figure:
    """The arm at `q` with its ellipsoids of linear velocity, angular velocity and force."""
    q = as_configurations(arm, q, 1)
    singularity, side = near_singularity(arm, q), 3.4
    figure = new_figure(
        2 * _MARGIN + 3 * side + 2 * _GAP,
        _MARGIN + side,
        f"{arm.robot.name}: velocity and force ellipsoids",
        "What joint speeds or torques of norm one give at the tool, each to its own scale"
        + (f"; near the {singularity} singularity" if singularity else ""),
    )
    scene = arm_solids(arm, q)
    size = 0.25 * arm.chain.length
    room = Solid("sphere", arm.fk(q), np.full(3, 0.6 * size), ())
    view, floor = _view(arm, q, scene, room)
    image = render(scene, view, floor, round(side * DPI))
    panels = (
        ("Linear velocity", "m/s", BLUE, velocity_ellipsoid(arm, q)),
        ("Angular velocity", "rad/s", GREEN, velocity_ellipsoid(arm, q, "orientation")),
        ("Force", "N", ORANGE, force_ellipsoid(arm, q)),
    )
    for index, (name, unit, color, ellipsoid) in enumerate(panels):
        axes = add_panel(figure, _MARGIN + index * (side + _GAP), _MARGIN, side, side)
        _show(axes, image)
        _draw_ellipsoid(axes, view, ellipsoid, size, color)
        radii = ", ".join(f"{r:.3g}".replace("inf", "∞") for r in ellipsoid.radii.round(6))
        axes.text(-0.94, 0.94, name, size=11, weight="bold", color=color, va="top")
        axes.text(-0.94, 0.77, f"radii {radii} {unit}", size=9, color=MUTED)
    return figure


def _view(arm: Arm, q: Array, solids: list[Solid], *room: Solid) -> tuple[View, float]:
    """A view from beside the line from the base to the tool, and the height of the floor."""
    base = arm.chain.base_offset[:3, 3]
    reach = arm.fk(q)[:3, 3] - base
    corners = np.vstack([solid.corners for solid in solids])
    floor = min(float(base[2]), float(corners[:, 2].min()))
    points = np.vstack([corners, *(solid.corners for solid in room)])
    view = View.of(points, math.atan2(reach[1], reach[0]) - 1.05)
    headroom = 0.12 * view.half_width
    return View(view.axes, view.center + headroom * view.axes[1], view.half_width + headroom), floor


def _show(axes: Axes, image: Array) -> None:
    axes.imshow(image, origin="lower", extent=(-1, 1, -1, 1), interpolation="none")
    axes.set(xticks=[], yticks=[], xlim=(-1, 1), ylim=(-1, 1))


def _draw_ellipsoid(axes: Axes, view: View, ellipsoid: Ellipsoid, size: float, color: str) -> None:
    radii = ellipsoid.radii
    if np.isinf(radii).any():  # An endless radius is drawn as a long one.
        radii = np.minimum(radii, _LONGEST_RATIO * radii.min())
    if not 0 < radii.max() < np.inf:
        return
    semi_axes = ellipsoid.axes * radii * size / radii.max()
    center = view.project(ellipsoid.center[None])
    flat = view.axes[:2] @ semi_axes / view.half_width
    directions, lengths, _ = np.linalg.svd(flat)
    outline = center + directions * lengths @ _CIRCLE
    axes.fill(*outline, color=color, alpha=0.2, linewidth=0)
    axes.plot(*outline, color=color, linewidth=1.4)
    for pair in ([0, 1], [1, 2], [2, 0]):
        axes.plot(*(center + flat[:, pair] @ _CIRCLE), color=color, linewidth=0.6, alpha=0.7)
