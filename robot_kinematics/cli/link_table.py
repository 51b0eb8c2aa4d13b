"""A table of link parameters, as `info` and `convert` both give it."""

from __future__ import annotations

import numpy as np

from robot_kinematics import description
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.units import Units
from robot_kinematics.description.tables.table import ANGLES
from robot_kinematics.spatial.transforms import rpy_from_matrix

_TITLES = {
    "classic": "Denavit-Hartenberg table, classic",
    "modified": "Denavit-Hartenberg table, modified",
    "sheth": "Sheth's parameters",
}


def link_table(table: description.Table, units: Units) -> Report:
    """The rows, then the base and tool transforms where the rows cannot hold them."""
    rows = [
        {"joint": row.name, "type": row.kind}
        | {
            name: value * (units.per_radian if name in ANGLES else 1.0)
            for name, value in row.parameters.items()
        }
        for row in table.rows
    ]
    header = [units.angle_header(name)[0] if name in ANGLES else name for name in rows[0]]
    sheet = Table(header, [list(row.values()) for row in rows], _TITLES[table.convention])
    ends = {}
    for name, pose in (("base", table.base), ("tool", table.tool)):
        if np.abs(pose - np.eye(4)).max() > 1e-9:
            ends[f"{name} position (m)"] = pose[:3, 3]
            ends[f"{name} rpy ({units.angle})"] = rpy_from_matrix(pose) * units.per_radian
    remarks = [facts(ends)] * bool(ends) + [Table((), [[note]]) for note in table.notes]
    data = {"convention": table.convention, "rows": rows, "base": table.base, "tool": table.tool}
    return Report(
        [sheet, *remarks], sheet, data | {"notes": table.notes, "angle_unit": units.angle}
    )
