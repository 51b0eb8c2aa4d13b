"""Checks of plain arguments. Each returns the value, or raises an InputError that names it."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeVar

from robot_kinematics.errors import InputError

Value = TypeVar("Value")

_LARGEST = 1e15  # as for arrays


def number(value: object, name: str, least: float = -math.inf, most: float = math.inf) -> float:
    """A finite real number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not _is_moderate(value):
        raise InputError(f"{name} must be a finite number, not {value!r:.60}")
    result = float(value)
    if result < least:
        raise InputError(f"{name} must be at least {least:g}, not {result:g}")
    if result > most:
        raise InputError(f"{name} must be at most {most:g}, not {result:g}")
    return result


def positive(value: object, name: str, most: float = math.inf) -> float:
    """A finite number above zero."""
    result = number(value, name, most=most)
    if result <= 0:
        raise InputError(f"{name} must be positive, not {result:g}")
    return result


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """A whole number from `least` to `most`. It may be written as 1e6."""
    try:
        whole = isinstance(value, float) and value.is_integer()
        count = int(value) if whole else operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r:.60}") from None
    if not least <= count <= most:
        raise InputError(f"{name} must be between {least:,} and {most:,}, not {value!r:.60}")
    return count


def function(value: Value, name: str) -> Value:
    """Anything that can be called."""
    if not callable(value):
        raise InputError(f"{name} must be a function, not {value!r:.60}")
    return value


def chosen(key: object, name: str, choices: Mapping[str, Value]) -> Value:
    """What `key` stands for among `choices`."""
    if not isinstance(key, str) or key not in choices:
        raise InputError(f"unknown {name} {key!r:.60}; choose from {', '.join(choices)}")
    return choices[key]


def _is_moderate(value: Any) -> bool:
    """False for NaN. It comes before `float`, which a huge integer would overflow."""
    return bool(abs(value) <= _LARGEST)
