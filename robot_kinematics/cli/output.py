"""Where results go: the terminal, files, pictures and the progress bar."""

from __future__ import annotations

import importlib
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from robot_kinematics.cli.notices import warn
from robot_kinematics.cli.options import Options
from robot_kinematics.cli.report import Report, write_csv, write_json, write_text
from robot_kinematics.errors import InputError

_WRITERS = {"csv": write_csv, "json": write_json}
_PICTURE_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_INPUT_OPTIONS = ("robot", "input", "path", "limits", "srdf")
_SECONDS_BEFORE_BAR = 0.5


def check_destinations(options: Options) -> None:
    """Refuse, before the work is done, a file that could not or should not be written."""
    if options.picture and Path(options.picture).suffix.lower() not in _PICTURE_FORMATS:
        raise InputError(f"--picture needs a name that ends in {', '.join(_PICTURE_FORMATS)}")
    sources = [getattr(options, name, None) for name in _INPUT_OPTIONS]
    for name in filter(None, (options.output, options.picture)):
        if not os.path.isdir(os.path.dirname(name) or "."):
            raise InputError(f"{name}: cannot be written: its folder does not exist")
        if os.path.isfile(name) and any(
            source and os.path.isfile(source) and os.path.samefile(source, name)
            for source in sources
        ):
            raise InputError(f"{name}: is an input of this command and is left as it is")


def deliver(report: Report, options: Options) -> None:
    """Write the report in the chosen form, then its picture."""
    to_file = options.output not in (None, "-")
    form = options.format or (Path(options.output).suffix.lower()[1:] if to_file else "")
    write = _WRITERS.get(form, write_text)
    if to_file:
        with _writing(options.output), open(options.output, "w", encoding="utf-8") as file:
            write(report, file)
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Data is UTF-8 in every locale; a terminal gets what it can show.
            encoding = "utf-8" if form else sys.stdout.encoding
            sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
        write(report, sys.stdout)
    if options.picture and report.picture is None:
        warn("there is nothing to draw")
    elif options.picture and report.picture:
        figure = report.picture()
        with _writing(options.picture):
            figure.savefig(options.picture)


def plots() -> ModuleType:
    """`analysis.plots`, imported only when a picture is wanted: Matplotlib takes a second."""
    return importlib.import_module("robot_kinematics.analysis.plots")


@contextmanager
def progress_bar(work: str) -> Iterator[Callable[[float], object]]:
    """A function to call with the fraction done. The bar shows on a terminal, for long work."""
    if not sys.stderr.isatty():
        yield lambda fraction: None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(
        desc=work, total=1.0, bar_format=layout, delay=_SECONDS_BEFORE_BAR, leave=False
    ) as bar:
        yield lambda fraction: bar.update(fraction - bar.n)


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror or error}") from None
