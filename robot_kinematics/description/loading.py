"""Any description in, a Robot out."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from robot_kinematics._resources import data_folder
from robot_kinematics.description.messages import listing, located
from robot_kinematics.description.robot import Robot
from robot_kinematics.description.text.sources import Document, Source, read_source
from robot_kinematics.description.text.xml_tree import uses_xacro
from robot_kinematics.description.urdf.reader import parse_urdf
from robot_kinematics.description.urdf.xacro_expansion import (
    XacroArgs,
    expand_xacro,
    parse_xacro_args,
)
from robot_kinematics.errors import DescriptionError


def load_robot(
    source: Source | Robot,
    *,
    xacro_args: XacroArgs | None = None,
    limits: Source | Mapping[str, Any] | None = None,
    srdf: Source | None = None,
) -> Robot:
    """A robot from URDF, xacro or a table in YAML.

    Xacro evaluates code, so give text from a topic or a parameter to `parse_urdf` instead.

    Args:
        source: A path, a `package://` URL, the text itself, a bundled arm's name, or a Robot.
        xacro_args: A mapping, or `name:=value` words. An SRDF in xacro gets them too.
        limits: MoveIt's `joint_limits.yaml`, as a path, text or a mapping.
        srdf: An SRDF, as a path or text.
    """
    loader = _Loader(parse_xacro_args(xacro_args))
    robot = source if isinstance(source, Robot) else loader.robot(source)
    if _is_given(limits):
        robot = loader.with_limits(robot, limits)
    if _is_given(srdf):
        robot = loader.with_srdf(robot, srdf)
    if loader.unused:
        loader.warnings.append(f"these xacro arguments had no effect: {listing(loader.unused)}")
    if loader.warnings:
        robot = replace(robot, warnings=(*robot.warnings, *loader.warnings))
    return robot


def bundled_names() -> list[str]:
    """The arms that load by name."""
    return sorted(path.stem for path in data_folder("urdf").glob("*.urdf"))


def _is_given(option: object) -> bool:
    """An unset ROS parameter or launch argument is an empty string."""
    return option is not None and not (isinstance(option, str) and not option)


class _Loader:
    """Each reader but URDF's is imported when it is needed, which shortens the usual start."""

    def __init__(self, xacro_args: dict[str, str]) -> None:
        self.xacro_args = xacro_args
        self.unused = list(xacro_args)
        self.warnings: list[str] = []

    def robot(self, source: Source) -> Robot:
        document = self.description(source)
        if document.is_xml or document.suffix in (".urdf", ".xacro", ".xml"):
            document = self.expanded(document)
            return parse_urdf(document.text, document.label)
        return self.table(document)

    def table(self, document: Document) -> Robot:
        from robot_kinematics.description.tables.conversion import robot_from_table
        from robot_kinematics.description.tables.reader import read_table
        from robot_kinematics.description.text.yaml_tree import parse_yaml

        with located(document.label):
            name = document.path.stem if document.path else "robot"
            return robot_from_table(read_table(parse_yaml(document.text), name))

    def description(self, source: Source) -> Document:
        if not isinstance(source, (str, os.PathLike)):
            return read_source(source, "description", self.warnings)
        name = os.fsdecode(source)
        if name.lower() in bundled_names() and not os.path.isfile(name):
            source = data_folder("urdf") / f"{name.lower()}.urdf"
        elif re.fullmatch(r"[\w. -]{1,200}", name) and not os.path.exists(name):
            raise DescriptionError(
                f"{name}: there is no such file; the bundled arms are {listing(bundled_names())}"
            )
        return read_source(source, "description", self.warnings)

    def with_limits(self, robot: Robot, limits: Any) -> Robot:
        from robot_kinematics.description.joint_limits import apply_limits
        from robot_kinematics.description.text.yaml_tree import parse_yaml

        if isinstance(limits, Mapping):
            with located("the limits"):
                return apply_limits(robot, limits)
        document = read_source(limits, "limits", self.warnings)
        with located(document.label):
            if document.is_xml:
                raise DescriptionError("is XML or a web page (HTML), not a joint_limits.yaml")
            return apply_limits(robot, parse_yaml(document.text))

    def with_srdf(self, robot: Robot, srdf: Any) -> Robot:
        from robot_kinematics.description.srdf import apply_srdf

        document = self.expanded(read_source(srdf, "SRDF", self.warnings))
        with located(document.label):
            return apply_srdf(robot, document.text)

    def expanded(self, document: Document) -> Document:
        """A file named as plain XML runs no code, unless arguments show that this is meant."""
        if document.suffix in (".urdf", ".srdf") and not self.xacro_args:
            return document
        with located(document.label):
            if document.suffix != ".xacro" and not uses_xacro(document.text):
                return document
            text, unused = expand_xacro(document.text, document.path, self.xacro_args)
        self.unused = [name for name in self.unused if name in unused]
        return Document(text, f"{document.label}, after xacro")
