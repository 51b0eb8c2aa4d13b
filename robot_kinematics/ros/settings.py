"""A node's parameters, declared once: as the fields of a frozen dataclass.

Each field is made by `setting`. Its annotation is the parameter's type: bool, int, float, str,
tuple[float, ...] or tuple[str, ...]. Rules that span fields go in `__post_init__`.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, get_args, get_type_hints

from robot_kinematics.errors import InputError

SettingsT = TypeVar("SettingsT")

_TYPE_NAMES = {bool: "bool", int: "integer", float: "double", str: "string"}


def setting(
    default: Any,
    description: str,
    *,
    unit: str = "",
    low: float = -math.inf,
    high: float = math.inf,
    choices: Sequence[str] = (),
    live: bool = False,
) -> Any:
    """A parameter within `low` and `high` inclusive, which can change at run time if `live`."""
    details = {
        "description": description,
        "unit": unit,
        "low": low,
        "high": high,
        "choices": tuple(choices),
        "live": live,
    }
    return dataclasses.field(default=default, metadata=details)


@dataclass(frozen=True)
class Setting:
    """One parameter's declaration. The range and the choices hold for each item of an array."""

    name: str
    item_type: type
    is_array: bool
    default: Any
    description: str
    unit: str
    low: float
    high: float
    choices: tuple[str, ...]
    live: bool

    @property
    def type_name(self) -> str:
        """The type as `ros2 param describe` words it."""
        return _TYPE_NAMES[self.item_type] + (" array" if self.is_array else "")

    @property
    def allowed(self) -> str:
        """The range or the choices in words; empty if any value will do."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if math.isfinite(self.low) and math.isfinite(self.high):
            return f"{self.low:g} to {self.high:g}"
        if math.isfinite(self.low):
            return f"at least {self.low:g}"
        return f"at most {self.high:g}" if math.isfinite(self.high) else ""

    def checked(self, value: Any) -> Any:
        """`value` in the declared type. A whole number will do for a double."""
        if not self.is_array:
            return self._checked_item(value)
        if isinstance(value, str) or not isinstance(value, Sequence):
            raise InputError(f"parameter '{self.name}' must be a {self.type_name}, not {value!r}")
        # A parameter file cannot hold an empty array, so ROS users write [""] for one.
        return () if list(value) == [""] else tuple(map(self._checked_item, value))

    def _checked_item(self, item: Any) -> Any:
        if self.item_type is float and type(item) is int:
            item = float(item)
        if type(item) is not self.item_type:
            problem = f"of type {self.type_name}"
        elif isinstance(item, float) and not math.isfinite(item):
            problem = "finite"
        elif self._is_allowed(item):
            return item
        else:
            problem = self.allowed
        raise InputError(f"parameter '{self.name}' must be {problem}, not {item!r:.80}")

    def _is_allowed(self, item: Any) -> bool:
        if isinstance(item, str):
            return not self.choices or item in self.choices
        return self.low <= item <= self.high


def declarations(settings_class: type) -> dict[str, Setting]:
    """Every parameter of a settings class by name, inherited ones first."""
    hints = get_type_hints(settings_class)
    table = {}
    for field in dataclasses.fields(settings_class):
        items = get_args(hints[field.name])
        item_type = items[0] if items else hints[field.name]
        table[field.name] = Setting(
            field.name, item_type, bool(items), field.default, **field.metadata
        )
    return table


def updated(settings: SettingsT, changes: Mapping[str, Any]) -> SettingsT:
    """A copy of `settings` with checked `changes`."""
    table = declarations(type(settings))
    for name in changes.keys() - table.keys():
        raise InputError(f"there is no parameter named '{name}'")
    checked = {name: table[name].checked(value) for name, value in changes.items()}
    return dataclasses.replace(settings, **checked)  # type: ignore[type-var]
