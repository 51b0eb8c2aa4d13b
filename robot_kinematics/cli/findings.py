"""The account of one configuration that `jacobian` and `singularities` both give."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from robot_kinematics.analysis import JacobianAnalysis
from robot_kinematics.cli.report import Table, facts
from robot_kinematics.cli.units import Units

TWIST = ("vx", "vy", "vz", "wx", "wy", "wz")
_COMPONENTS = {"pose": TWIST, "position": TWIST[:3], "orientation": TWIST[3:]}


def describe_rank(analysis: JacobianAnalysis, units: Units) -> tuple[list[Table], dict[str, Any]]:
    """The readable tables and the JSON fields."""
    distance = analysis.singularity_distance * units.per_radian
    if analysis.rank < analysis.task_dimension:
        singularity = f"at the {analysis.singularity} singularity"
    elif analysis.singularity:
        singularity = f"{analysis.singularity}, about {distance:.2g} {units.angle} away"
    else:
        singularity = "none near"
    summary = {
        "task": analysis.task,
        "rank": f"{analysis.rank} of {analysis.task_dimension}",
        "redundancy": analysis.redundancy,
        "singular values": analysis.singular_values,
        "manipulability": f"{analysis.manipulability:.6g}",
        "condition number": f"{analysis.condition_number:.6g}",
        "singularity": singularity,
    }
    tables = [facts(summary)]
    if len(analysis.lost_directions):
        title = "Directions in which the tool cannot move, in base axes"
        tables.append(Table(_COMPONENTS[analysis.task], analysis.lost_directions.tolist(), title))
    return tables, asdict(analysis) | {"singularity_distance": distance, "angle_unit": units.angle}
