"""Pictures of the workspace, and of the aspects in joint space."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import ndimage

from robot_kinematics._typing import Array
from robot_kinematics.analysis.aspects import AspectMap
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.plots.style import (
    BLUE,
    INK,
    ORANGE,
    PURPLE,
    add_panel,
    label,
    new_figure,
)
from robot_kinematics.analysis.workspace import WorkspaceMap
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError

_SIDE, _LEFT, _BELOW = 3.6, 0.85, 0.65
_BRANCH_COLORS = {"shoulder": BLUE, "elbow": ORANGE, "wrist": PURPLE}
_PASTELS = ListedColormap(["#d6e6f5", "#fbe5cf", "#d7eede", "#e9def3", "#f8f1c6", "#f7dcdf"])


def plot_workspace(arm: Arm, workspace: WorkspaceMap) -> Figure:
    """A vertical and a horizontal section, by manipulability and by the number of solutions."""
    check_arm(arm)
    if not isinstance(workspace, WorkspaceMap):
        raise InputError(f"workspace must come from map_workspace, not be {workspace!r:.60}")
    sections = _sections(arm, workspace)
    layers = [("Manipulability", workspace.manipulability, _continuous(workspace.manipulability))]
    if workspace.solutions is not None:
        counts = np.where(workspace.solutions > 0, workspace.solutions, np.nan)
        layers.append(("Solutions", counts, _stepped(int(workspace.solutions.max()))))
    width, height = _SIDE + _LEFT, _SIDE + _BELOW + 0.3
    size = f"{workspace.volume:.3g} m³ reached, in cells" if len(sections) > 1 else "Cells"
    figure = new_figure(
        len(sections) * width + 1.15,
        len(layers) * height,
        f"{arm.robot.name}: workspace",
        f"{size} of {1000 * workspace.cell:g} mm; the dot marks {arm.base}",
    )
    for line, (name, grid, colors) in enumerate(layers):
        bottom = _BELOW + (len(layers) - 1 - line) * height
        for column, (normal, index) in enumerate(sections):
            axes = add_panel(figure, _LEFT + column * width, bottom, _SIDE, _SIDE)
            _draw_section(axes, arm, workspace, grid, normal, index, colors)
        _add_scale(figure, len(sections) * width + 0.2, bottom, name, colors)
    return figure


def plot_aspects(arm: Arm, aspects: AspectMap) -> Figure:
    """The aspects and singularity branches over two joints, beside the manipulability."""
    if not isinstance(aspects, AspectMap):
        raise InputError(f"aspects must come from map_aspects, not be {aspects!r:.60}")
    as_configurations(arm, aspects.q, 1, "the map's q")
    slides = arm.chain.prismatic[list(aspects.joints)]
    units = np.where(slides, 1.0, 180 / np.pi)
    first, second = (values * unit for values, unit in zip(aspects.values, units, strict=True))
    side = 4.3
    figure = new_figure(
        2 * (side + _LEFT) + 1.15,
        side + _BELOW + 0.35,
        f"{arm.robot.name}: {aspects.count} aspect{'s' * (aspects.count != 1)}",
        "Regions of these two joints that the arm cannot leave without meeting a singularity",
    )
    regions = add_panel(figure, _LEFT, _BELOW, side, side)
    gains = add_panel(figure, 2 * _LEFT + side, _BELOW, side, side)
    fill = np.where(aspects.aspects > 0, (aspects.aspects - 1) % _PASTELS.N, np.nan)
    colors = _continuous(aspects.manipulability)
    extent = (first[0], first[-1], second[0], second[-1])
    captions = [
        f"{arm.joint_names[joint]} ({'m' if slide else '°'})"
        for joint, slide in zip(aspects.joints, slides, strict=True)
    ]
    for axes, name, grid, scale in (
        (regions, "Aspects", fill, ScalarMappable(Normalize(-0.5, _PASTELS.N - 0.5), _PASTELS)),
        (gains, "Manipulability", aspects.manipulability, colors),
    ):
        _draw_grid(axes, grid, scale, extent)
        axes.set(aspect="auto", xlim=extent[:2], ylim=extent[2:])
        label(axes, name, *captions)
        for axis, slide in zip((axes.xaxis, axes.yaxis), slides, strict=True):
            if not slide:
                axis.set_major_locator(MaxNLocator(8, steps=[1, 1.5, 3, 4.5, 9, 10]))
    _number_aspects(regions, aspects, first, second)
    _draw_branches(regions, aspects, units)
    _add_scale(figure, 2 * (side + _LEFT) + 0.2, _BELOW, "", colors, side)
    return figure


def _draw_branches(axes: Axes, aspects: AspectMap, units: Array) -> None:
    for name, q in aspects.branches.items():
        points = q[:, list(aspects.joints)] * units
        axes.plot(*points.T, ".", color=_BRANCH_COLORS[name], markersize=3)
        axes.plot([], [], color=_BRANCH_COLORS[name], linewidth=2, label=name)
    if aspects.branches:
        style = {"frameon": False, "fontsize": 9, "handlelength": 1.2, "columnspacing": 1.2}
        axes.legend(loc="lower right", bbox_to_anchor=(1.02, 0.99), ncol=3, **style)


def _draw_grid(
    axes: Axes, grid: Array, colors: ScalarMappable, extent: tuple[float, float, float, float]
) -> None:
    axes.imshow(
        colors.to_rgba(np.ma.masked_invalid(grid.T)),
        origin="lower",
        interpolation="nearest",
        extent=extent,
    )


def _sections(arm: Arm, workspace: WorkspaceMap) -> list[tuple[int, int]]:
    """The axis normal to each section and its index. A flat workspace has one section."""
    reached = workspace.reached
    if 1 in reached.shape:
        return [(reached.shape.index(1), 0)]
    areas = reached.sum(axis=(0, 2))
    first_joint = np.rint((arm.chain.fixed[0][:3, 3] - workspace.origin) / workspace.cell)
    side = int(np.clip(first_joint[1], 0, len(areas) - 1))
    if 3 * areas[side] < areas.max():
        side = int(areas.argmax())
    return [(1, side), (2, int(np.nansum(workspace.manipulability, axis=(0, 1)).argmax()))]


def _draw_section(
    axes: Axes,
    arm: Arm,
    workspace: WorkspaceMap,
    grid: Array,
    normal: int,
    index: int,
    colors: ScalarMappable,
) -> None:
    shown = [axis for axis in range(3) if axis != normal]
    low = workspace.origin[shown] - workspace.cell / 2
    high = low + workspace.cell * np.array(grid.shape)[shown]
    _draw_grid(
        axes, np.moveaxis(grid, normal, 0)[index], colors, (low[0], high[0], low[1], high[1])
    )
    axes.plot(*arm.chain.base_offset[shown, 3], "o", color=INK, markeredgecolor="white", ms=7)
    middle, half = (low + high) / 2, (high - low).max() / 2 * np.array([-1, 1])
    axes.set(xlim=middle[0] + half, ylim=middle[1] + half)
    axes.locator_params(nbins=6)
    level = round(workspace.origin[normal] + index * workspace.cell, 4) + 0.0
    view = "From above" if normal == 2 else "From the side"
    label(axes, f"{view}, at {'xyz'[normal]} = {level:g} m", *(f"{'xyz'[i]} (m)" for i in shown))


def _number_aspects(axes: Axes, aspects: AspectMap, first: Array, second: Array) -> None:
    """Write each aspect's number deep inside each of its pieces that has room for it."""
    for number in range(1, aspects.count + 1):
        inside = aspects.aspects == number
        room = ndimage.distance_transform_edt(np.pad(inside, 1))[1:-1, 1:-1]
        pieces, count = ndimage.label(inside)
        for i, j in ndimage.maximum_position(room, pieces, range(1, count + 1)):
            if room[i, j] > 0.022 * len(first):
                axes.text(first[i], second[j], str(number), color=INK, ha="center", va="center")


def _continuous(values: Array) -> ScalarMappable:
    return ScalarMappable(Normalize(0, np.nanmax(values) or 1.0), "viridis")


def _stepped(most: int) -> ScalarMappable:
    shades = ScalarMappable(Normalize(-0.2, 1.1), "YlGnBu").to_rgba(np.linspace(0, 1, max(most, 2)))
    steps = BoundaryNorm(np.arange(len(shades) + 1) + 0.5, len(shades))
    return ScalarMappable(steps, ListedColormap(shades))


def _add_scale(
    figure: Figure,
    left: float,
    bottom: float,
    name: str,
    colors: ScalarMappable,
    height: float = _SIDE,
) -> None:
    ticks = np.arange(1, colors.cmap.N + 1) if isinstance(colors.norm, BoundaryNorm) else None
    scale = figure.colorbar(colors, add_panel(figure, left, bottom, 0.14, height), ticks=ticks)
    scale.set_label(name, size=10, color=INK)
    scale.minorticks_off()
    scale.outline.set_visible(False)
