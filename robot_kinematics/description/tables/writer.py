"""A Table as YAML that loads again."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import JointLimits
from robot_kinematics.description.tables.table import ANGLES, FORMAT_VERSION, Row, Table
from robot_kinematics.spatial.transforms import rpy_from_matrix


def table_to_yaml(table: Table, degrees: bool = False) -> str:
    """The table in metres, and radians or degrees, with one line for each row."""
    import yaml

    angle = 180 / math.pi if degrees else 1.0
    head = {
        "format": FORMAT_VERSION,
        "name": table.name,
        "convention": table.convention,
        "angle_unit": "deg" if degrees else "rad",
        "length_unit": "m",
    }

    def line(value: object) -> str:
        options: dict[str, Any] = {"sort_keys": False, "allow_unicode": True, "width": 2**30}
        return str(yaml.safe_dump([value], default_flow_style=True, **options)).strip()[1:-1]

    lines = [f"# {note}" for note in table.notes]
    lines += [f"{key}: {line(value)}" for key, value in head.items()]
    if base := _pose(table.base, angle):
        lines.append(f"base: {line(base)}")
    lines += ["joints:", *(f"  - {line(_row(row, angle))}" for row in table.rows)]
    if tool := _pose(table.tool, angle):
        lines.append(f"tool: {line(tool)}")
    return "\n".join(lines) + "\n"


def _pose(pose: Array, angle: float) -> dict[str, list[float]]:
    parts = {"xyz": pose[:3, 3], "rpy": rpy_from_matrix(pose) * angle}
    tidy = {key: np.where(np.abs(part) > 1e-13, part, 0.0) for key, part in parts.items()}
    return {key: [_number(value) for value in part] for key, part in tidy.items() if part.any()}


def _row(row: Row, angle: float) -> dict[str, object]:
    unit = 1.0 if row.kind == "prismatic" else angle
    entries: dict[str, object] = {"name": row.name, "type": row.kind}
    for key, value in row.parameters.items():
        entries[key] = _number(value * angle if key in ANGLES else value)
    entries |= _limits(row.limits, unit, needs_ends=row.kind == "prismatic")
    if row.mimic is not None:
        entries["mimic"] = {
            "joint": row.mimic.leader,
            "multiplier": _number(row.mimic.multiplier),
            "offset": _number(row.mimic.offset * unit),
        }
    if row.parent is not None:
        entries["parent"] = row.parent
    return entries


def _limits(limits: JointLimits, unit: float, needs_ends: bool) -> dict[str, float]:
    names = [name for name in ("velocity", "acceleration", "jerk") if name not in limits.defaulted]
    if needs_ends or math.isfinite(limits.lower) or math.isfinite(limits.upper):
        names = ["lower", "upper", *names]
    entries = {name: _number(getattr(limits, name) * unit) for name in names}
    if math.isfinite(limits.effort):
        entries["effort"] = _number(limits.effort)
    return entries


def _number(value: float) -> float:
    """The value, short where only its last bits kept it from being so."""
    short = float(f"{value:.12g}")
    number = short if math.isclose(short, value, rel_tol=1e-15) else float(value)
    return int(number) if number.is_integer() else number
