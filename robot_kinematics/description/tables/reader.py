"""A table's YAML layout, which docs/descriptions.md sets out, read into a Table."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.assembly import check_joint_count
from robot_kinematics.description.defaults import complete_limits, is_rate
from robot_kinematics.description.messages import located, quote, suggest
from robot_kinematics.description.robot import Inertia, JointLimits, Mimic, Transmission
from robot_kinematics.description.tables.table import ANGLES, FORMAT_VERSION, PARAMETERS, Row, Table
from robot_kinematics.description.text.numbers import (
    ANGLE_UNITS,
    LENGTH_UNITS,
    parse_number,
    parse_quantity,
)
from robot_kinematics.description.text.yaml_tree import as_list, as_mapping, as_name, entry
from robot_kinematics.errors import DescriptionError
from robot_kinematics.spatial.transforms import pose

_TOP_KEYS = (
    *("format", "name", "convention", "angle_unit", "length_unit"),
    *("base", "joints", "tool", "motors"),
)
_RATES = ("velocity", "acceleration", "jerk", "effort")
_LIMIT_KEYS = ("lower", "upper", *_RATES)
_ROW_KEYS = ("name", "type", "link", "parent", "mass", "center", "inertia")
_PAIR_KEYS = {
    "revolute": (*_LIMIT_KEYS, "mimic"),
    "prismatic": (*_LIMIT_KEYS, "mimic"),
    "fixed": (),
    "screw": (*_LIMIT_KEYS, "mimic", "lead"),
    "cylindrical": (*_LIMIT_KEYS, "slide"),
    "gear": (*_LIMIT_KEYS, "mimic", "radii"),
}
_SPELLINGS = {"standard": "classic", "r": "revolute", "p": "prismatic"}
# With no unit stated, a bare number beyond these was probably meant in degrees or millimetres.
_PLAUSIBLE_ANGLE = 6.3
_PLAUSIBLE_TRAVEL = 20.0


class _Unit:
    """How the table's angles, or its lengths, are read."""

    def __init__(self, top: Mapping[str, Any], key: str, units: dict[str, float]) -> None:
        self.key, self.units, self.stated = key, units, key in top
        self.size = units[_choice(top, key, units)] if self.stated else 1.0

    def read(self, value: object, plausible: float = _PLAUSIBLE_TRAVEL) -> float:
        quantity = parse_quantity(value, self.units, self.size)
        if not self.stated and abs(quantity) > plausible and _is_bare(value):
            other, usual = ("deg", "rad") if self.units is ANGLE_UNITS else ("mm", "m")
            raise DescriptionError(
                f"{quote(value)} is large for a value in {usual}: write '{value} {other}',"
                f" or state `{self.key}: {other}` or `{self.key}: {usual}`"
            )
        return quantity

    def of(
        self, section: Mapping[str, Any], key: str, plausible: float = _PLAUSIBLE_TRAVEL
    ) -> float:
        with entry(section, key) as value:
            return self.read(value, plausible)

    def list_of(self, section: Mapping[str, Any], key: str, count: int) -> list[float]:
        if key not in section:
            return [0.0] * count
        plausible = _PLAUSIBLE_ANGLE if self.units is ANGLE_UNITS else _PLAUSIBLE_TRAVEL
        with entry(section, key) as value:
            return [self.read(item, plausible) for item in as_list(value, count)]


def read_table(document: object, default_name: str) -> Table:
    """The table in a parsed YAML document."""
    if not isinstance(document, Mapping):
        raise DescriptionError("is neither XML (URDF or xacro) nor a YAML table with `joints`")
    if "joint_limits" in document:
        raise DescriptionError("is a limits file; give it as `limits` beside the description")
    if document.get("format", str(FORMAT_VERSION)) != str(FORMAT_VERSION):
        raise DescriptionError(
            f"has format {quote(document['format'])}; this version reads format {FORMAT_VERSION}"
        )
    return _TableReader(as_mapping(document, _TOP_KEYS)).table(default_name)


class _TableReader:
    def __init__(self, top: Mapping[str, Any]) -> None:
        self.top = top
        if "convention" not in top:
            raise DescriptionError("has no 'convention': state classic, modified or sheth")
        self.convention = _choice(top, "convention", PARAMETERS)
        self.angle = _Unit(top, "angle_unit", ANGLE_UNITS)
        self.length = _Unit(top, "length_unit", LENGTH_UNITS)

    def table(self, default_name: str) -> Table:
        with entry(self.top, "joints") as value:
            items = as_list(value)
            check_joint_count(len(items))
            if not items:
                raise DescriptionError("is empty")
        rows = []
        for number, item in enumerate(items, 1):
            with located(f"row {number} of joints"):
                rows.append(self.row(as_mapping(item), f"joint_{number}"))
        name = _name(self.top, "name") or default_name
        base, tool = self.pose("base"), self.pose("tool")
        return Table(name, self.convention, tuple(rows), base, tool, self.transmission(rows))

    def pose(self, key: str) -> Array:
        if key not in self.top:
            return np.eye(4)
        with entry(self.top, key) as value:
            section = as_mapping(value, ("xyz", "rpy"))
            xyz, rpy = self.length.list_of(section, "xyz", 3), self.angle.list_of(section, "rpy", 3)
            return pose(xyz, rpy=rpy)

    def row(self, item: Mapping[str, Any], default_name: str) -> Row:
        kind = _choice(item, "type", _PAIR_KEYS) if "type" in item else "revolute"
        as_mapping(item, (*PARAMETERS[self.convention], *_ROW_KEYS, *_PAIR_KEYS[kind]))
        extras: dict[str, Any] = {}
        if kind == "screw":
            extras["lead"] = self.length.of(item, "lead")
        elif kind == "gear":
            extras["radii"] = self.radii(item)
        elif kind == "cylindrical":
            with entry(item, "slide") as value:
                extras["slide"] = self.limits(as_mapping(value, _LIMIT_KEYS), sliding=True)
        return Row(
            _name(item, "name") or default_name,
            kind,
            {key: self.parameter(item, key) for key in PARAMETERS[self.convention]},
            limits=self.limits(item, sliding=kind == "prismatic"),
            mimic=self.mimic(item, self.length if kind == "prismatic" else self.angle),
            link=_name(item, "link"),
            parent=_name(item, "parent"),
            inertia=self.inertia(item),
            **extras,
        )

    def parameter(self, item: Mapping[str, Any], key: str) -> float:
        if key not in item:
            return 0.0
        if key in ANGLES:
            return self.angle.of(item, key, _PLAUSIBLE_ANGLE)
        return self.length.of(item, key)

    def radii(self, item: Mapping[str, Any]) -> tuple[float, float]:
        with entry(item, "radii") as value:
            fixed, rolling = (self.length.read(radius) for radius in as_list(value, 2))
            if min(abs(fixed), rolling) < 1e-6:
                raise DescriptionError("neither can be zero, and only the first can be negative")
            return fixed, rolling

    def limits(self, item: Mapping[str, Any], sliding: bool) -> JointLimits:
        unit = self.length if sliding else self.angle
        lower, upper = -math.inf, math.inf
        if "lower" in item or "upper" in item or (sliding and "mimic" not in item):
            lower, upper = self.end(item, "lower", unit), self.end(item, "upper", unit)
        if lower > upper:
            raise DescriptionError(f"lower ({item['lower']}) is above upper ({item['upper']})")
        rates = {}
        for key in (key for key in _RATES if key in item):
            with entry(item, key) as value:
                plausible = _PLAUSIBLE_TRAVEL if key == "velocity" else math.inf
                rates[key] = parse_number(value) if key == "effort" else unit.read(value, plausible)
                if not is_rate(rates[key]):
                    raise DescriptionError("must be positive and finite; leave it out if unknown")
        return complete_limits(sliding, lower, upper, **rates)

    def end(self, item: Mapping[str, Any], key: str, unit: _Unit) -> float:
        with suppress(DescriptionError):
            if math.isinf(end := parse_number(item.get(key), infinite=True)):
                return end
        return unit.of(item, key)

    def mimic(self, item: Mapping[str, Any], unit: _Unit) -> Mimic | None:
        if "mimic" not in item:
            return None
        with entry(item, "mimic") as value:
            section = as_mapping(value, ("joint", "multiplier", "offset"))
            with entry(section, "joint") as leader:
                name = as_name(leader)
            multiplier = parse_quantity(section.get("multiplier", 1), {})
            return Mimic(name, multiplier, unit.read(section.get("offset", 0), _PLAUSIBLE_ANGLE))

    def inertia(self, item: Mapping[str, Any]) -> Inertia | None:
        if not {"mass", "center", "inertia"} & item.keys():
            return None
        with entry(item, "mass") as value:
            mass = parse_number(value)
            if mass < 0:
                raise DescriptionError("is negative")
        moments = [0.0] * 6
        if "inertia" in item:
            with entry(item, "inertia") as value:
                moments = [parse_number(moment) for moment in as_list(value, 6)]
        tensor = np.array(moments)[np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])]
        return Inertia(mass, np.array(self.length.list_of(item, "center", 3)), tensor)

    def transmission(self, rows: list[Row]) -> Transmission | None:
        if "motors" not in self.top:
            return None
        units = {}
        for row in (row for row in rows if row.kind != "fixed" and not row.mimic):
            units[row.name] = self.length if row.kind == "prismatic" else self.angle
            if row.kind == "cylindrical":
                units[f"{row.name}_slide"] = self.length
        count = len(units)
        with entry(self.top, "motors") as value:
            section = as_mapping(value, ("ratios", "offsets"))
            with entry(section, "ratios") as matrix:
                lines = [as_list(line, count) for line in as_list(matrix, count)]
                ratios = [[parse_quantity(ratio, {}) for ratio in line] for line in lines]
            offsets = as_list(section.get("offsets", [0] * count), count)
            zeros = [unit.read(zero) for unit, zero in zip(units.values(), offsets, strict=True)]
        return Transmission(tuple(units), np.array(ratios), np.array(zeros))


def _choice(section: Mapping[str, Any], key: str, choices: Mapping[str, object]) -> str:
    with entry(section, key) as value:
        word = as_name(value).lower()
        word = _SPELLINGS.get(word, word)
        if word not in choices:
            raise DescriptionError(f"{quote(value)} is unknown{suggest(word, choices)}")
        return word


def _name(section: Mapping[str, Any], key: str) -> str | None:
    if key not in section:
        return None
    with entry(section, key) as value:
        return as_name(value)


def _is_bare(value: object) -> bool:
    """Whether a value has neither a unit nor π to say what it is measured in."""
    return not any(
        letter.isalpha() or letter == "°" for letter in str(value).lower().replace("e", "")
    )
