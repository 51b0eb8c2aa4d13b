"""Paths and trajectories straight from and to their bytes, in the CDR that ROS 2 sends.

rclpy handles several objects for each pose or point on the node's own thread, so that a long path
would hold up a stop for seconds.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.ros.moves.splicing import Knots

# Plain CDR begins with four bytes, of which the second tells the byte order.
_ORDERS = {b"\x00\x00": ">", b"\x00\x01": "<"}


class RawPoseArray(NamedTuple):
    """`rows` is (N, 7): x, y, z, then the quaternion. Nothing about the numbers is checked."""

    sec: int
    nanosec: int
    frame: str
    rows: Array


def is_plain_cdr(data: bytes) -> bool:
    return bytes(data[:2]) in _ORDERS


def read_pose_array(data: bytes) -> RawPoseArray:
    try:
        order, body = _ORDERS[bytes(data[:2])], memoryview(data)[4:]
        sec, nanosec, length = struct.unpack_from(f"{order}iII", body)
        frame = bytes(body[12 : 12 + length]).rstrip(b"\0").decode(errors="replace")
        position = _aligned(12 + length, 4)
        (count,) = struct.unpack_from(f"{order}I", body, position)
        numbers = np.frombuffer(body[_aligned(position + 4, 8) :], f"{order}f8", 7 * count)
    except (KeyError, ValueError, struct.error) as error:
        raise InputError("the path is not a PoseArray in plain CDR") from error
    return RawPoseArray(sec, nanosec, frame, numbers.astype(float).reshape(count, 7))


def trajectory_bytes(joint_names: Sequence[str], knots: Knots) -> bytes:
    """A JointTrajectory with a zero stamp."""
    times, q, qd, qdd = knots
    head = struct.pack("<iI", 0, 0) + _string("") + struct.pack("<I", len(joint_names))
    head += b"".join(map(_string, joint_names)) + struct.pack("<I", len(times))
    # Each array is its length, padding up to a multiple of eight bytes, and its numbers.
    row, size = ("<f8", (len(joint_names),)), "<u4"
    layout = [
        *(("q_size", size), ("q", *row)),
        *(("qd_size", "<u8"), ("qd", *row)),
        *(("qdd_size", "<u8"), ("qdd", *row)),
        *(("effort_size", size), ("sec", "<i4"), ("nanosec", "<u4")),
    ]
    points = np.zeros(len(times), layout)
    for name, values in (("q", q), ("qd", qd), ("qdd", qdd)):
        points[name], points[f"{name}_size"] = values, len(joint_names)
    points["sec"], points["nanosec"] = np.divmod(np.rint(times * 1e9).astype(np.int64), 10**9)
    body = points.view(np.uint8).data
    # Every later point starts four bytes past a multiple of eight, and so needs no padding.
    padding = b"" if len(head) % 8 else bytes(4)
    return b"".join([b"\x00\x01\x00\x00", head, body[:4], padding, body[4:]])


def with_stamp(message: bytes, sec: int, nanosec: int) -> bytes:
    return message[:4] + struct.pack("<iI", sec, nanosec) + message[12:]


def _string(text: str) -> bytes:
    data = text.encode() + b"\0"
    return struct.pack("<I", len(data)) + data.ljust(_aligned(len(data), 4), b"\0")


def _aligned(position: int, size: int) -> int:
    return -(-position // size) * size
