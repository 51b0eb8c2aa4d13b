"""The options that the subcommands share."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from robot_kinematics.arm import Arm, load_arm
from robot_kinematics.cli.typed import typed_pose
from robot_kinematics.cli.units import Units
from robot_kinematics.description.messages import quote
from robot_kinematics.errors import InputError

Options = argparse.Namespace

_NEGATIVE_NUMBER = re.compile(r"-(?:[0-9.(π]|pi\b|inf\b|nan\b)", re.IGNORECASE)


class Parser(argparse.ArgumentParser):
    """Takes options and numbers in any order, and raises InputError where argparse would exit."""

    def __init__(self, program: str, text: str | None) -> None:
        description, _, examples = (text or "").partition("\n\n")
        super().__init__(
            program,
            description=description,
            epilog=examples,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def parse(self, words: Sequence[str]) -> Options:
        # argparse takes -1e-3 and -pi/2 for options, unless they do not start with the dash.
        return self.parse_intermixed_args(
            [" " + word if _NEGATIVE_NUMBER.match(word) else word for word in words]
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")

    def add_robot(self, numbers: str | None = None) -> None:
        """The description and its chain; `numbers` explains those that may follow it."""
        self.add_argument("robot", help="a URDF, xacro or DH file, or a bundled arm's name")
        if numbers:
            self.add_argument("numbers", nargs="*", default=[], help=numbers)
        add = self.add_argument_group("the arm").add_argument
        add("--base", metavar="LINK", help="the chain's first link")
        add("--tip", metavar="LINK", help="the chain's last link")
        add("--tool", nargs="+", metavar="N", help="the tool's position or pose in the tip link")
        add("--base-offset", nargs="+", metavar="N", help="the base link's position or pose")
        add("--limits", metavar="FILE", help="MoveIt's joint_limits.yaml")
        add("--srdf", metavar="FILE", help="MoveIt's SRDF, for groups and named postures")
        add("--group", help="the SRDF group to use as the chain")
        add("--xacro-arg", action="append", metavar="NAME:=VALUE", help="may be repeated")

    def add_analysis_task(self) -> None:
        self.add_argument(
            "--task", choices=("pose", "position", "orientation"), help="the rows to analyse"
        )

    def add_output(self, picture: str | None = None) -> None:
        """The format and the files; `picture` says what the command can draw."""
        group = self.add_argument_group("output")
        group.add_argument("--degrees", action="store_true", help="angles in degrees, in and out")
        formats = group.add_mutually_exclusive_group()
        for name in ("json", "csv"):
            formats.add_argument(
                f"--{name}", dest="format", action="store_const", const=name,
                help=f"{name.upper()} instead of tables",
            )  # fmt: skip
        group.add_argument(
            "-o", "--output", metavar="FILE", help="write here; .json and .csv set the format"
        )
        self.set_defaults(picture=None)
        if picture:
            group.add_argument("--picture", metavar="FILE", help=f"draw {picture} (PNG, SVG, PDF)")


def open_arm(options: Options) -> tuple[Arm, Units]:
    """The arm that the options name, and the units of its joints."""
    tool, base_offset = (
        None if words is None else typed_pose(words, options.degrees, name)[0]
        for name, words in (("--tool", options.tool), ("--base-offset", options.base_offset))
    )
    arm = load_arm(
        options.robot,
        options.base,
        options.tip,
        tool=tool,
        base_offset=base_offset,
        limits=options.limits,
        srdf=options.srdf,
        group=options.group,
        xacro_args=assignments(options.xacro_arg, "--xacro-arg") or None,
    )
    return arm, Units(arm, options.degrees)


def assignments(words: Sequence[str] | None, option: str) -> dict[str, str]:
    """The values of a repeated NAME=VALUE or NAME:=VALUE option."""
    values = {}
    for word in words or ():
        name, equals, value = word.partition("=")
        if not equals or not name.rstrip(":"):
            raise InputError(f"{option} takes NAME=VALUE, not {quote(word)}")
        values[name.removesuffix(":")] = value
    return values


def given(options: Options, *names: str) -> dict[str, Any]:
    """Those of the options that were given, so that the library's defaults hold for the rest."""
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def goal_task(options: Options, oriented: bool) -> str:
    """The task that goals stand for, by whether they came with an orientation."""
    if oriented:
        return options.task or "pose"
    if options.task not in (None, "position", "spherical"):
        raise InputError(f"--task {options.task} needs an orientation after x y z")
    return "position"


def refuse_unused(options: Options, names: Sequence[str], circumstance: str) -> None:
    """Refuse any of these options that was given, since it would have no effect."""
    for name in names:
        value = getattr(options, name.removeprefix("--").replace("-", "_"))
        if value is not None and value is not False:
            raise InputError(f"{name} has no effect {circumstance}")
