"""Singularities, manipulability and the workspace. The pictures are in `analysis.plots`."""

from robot_kinematics.analysis.aspects import AspectMap, map_aspects
from robot_kinematics.analysis.cuspidality import CuspidalWitness, find_cuspidal_witness
from robot_kinematics.analysis.dexterity import (
    Ellipsoid,
    force_ellipsoid,
    manipulability,
    velocity_ellipsoid,
)
from robot_kinematics.analysis.path_aspect import AspectCheck, check_aspect
from robot_kinematics.analysis.rank import (
    JacobianAnalysis,
    analyze_jacobian,
    redundancy,
    task_dimension,
)
from robot_kinematics.analysis.singularities import near_singularity
from robot_kinematics.analysis.workspace import WorkspaceMap, map_workspace

__all__ = [
    "AspectCheck",
    "AspectMap",
    "CuspidalWitness",
    "Ellipsoid",
    "JacobianAnalysis",
    "WorkspaceMap",
    "analyze_jacobian",
    "check_aspect",
    "find_cuspidal_witness",
    "force_ellipsoid",
    "manipulability",
    "map_aspects",
    "map_workspace",
    "near_singularity",
    "redundancy",
    "task_dimension",
    "velocity_ellipsoid",
]
