"""Conversions between ROS messages and arrays. Those from a message check what they read."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from builtin_interfaces.msg import Duration, Time
from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from geometry_msgs.msg import Point, Pose, Quaternion, Transform, Twist, Vector3
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_numbers, checked_vector
from robot_kinematics.spatial.transforms import pose, quaternion_from_matrix

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR

_NANO = 1_000_000_000


def seconds(message: Time | Duration) -> float:
    return message.sec + message.nanosec / _NANO


def time_message(time: float) -> Time:
    sec, nanosec = _split(time)
    return Time(sec=sec, nanosec=nanosec)


def duration_message(duration: float) -> Duration:
    sec, nanosec = _split(duration)
    return Duration(sec=sec, nanosec=nanosec)


def doubles(values: ArrayLike) -> array:
    """For a float64[] field: rclpy takes this type without checking each item."""
    return array("d", np.asarray(values, dtype=float).tobytes())


def xyz(message: Point | Vector3 | Quaternion) -> tuple[float, float, float]:
    return message.x, message.y, message.z


def set_xyz(message: Point | Vector3, values: Sequence[float] | Array) -> None:
    message.x, message.y, message.z = map(float, values)


def pose_from_message(message: Pose) -> Array:
    """The 4x4 pose. NaN, an infinity or a zero quaternion is an InputError."""
    return pose(xyz(message.position), (*xyz(message.orientation), message.orientation.w))


def poses_from_messages(messages: Sequence[Pose]) -> Array:
    """(N, 4, 4), as `pose_from_message` gives each."""
    return poses_from_rows(pose_rows(messages))


def pose_rows(messages: Sequence[Pose]) -> Array:
    """(N, 7), unchecked: each a position, then a quaternion."""
    rows = [(*xyz(item.position), *xyz(item.orientation), item.orientation.w) for item in messages]
    return np.reshape(rows, (-1, 7))


def poses_from_rows(rows: Array) -> Array:
    """(N, 4, 4) from (N, 7): each a position, then a quaternion."""
    numbers = checked_numbers(rows, "poses")
    lengths = np.linalg.norm(numbers[:, 3:], axis=1, keepdims=True)
    if (lengths < 1e-9).any():
        raise InputError(f"the quaternion of pose {lengths.argmin()} is zero")
    vector, scalar = numbers[:, 3:6] / lengths, numbers[:, 6:] / lengths
    cross = np.cross(np.eye(3), vector[:, np.newaxis])
    poses = np.tile(np.eye(4), (len(rows), 1, 1))
    poses[:, :3, :3] += 2 * (scalar[:, :, np.newaxis] * cross + cross @ cross)
    poses[:, :3, 3] = numbers[:, :3]
    return poses


def pose_from_transform(message: Transform) -> Array:
    return pose(xyz(message.translation), (*xyz(message.rotation), message.rotation.w))


def pose_message(matrix: Array) -> Pose:
    message = Pose()
    set_pose(message.position, message.orientation, matrix)
    return message


def set_pose(position: Point | Vector3, rotation: Quaternion, matrix: Array) -> None:
    """Fill in the two halves of a Pose or a Transform, which is cheaper than building one."""
    position.x, position.y, position.z = matrix[:3, 3].tolist()
    rotation.x, rotation.y, rotation.z, rotation.w = quaternion_from_matrix(matrix).tolist()


def twist_from_message(message: Twist) -> Array:
    """Linear then angular velocity. NaN or an infinity is an InputError."""
    return checked_vector((*xyz(message.linear), *xyz(message.angular)), 6, "twist")


def trajectory_message(
    joint_names: Sequence[str], times: Array, q: Array, qd: Array, qdd: Array
) -> JointTrajectory:
    """One point for each row, with a zero stamp, which means "start now"."""
    points = [
        JointTrajectoryPoint(
            positions=doubles(position),
            velocities=doubles(velocity),
            accelerations=doubles(acceleration),
            time_from_start=duration_message(time),
        )
        for time, position, velocity, acceleration in zip(times, q, qd, qdd, strict=True)
    ]
    return JointTrajectory(joint_names=list(joint_names), points=points)


def status_message(
    level: bytes, name: str, text: str, values: Mapping[str, Any] | None = None
) -> DiagnosticStatus:
    pairs = [KeyValue(key=key, value=str(value)) for key, value in (values or {}).items()]
    return DiagnosticStatus(level=level, name=name, message=text, values=pairs)


def status_values(message: DiagnosticStatus) -> dict[str, str]:
    return {pair.key: pair.value for pair in message.values}


def _split(time: float) -> tuple[int, int]:
    whole = int(time // 1)
    carry, nanosec = divmod(round((float(time) - whole) * _NANO), _NANO)
    return whole + carry, nanosec
