"""The cells of a CSV file, however a spreadsheet or a person saved it."""

from __future__ import annotations

import csv
import io
import itertools
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from robot_kinematics.cli.notices import warn
from robot_kinematics.cli.report import FORMULA_START
from robot_kinematics.description.messages import located, quote
from robot_kinematics.description.text.files import check_size, decode, read_text
from robot_kinematics.errors import InputError

MAX_BYTES = 64 * 2**20
MAX_ROWS = 100_000
MAX_CELLS = 4_000_000
MAX_COLUMNS = 1000
_MOST_TITLE_ROWS = 100
_DELIMITERS = ",;\t| "
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
_HASH_VALUE = re.compile(r"# ?[0-9]+|#[A-Z/0]+[!?]|#N/?[AV]|#{3,9}")
_FOOTER = re.compile(r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)
_NUMERIC = re.compile(r"[+\-−]?[.,]?[0-9][0-9.,eE+\-]*")


@dataclass(frozen=True)
class Sheet:
    """A table's header, which is empty if it has none, and its rows with their line numbers."""

    source: str
    delimiter: str
    header: list[str]
    rows: list[tuple[int, list[str]]]


def read_sheet(path: str, known_columns: Callable[[list[str]], int], expected: str) -> Sheet:
    """The table in a file, or on standard input for "-".

    The header is the row, and the delimiter the one, for which `known_columns` counts the most.
    Title rows above it, blank rows and comments are skipped. `expected` describes the columns.
    """
    source = "standard input" if path == "-" else path
    text = _text(path, source)
    candidates = [
        (known_columns(cells), -rank, -line)
        for rank, delimiter in enumerate(_DELIMITERS)
        for line, cells in _first_rows(text, delimiter, source)
    ]
    known, rank, line = max(candidates, default=(0, 0, 0))
    delimiter = _DELIMITERS[-rank] if known else _delimiter_of_numbers(text, source, expected)
    header: list[str] = []
    rows = []
    for number, cells in _rows(text, delimiter, source):
        if known and number == -line:
            header = cells
        elif (number > -line or not known) and cells != header and not _is_comment(cells):
            rows.append((number, cells))
        if len(rows) > MAX_ROWS:
            raise InputError(f"{source}: has more than the limit of {MAX_ROWS:,} rows")
    if rows and any(_FOOTER.fullmatch(cell) for cell in rows[-1][1][:2]):
        warn(f"{source}, line {rows.pop()[0]}: left out as a row of totals")
    if not rows:
        raise InputError(f"{source}: has no row of numbers")
    return Sheet(source, delimiter, header, rows)


def is_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def _text(path: str, source: str) -> str:
    if Path(path).suffix.lower() in _WORKBOOKS:
        raise InputError(f"{source}: is a workbook; save the sheet as CSV")
    warnings: list[str] = []
    if path == "-":
        with located(source):
            content = sys.stdin.buffer.read(MAX_BYTES + 1)
            check_size(len(content), MAX_BYTES)
            text = decode(content, warnings)
    else:
        text = read_text(path, max_bytes=MAX_BYTES, warnings=warnings)
    for warning in warnings:
        warn(warning)
    if re.match(r"\s*<[?!a-zA-Z]", text):
        raise InputError(f"{source}: is XML or a web page, not CSV")
    # Counted before any is made, so that a file of nothing but commas is refused at once.
    if text.count("\n") + max(map(text.count, _DELIMITERS)) > MAX_CELLS:
        raise InputError(f"{source}: has more than the limit of {MAX_CELLS:,} cells")
    return text


def _rows(text: str, delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line on which it ends."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            while cells and not cells[-1].strip():
                cells.pop()
            if len(cells) > MAX_COLUMNS:
                raise csv.Error(f"there are more than the limit of {MAX_COLUMNS:,} columns")
            if cells:
                yield reader.line_num, [_clean(cell) for cell in cells]
    except csv.Error as error:
        raise InputError(f"{source}, line {reader.line_num}: {error}") from None


def _first_rows(text: str, delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    try:
        yield from itertools.islice(_rows(text[: 2**18], delimiter, source), _MOST_TITLE_ROWS)
    except InputError:
        return  # Another delimiter is the right one, or the full reading will say what is wrong.


def _delimiter_of_numbers(text: str, source: str, expected: str) -> str:
    """For a file with no header. A comma comes last, since it may be the decimal mark."""
    first: list[str] = []
    for delimiter in ";\t| ,":
        rows = (cells for _, cells in _first_rows(text, delimiter, source))
        first = next((cells for cells in rows if not _is_comment(cells)), [])
        if len(first) > (delimiter != ",") and all(
            is_numeric(cell) and not cell.endswith(",") for cell in first
        ):
            return delimiter
    found = f"; the first row is {quote(','.join(first))}" if first else "; the file is empty"
    raise InputError(f"{source}: no row names the columns {expected}{found}")


def _is_comment(cells: list[str]) -> bool:
    """A row that starts with #, unless that is a name such as #1 or an error such as #REF!."""
    return cells[0].startswith("#") and not _HASH_VALUE.fullmatch(cells[0])


def _clean(cell: str) -> str:
    cell = cell.strip().strip("\ufeff\u200b")
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell, 1) else cell
