"""Paths and trajectories as bytes where the middleware speaks plain CDR, else through rclpy."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from geometry_msgs.msg import PoseArray
from rclpy.serialization import serialize_message
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.messages import pose_rows, time_message, trajectory_message
from robot_kinematics.ros.moves import wire
from robot_kinematics.ros.moves.splicing import Knots


@cache
def speaks_plain_cdr() -> bool:
    return wire.is_plain_cdr(serialize_message(PoseArray()))


def decode_path(message: bytes | PoseArray) -> wire.RawPoseArray:
    if not isinstance(message, PoseArray):
        return wire.read_pose_array(message)
    stamp, frame = message.header.stamp, message.header.frame_id
    return wire.RawPoseArray(stamp.sec, stamp.nanosec, frame, pose_rows(message.poses))


def encode_trajectory(joint_names: Sequence[str], knots: Knots) -> bytes | JointTrajectory:
    """What a JointTrajectory publisher takes, with a zero stamp."""
    if speaks_plain_cdr():
        return wire.trajectory_bytes(joint_names, knots)
    return trajectory_message(joint_names, *knots)


def stamped(message: bytes | JointTrajectory, start: float) -> bytes | JointTrajectory:
    stamp = time_message(start)
    if isinstance(message, bytes):
        return wire.with_stamp(message, stamp.sec, stamp.nanosec)
    message.header.stamp = stamp
    return message
