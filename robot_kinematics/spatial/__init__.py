"""Rotations, transforms, twists and wrenches."""

from robot_kinematics.spatial.euler import euler_from_matrix, matrix_from_euler
from robot_kinematics.spatial.rates import inverse_rate_matrix, rate_matrix, skew
from robot_kinematics.spatial.rotations import convert_rotation
from robot_kinematics.spatial.screws import (
    Screw,
    pose_from_screw,
    pose_from_twist,
    screw_from_pose,
    screw_rate_matrix,
    twist_from_pose,
)
from robot_kinematics.spatial.transforms import (
    inverse,
    matrix_from_quaternion,
    matrix_from_rotation_vector,
    matrix_from_rpy,
    pose,
    pose_distance,
    quaternion_from_matrix,
    rotation_vector,
    rpy_from_matrix,
)
from robot_kinematics.spatial.twists import transform_twist, transform_wrench, twist_matrix

__all__ = [
    "Screw",
    "convert_rotation",
    "euler_from_matrix",
    "inverse",
    "inverse_rate_matrix",
    "matrix_from_euler",
    "matrix_from_quaternion",
    "matrix_from_rotation_vector",
    "matrix_from_rpy",
    "pose",
    "pose_distance",
    "pose_from_screw",
    "pose_from_twist",
    "quaternion_from_matrix",
    "rate_matrix",
    "rotation_vector",
    "rpy_from_matrix",
    "screw_from_pose",
    "screw_rate_matrix",
    "skew",
    "transform_twist",
    "transform_wrench",
    "twist_from_pose",
    "twist_matrix",
]
