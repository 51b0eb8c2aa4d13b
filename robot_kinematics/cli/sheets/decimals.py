"""Decimal points, decimal commas and thousands separators, told apart for a whole file."""

from __future__ import annotations

import re
from collections.abc import Iterable

from robot_kinematics.description.messages import quote
from robot_kinematics.errors import InputError

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
# 1.234 and 1,234 are each a little over one in some countries and over a thousand in others.
_EITHER_WAY = re.compile(r"[+\-−]?[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9eE])[^.,]*")
_GROUPS = re.compile(r"([+\-−]?[1-9][0-9]{0,2}(?:[.,'’ \xa0\u202f][0-9]{3})+)([.,][0-9]+)?")


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str, source: str) -> str:
    """The file's decimal mark, from its (line, cell) pairs. A doubt is an error."""
    certain: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        last = max(cell.rfind("."), cell.rfind(","))
        if last >= 0 and (cell[last] not in certain):
            seen = doubtful if _EITHER_WAY.fullmatch(cell) else certain
            seen.setdefault(cell[last], (line, cell))
    marks = doubtful | certain
    if len(marks) == 2:
        (line, cell), (other_line, other) = marks[","], marks["."]
        raise InputError(
            f"{source}: {quote(cell)} on line {line} has a comma and {quote(other)} on line "
            f"{other_line} a point; use one decimal mark and no thousands separator"
        )
    usual = "," if delimiter == ";" else "."
    if not certain and _OTHER_MARK[usual] in doubtful:
        line, cell = doubtful[_OTHER_MARK[usual]]
        raise InputError(
            f"{source}, line {line}: {quote(cell)} may have a decimal mark or a thousands "
            f"separator; write decimals with a {_MARK_NAMES[usual]}, and no separator"
        )
    return next(iter(marks), usual)


def with_decimal_point(cell: str, mark: str) -> str:
    """The number with a decimal point and no thousands separators."""
    grouped = _GROUPS.fullmatch(cell)
    if grouped and mark not in grouped[1]:
        cell = re.sub(r"[^0-9+\-−]", "", grouped[1]) + (grouped[2] or "")
    return cell.replace(mark, ".")
