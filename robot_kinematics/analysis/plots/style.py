"""The look that all the pictures share."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.figure import Figure

DPI = 120
INK = "#22303c"
MUTED = "#6b7885"
PAPER = "#f3f5f7"
BLUE, ORANGE, GREEN, PURPLE = "#1f6fb2", "#e0662b", "#1d9a78", "#8456b5"


def new_figure(width: float, height: float, title: str, subtitle: str) -> Figure:
    """A figure of that many inches, with its heading above them. It needs no display."""
    heading = 0.8
    figure = Figure(figsize=(width, height + heading), dpi=DPI, facecolor="white")
    left, inch = 0.25 / width, 1 / (height + heading)
    figure.text(left, 1 - 0.38 * inch, literal(title), size=15, weight="bold", color=INK)
    figure.text(left, 1 - 0.64 * inch, literal(subtitle), size=10, color=MUTED)
    return figure


def add_panel(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Frameless axes at a place given in inches."""
    across, up = figure.get_size_inches()
    axes = figure.add_axes((left / across, bottom / up, width / across, height / up))
    axes.set_facecolor(PAPER)
    axes.tick_params(colors=MUTED, labelsize=9, length=3)
    axes.spines[:].set_visible(False)
    return axes


def label(axes: Axes, title: str, across: str, up: str) -> None:
    """Name a panel and its two axes."""
    axes.set_title(literal(title), loc="left", size=11, color=INK)
    axes.set_xlabel(literal(across), size=9.5, color=MUTED)
    axes.set_ylabel(literal(up), size=9.5, color=MUTED)


def literal(text: str) -> str:
    """Text that Matplotlib will not take for a formula."""
    return text.replace("$", r"\$")
