"""Any description in, a Robot out."""

from __future__ import annotations

import os
from pathlib import Path

from robot_kinematics.description.files import read_text
from robot_kinematics.description.robot import Robot
from robot_kinematics.description.urdf import parse_urdf


def load_robot(
    source: str | os.PathLike[str] | Robot,
    *,
    xacro_args: object = None,
    limits: object = None,
    srdf: object = None,
) -> Robot:
    """A robot from a URDF file or text."""
    if xacro_args or limits or srdf:
        raise NotImplementedError("xacro, limits and SRDF files")
    if isinstance(source, Robot):
        return source
    if isinstance(source, str) and source.lstrip().startswith("<"):
        return parse_urdf(source)
    bundled = Path(__file__).resolve().parents[2] / "urdf" / f"{source}.urdf"
    path = bundled if bundled.is_file() else Path(source)
    return parse_urdf(read_text(path), str(path))
