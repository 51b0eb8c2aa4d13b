"""Reading a user's text file, however their editor saved it."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from robot_kinematics.description.messages import located
from robot_kinematics.errors import DescriptionError

MAX_FILE_BYTES = 16 * 2**20

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")


def read_text(
    path: str | os.PathLike[str],
    *,
    max_bytes: int = MAX_FILE_BYTES,
    warnings: list[str] | None = None,
) -> str:
    """A file's text with "\\n" line ends. Errors name the file.

    `warnings` gets an entry when the encoding had to be assumed.
    """
    with located(os.fspath(path)):
        try:
            with Path(path).expanduser().open("rb") as file:
                content = file.read(max_bytes + 1)
        except (OSError, ValueError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise DescriptionError(f"cannot be read: {cause}") from None
        check_size(len(content), max_bytes)
        return decode(content, warnings)


def check_size(size: int, max_bytes: int = MAX_FILE_BYTES) -> None:
    """Refuse a text of more than `max_bytes`."""
    if size > max_bytes:
        raise DescriptionError(f"is larger than the limit of {max_bytes / 2**20:g} MiB")


def decode(content: bytes, warnings: list[str] | None = None) -> str:
    """Text from bytes: by byte-order mark, as UTF-8, as XML declares it, or as Windows-1252."""
    wide = _wide_encoding(content)
    try:
        text = content.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise DescriptionError(f"is not valid {wide.upper()} text: {error.reason}") from None
        text = _decode_code_page(content.removeprefix(codecs.BOM_UTF8), warnings)
    # DOS tools end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _CONTROL_CHARACTER.search(text):
        raise DescriptionError("is a binary file, not text")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero bytes of its first ASCII characters.
    zeros = "".join("x" if byte else "0" for byte in content[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _decode_code_page(content: bytes, warnings: list[str] | None) -> str:
    declared = _DECLARED_ENCODING.match(content[:1000])
    if declared:
        try:
            return content.decode(declared[1].decode())
        except (LookupError, ValueError):
            pass  # Editors change a file's encoding and leave its declaration as it was.
    if warnings is not None:
        warnings.append("a file is not UTF-8 and was read as Windows-1252; check accented names")
    return content.decode("cp1252", errors="replace")
