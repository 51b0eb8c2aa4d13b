"""Finding a ROS package's folder, with ROS or without it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

from robot_kinematics._resources import data_folder
from robot_kinematics.description.messages import quote
from robot_kinematics.errors import DescriptionError

_PACKAGE_NAME = re.compile(r"<name>\s*([\w.-]+)\s*</name>")
_LEVELS_UP = 5


def find_package(name: str, near: Path) -> Path:
    """The folder that `$(find name)` stands for in a file in the folder `near`.

    A sourced ROS comes first, so that the result is the one that ROS's own tools get.
    """
    if re.fullmatch(r"\w[\w.-]{0,200}", name):
        for folder in _candidates(name, near.absolute()):
            if os.path.isdir(folder):
                return folder
    raise DescriptionError(
        f"package {quote(name)} was not found; source the ROS workspace that has it, put it"
        " beside this file's package, or add the folder that holds it to ROS_PACKAGE_PATH"
    )


def _candidates(name: str, near: Path) -> Iterator[Path]:
    for prefix in _search_path("AMENT_PREFIX_PATH"):
        if os.path.exists(prefix / "share/ament_index/resource_index/packages" / name):
            yield prefix / "share" / name
    ancestors = [near, *near.parents][:_LEVELS_UP]
    own = next((folder for folder in ancestors if _package_name(folder)), None)
    listed = _search_path("ROS_PACKAGE_PATH")
    # A workspace holds packages, and repositories of packages.
    for root in [*listed, *([own, own.parent, own.parent.parent] if own else [])]:
        yield from (folder for folder in _two_levels(root) if _package_name(folder) == name)
    # Downloaded folders often lack their package.xml.
    for root in [*listed, *ancestors]:
        yield root if root.name == name else root / name
    if name == "robot_kinematics":
        yield data_folder("urdf").parent


def _search_path(variable: str) -> list[Path]:
    return [Path(item) for item in os.environ.get(variable, "").split(os.pathsep) if item]


def _two_levels(root: Path) -> Iterator[Path]:
    yield root
    children = _subfolders(root)
    yield from children
    for child in children:
        yield from _subfolders(child)


def _subfolders(folder: Path) -> list[Path]:
    try:
        return sorted(Path(item) for item in os.scandir(folder) if item.is_dir())
    except OSError:
        return []


def _package_name(folder: Path) -> str | None:
    try:
        match = _PACKAGE_NAME.search((folder / "package.xml").read_text(errors="replace"))
    except OSError:
        return None
    return match[1] if match else None
