"""What a subcommand found, and its three written forms: tables, CSV and JSON."""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from robot_kinematics.errors import KinematicsError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A spreadsheet runs a cell that starts so as a formula, unless an apostrophe comes first.
FORMULA_START = re.compile(r"[\t\r]|\s*[=+\-@]")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_DECIMALS = 6


class NoAnswer(KinematicsError):
    """The request was sound, but the arm cannot do it."""


@dataclass(frozen=True)
class Table:
    """Rows of text, numbers and None. They may be a generator: only one form is ever written."""

    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    title: str = ""


@dataclass(frozen=True)
class Report:
    """`blocks` are for people, `sheet` for CSV and `data` for JSON.

    `failure` says why the answer is no; whatever was found is written all the same.
    """

    blocks: Sequence[Table | str]
    sheet: Table
    data: dict[str, Any]
    picture: Callable[[], Figure] | None = None
    failure: str | None = None


def facts(pairs: dict[str, Any], title: str = "") -> Table:
    """A list of names and values; those that are None are left out."""
    rows = [(name, _fact(value)) for name, value in pairs.items() if value is not None]
    return Table((), rows, title)


def printable(text: str) -> str:
    """Text that cannot steer a terminal."""
    return _CONTROL_CHARACTER.sub(lambda match: repr(match[0])[1:-1], text)


def write_text(report: Report, file: TextIO) -> None:
    for index, block in enumerate(report.blocks):
        lines = [block.removesuffix("\n")] if isinstance(block, str) else _lines(block)
        file.write("\n" * bool(index))
        file.writelines(line + "\n" for line in lines)


def write_csv(report: Report, file: TextIO) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(_csv_cell, report.sheet.header))
    writer.writerows(map(_csv_cell, row) for row in report.sheet.rows)


def write_json(report: Report, file: TextIO) -> None:
    """One line a key, and one an item of a list of objects, which may be a generator."""
    file.write("{")
    for index, (key, value) in enumerate(report.data.items()):
        file.write(f"{',' * bool(index)}\n  {_json(key)}: ")
        if isinstance(value, Iterator):
            file.write("[")
            file.writelines(f"{',' * bool(i)}\n    {_json(item)}" for i, item in enumerate(value))
            file.write("\n  ]")
        else:
            file.write(_json(value))
    file.write("\n}\n")


def _lines(table: Table) -> Iterator[str]:
    values = list(zip(*table.rows, strict=True))
    decimals = _decimals_needed(value for column in values for value in column)
    columns = []
    for index, column in enumerate(values):
        cells = [_number(v, decimals) if isinstance(v, float) else _fact(v) for v in column]
        heading = [printable(name) for name in table.header[index : index + 1]]
        width = max(map(len, heading + cells))
        align = str.rjust if any(isinstance(v, int | float) for v in column) else str.ljust
        columns.append(
            [align(cell, width) for cell in heading + ["-" * width] * len(heading) + cells]
        )
    if table.title:
        yield printable(table.title)
    for row in zip(*columns, strict=True):
        yield "  ".join(row).rstrip()


def _decimals_needed(values: Iterable[Any]) -> int:
    """Enough for seven digits of the largest number, less those that are zero in them all."""
    reals = np.array([v for v in values if isinstance(v, float) and math.isfinite(v)])
    most = max(_DECIMALS - int(math.log10(np.abs(reals).max(initial=1.0))), 3)
    finest = reals.round(most)
    return next((n for n in range(most) if (finest.round(n) == finest).all()), most)


def _number(value: float, decimals: int) -> str:
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}"


def _fact(value: Any) -> str:
    if isinstance(value, np.ndarray | list | tuple):
        return "  ".join(map(_fact, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return _number(value, _DECIMALS).rstrip("0").rstrip(".")
    return "" if value is None else printable(str(value))


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return "'" + value if FORMULA_START.match(value) else value
    return float(value) + 0.0 if isinstance(value, float) else value


def _json(value: Any) -> str:
    return json.dumps(_plain(value), allow_nan=False)


def _plain(value: Any) -> Any:
    """Only what JSON has: no array, and null for infinity."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if np.isfinite(value).all() else _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
