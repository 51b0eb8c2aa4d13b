"""A PoseArray read straight from its bytes.

rclpy would build three objects for each pose on the node's own thread, and a long path would hold
up a stop for a second.
"""

from __future__ import annotations

import struct
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError

# Plain CDR begins with four bytes, of which the second tells the byte order.
_ORDERS = {b"\x00\x00": ">", b"\x00\x01": "<"}


class RawPoseArray(NamedTuple):
    """`rows` is (N, 7): x, y, z, then the quaternion. Nothing about the numbers is checked."""

    sec: int
    nanosec: int
    frame: str
    rows: Array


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


def _aligned(position: int, size: int) -> int:
    return -(-position // size) * size
