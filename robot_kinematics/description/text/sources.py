"""What a user hands over as a description: a path, a package URL, or the text itself."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from robot_kinematics.description.messages import located
from robot_kinematics.description.text.files import check_size, decode, read_text
from robot_kinematics.description.text.packages import find_package
from robot_kinematics.errors import DescriptionError

Source = str | bytes | os.PathLike[str]


@dataclass(frozen=True)
class Document:
    """A description's text, what errors call it, and its file if it has one."""

    text: str
    label: str
    path: Path | None = None

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower() if self.path else ""

    @property
    def is_xml(self) -> bool:
        return _first_character(self.text) == "<"


def read_source(source: Source, role: str, warnings: list[str]) -> Document:
    """The document that `source` is or names. `role` says what it should be, for errors."""
    label = f"the {role} text"
    if isinstance(source, bytes):
        with located(label):
            check_size(len(source))
            return Document(decode(source, warnings), label)
    if not isinstance(source, (str, os.PathLike)):
        raise DescriptionError(f"the {role} must be a path or text, not {type(source).__name__}")
    if isinstance(source, str) and _is_text(source):
        return Document(source, label)
    path = _path_of(os.fsdecode(source))
    return Document(read_text(path, warnings=warnings), os.fspath(path), path)


def _is_text(source: str) -> bool:
    if _first_character(source) in ("<", ""):
        return True
    could_be_yaml = "\n" in source.strip() or ": " in source
    return could_be_yaml and not os.path.exists(source)


def _first_character(text: str) -> str:
    return text.lstrip("\ufeff \t\r\n")[:1]


def _path_of(name: str) -> Path:
    if name.startswith("package://"):
        package, _, inside = name.removeprefix("package://").partition("/")
        return find_package(package, Path.cwd()) / inside
    try:
        return Path(os.path.expanduser(name.removeprefix("file://")))
    except ValueError as error:
        raise DescriptionError(f"{name!r:.80} is not a path: {error}") from None
