"""Poses and joint positions from the columns of a CSV file."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.cli.notices import warn_of_many_turns
from robot_kinematics.cli.sheets.decimals import decimal_mark, with_decimal_point
from robot_kinematics.cli.sheets.spreadsheet import Sheet, is_numeric, read_sheet
from robot_kinematics.cli.typed import POSE_KINDS, UNITS, bare_unit, joint_kinds, pose_of
from robot_kinematics.description.messages import listing, quote
from robot_kinematics.description.text.numbers import ANGLE_UNITS, LENGTH_UNITS, parse_quantity
from robot_kinematics.errors import DescriptionError, InputError

POSITION, QUATERNION, RPY = ("x", "y", "z"), ("qx", "qy", "qz", "qw"), ("roll", "pitch", "yaw")

# A heading with case, spaces and punctuation taken out, and the column that it means.
_NAME_HEADINGS = dict.fromkeys(("name", "label", "id", "point", "pose", "waypoint"), "name")
_POSE_HEADINGS = {
    **{word + x: x for x in "xyz" for word in ("", "p", "pos", "position", "poseposition")},
    **{
        word + x: "q" + x
        for x in "xyzw"
        for word in ("q", "quat", "quaternion", "orientation", "poseorientation")
    },
    **{name: name for name in RPY},
}
_BRACKETED_UNIT = re.compile(r"(.+?)\s*[(\[](?:in )?\s*([^()\[\]]*?)\s*[)\]]")
_TRAILING_UNIT = re.compile(r"(.+?)(?: in |[\s_/]+|(?=°))([a-z°º]+)")
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Rows:
    """One pose or joint vector a row, with the row's name, or else its number from 1."""

    values: Array
    names: Sequence[str | int]
    oriented: bool = True


@dataclass(frozen=True)
class _Column:
    index: int
    heading: str
    unit: str = ""


def read_poses(path: str, degrees: bool, positions_only: bool = False) -> Rows:
    """The (N, 4, 4) poses in columns x, y, z and perhaps qx, qy, qz, qw or roll, pitch, yaw."""
    expected = "x, y, z, with qx, qy, qz, qw or roll, pitch, yaw"
    sheet, columns = _open(path, _POSE_HEADINGS, expected)
    if sheet.header:
        wanted = POSITION + (() if positions_only else _orientation(sheet, columns))
        chosen = _require(sheet, columns, wanted)
    else:
        chosen = _in_order(sheet, list(POSE_KINDS))
    numbers = _numbers(sheet, chosen, POSE_KINDS[len(chosen)], degrees)
    if len(chosen) == 6:
        warn_of_many_turns(numbers[:, 3:])
    poses = np.empty((len(numbers), 4, 4))
    for index, (line, _) in enumerate(sheet.rows):
        poses[index] = pose_of(numbers[index].tolist(), f"{sheet.source}, line {line}")
    return Rows(poses, _names(sheet, columns), len(chosen) > 3)


def read_joints(path: str, arm: Arm, degrees: bool) -> Rows:
    """The (N, n) positions in columns named after the joints, or else q1, q2 and so on."""
    keys = [f"joint {name}" for name in arm.joint_names]
    headings = {_squeezed(name): key for name, key in zip(arm.joint_names, keys, strict=True)}
    headings |= dict(zip(arm.joint_names, keys, strict=True))
    # Where the joints' own names are numbered, from 0 or from the tip say, j1 would be a guess.
    for word in ("q", "j", "joint"):
        numbered = {f"{word}{number}": key for number, key in enumerate(keys, 1)}
        if all(headings.get(name, key) == key for name, key in numbered.items()):
            headings |= numbered
    sheet, columns = _open(path, headings, ", ".join(arm.joint_names))
    chosen = _require(sheet, columns, keys) if sheet.header else _in_order(sheet, [arm.dof])
    return Rows(_numbers(sheet, chosen, joint_kinds(arm), degrees), _names(sheet, columns))


def _open(path: str, headings: dict[str, str], expected: str) -> tuple[Sheet, dict[str, _Column]]:
    def known_columns(cells: list[str]) -> int:
        return len({_meaning(cell, headings)[0] for cell in cells} - {""})

    sheet = read_sheet(path, known_columns, expected)
    columns: dict[str, _Column] = {}
    for index, heading in enumerate(sheet.header):
        key, unit = _meaning(heading, _NAME_HEADINGS | headings)
        if key in columns and key != "name":
            both = f"{quote(columns[key].heading)} and {quote(heading)}"
            raise InputError(f"{sheet.source}: two columns hold {key}: {both}")
        if key:
            columns.setdefault(key, _Column(index, heading, unit))
    return _with_row_of_units(sheet, columns)


def _with_row_of_units(
    sheet: Sheet, columns: dict[str, _Column]
) -> tuple[Sheet, dict[str, _Column]]:
    """Take the units from the first row, if that is what it holds."""
    cells = sheet.rows[0][1]
    written = {key: _cell(cells, column) for key, column in columns.items() if key != "name"}
    units = {key: cell.strip("()[] -").lower() for key, cell in written.items()}
    known = {"", *ANGLE_UNITS, *LENGTH_UNITS}
    if len(sheet.rows) > 1 and any(written.values()) and set(units.values()) <= known:
        del sheet.rows[0]
        for key, unit in units.items():
            column = columns[key]
            columns[key] = _Column(column.index, column.heading, unit or column.unit)
    return sheet, columns


def _meaning(heading: str, headings: dict[str, str]) -> tuple[str, str]:
    """The column that a heading such as "X (mm)" means, or "", and its unit."""
    heading = heading[:_LONGEST_HEADING]
    readings = [(heading, "")]
    if bracketed := _BRACKETED_UNIT.fullmatch(heading):
        readings.append((bracketed[1], bracketed[2].lower().strip("-")))
    trailing = _TRAILING_UNIT.fullmatch(heading.lower())
    if trailing and trailing[2] in ANGLE_UNITS | LENGTH_UNITS:
        readings.append((trailing[1], trailing[2]))
    for name, unit in readings:
        if key := headings.get(name) or headings.get(_squeezed(name) or name):
            return key, unit
    return "", ""


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def _orientation(sheet: Sheet, columns: dict[str, _Column]) -> tuple[str, ...]:
    forms = [form for form in (QUATERNION, RPY) if any(key in columns for key in form)]
    if len(forms) == 2:
        raise InputError(f"{sheet.source}: has both a quaternion and roll, pitch, yaw; keep one")
    if forms:
        return forms[0]
    used = {column.index for column in columns.values()}
    cells = zip(sheet.header, sheet.rows[0][1], strict=False)
    others = [name for i, (name, cell) in enumerate(cells) if i not in used and is_numeric(cell)]
    if len(others) >= 3:
        raise InputError(
            f"{sheet.source}: if the columns {listing(others)} are an orientation, name them "
            "roll, pitch, yaw or qx, qy, qz, qw; if not, give --task position"
        )
    return ()


def _require(sheet: Sheet, columns: dict[str, _Column], keys: Sequence[str]) -> list[_Column]:
    missing = [key.removeprefix("joint ") for key in keys if key not in columns]
    if missing:
        raise InputError(
            f"{sheet.source}: has no column for {listing(missing)}; "
            f"its columns are {listing(sheet.header)}"
        )
    return [columns[key] for key in keys]


def _in_order(sheet: Sheet, counts: list[int]) -> list[_Column]:
    line, cells = sheet.rows[0]
    if len(cells) not in counts:
        raise InputError(
            f"{sheet.source}, line {line}: has {len(cells)} numbers; a file with no header needs "
            f"{' or '.join(map(str, counts))}"
        )
    return [_Column(index, f"column {index + 1}") for index in range(len(cells))]


def _numbers(sheet: Sheet, columns: list[_Column], kinds: list[str], degrees: bool) -> Array:
    width = len(sheet.header) or len(columns)
    cells = ((line, _cell(row, column)) for line, row in sheet.rows for column in columns)
    mark = decimal_mark(cells, sheet.delimiter, sheet.source)
    units = [_unit(sheet, c, kind, degrees) for c, kind in zip(columns, kinds, strict=True)]
    numbers = np.empty((len(sheet.rows), len(columns)))
    for index, (line, row) in enumerate(sheet.rows):
        if len(row) > width:
            advice = "; a decimal comma needs semicolons between cells" * (sheet.delimiter == ",")
            raise InputError(
                f"{sheet.source}, line {line}: has {len(row)} cells, not {width}{advice}"
            )
        for place, column in enumerate(columns):
            cell = with_decimal_point(_cell(row, column), mark)
            try:
                numbers[index, place] = _number(cell, kinds[place], units[place])
            except DescriptionError as error:
                raise InputError(
                    f"{sheet.source}, line {line}, {column.heading}: {error}"
                ) from None
    return numbers


def _number(cell: str, kind: str, unit: float) -> float:
    if not cell:
        raise DescriptionError("the cell is empty")
    if cell[0] == "(" and cell[-1] == ")":
        raise DescriptionError(f"{quote(cell)} may be an accountant's negative; use a minus sign")
    return parse_quantity(cell, UNITS[kind], unit)


def _unit(sheet: Sheet, column: _Column, kind: str, degrees: bool) -> float:
    if not column.unit:
        return bare_unit(kind, degrees)
    if column.unit not in UNITS[kind]:
        raise InputError(
            f"{sheet.source}: the column {quote(column.heading)} cannot be in {quote(column.unit)}"
        )
    return UNITS[kind][column.unit]


def _cell(row: list[str], column: _Column) -> str:
    return row[column.index] if column.index < len(row) else ""


def _names(sheet: Sheet, columns: dict[str, _Column]) -> list[str | int]:
    return [
        (_cell(row, columns["name"]) if "name" in columns else "") or number
        for number, (_, row) in enumerate(sheet.rows, 1)
    ]
