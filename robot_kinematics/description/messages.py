"""Wording shared by the errors about descriptions."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from robot_kinematics.errors import DescriptionError

_MOST_LISTED = 12
_MOST_COMPARED = 500
_LONGEST_QUOTE = 80


def quote(value: object) -> str:
    """A user's value in quotes, on one line and cut to a readable length."""
    if value is None:
        return "an empty value"
    if isinstance(value, (list, tuple, dict)):
        return "a mapping" if isinstance(value, dict) else "a list"
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def listing(names: Collection[str]) -> str:
    """The first few names, quoted and separated by commas."""
    text = ", ".join(quote(name) for name in islice(names, _MOST_LISTED))
    hidden = len(names) - _MOST_LISTED
    return f"{text} and {hidden} more" if hidden > 0 else text


def closest(name: object, known: Collection[str], cutoff: float = 0.7) -> str | None:
    """The known name that `name` is most likely a misspelling of, if any."""
    spellings = {each[:_LONGEST_QUOTE].lower(): each for each in islice(known, _MOST_COMPARED)}
    matches = difflib.get_close_matches(str(name)[:_LONGEST_QUOTE].lower(), spellings, 1, cutoff)
    return spellings[matches[0]] if matches else None


def suggest(name: object, known: Collection[str]) -> str:
    """The end of a message about an unknown name: the likely spelling, or the choices."""
    match = closest(name, known)
    if match is not None:
        return f"; did you mean {quote(match)}?"
    return f"; the choices are {listing(known)}" if known else "; there are none"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any DescriptionError raised inside."""
    try:
        yield
    except DescriptionError as error:
        raise DescriptionError(f"{place}: {error}") from None
