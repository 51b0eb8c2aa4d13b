"""python -m tools.draw_pictures: draw the pictures in docs/images again."""

import io
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import robot_kinematics as rk
from robot_kinematics.analysis import map_aspects, map_workspace, plots

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"


def save(name: str, figure: Figure) -> None:
    """With a palette of 256 colours, which makes the file a third of the size."""
    full = io.BytesIO()
    figure.savefig(full, format="png")
    image = Image.open(full).convert("RGB").quantize(256, Image.MAXCOVERAGE, kmeans=1)
    image.save(FOLDER / f"{name}.png", optimize=True)


def main() -> None:
    ur5e, puma560, rx90 = map(rk.load_arm, ("ur5e", "puma560", "rx90"))
    tool_down = rk.pose((0.52, 0.1, 0.42), rpy=(np.pi, 0, 0))
    solutions = sorted(ur5e.ik_all(tool_down), key=ur5e.posture, reverse=True)
    save("solutions", plots.plot_solutions(ur5e, solutions))
    save("ellipsoids", plots.plot_ellipsoids(ur5e, [0, -1.2, 1.4, -1.7, -1.5, 0]))
    workspace = map_workspace(puma560, 8_000_000, orientation=tool_down)
    save("workspace", plots.plot_workspace(puma560, workspace))
    save("aspects", plots.plot_aspects(rx90, map_aspects(rx90, resolution=400, limits=False)))


if __name__ == "__main__":
    main()
