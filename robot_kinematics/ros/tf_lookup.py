"""Frames that are not the robot's own, through tf2_ros where it is installed."""

from __future__ import annotations

from rclpy.node import Node
from rclpy.time import Time

from robot_kinematics._typing import Array
from robot_kinematics.ros.frames import FrameError
from robot_kinematics.ros.messages import pose_from_transform, seconds

# Localisation and object detection publish as slowly as once a second.
_MAX_AGE = 2.0


class TfLookup:
    def __init__(self, node: Node) -> None:
        try:
            import tf2_ros
        except ImportError:
            self._buffer = None
            return
        self._buffer = tf2_ros.Buffer()
        self._listener = tf2_ros.TransformListener(self._buffer, node)
        self._failure = tf2_ros.TransformException

    def pose(self, base: str, frame: str, now: float) -> Array:
        """The latest pose of `frame` in `base`. It never waits."""
        unknown = f"unknown frame '{frame:.80}': it is not one of the robot's, and"
        if self._buffer is None:
            raise FrameError(f"{unknown} tf2_ros is not installed")
        try:
            found = self._buffer.lookup_transform(base, frame.lstrip("/"), Time())
        except (self._failure, ValueError) as error:
            raise FrameError(f"{unknown} tf2 says: {error}") from error
        stamp = seconds(found.header.stamp)
        # A static transform has no stamp.
        if stamp and now - stamp > _MAX_AGE:
            raise FrameError(f"the transform to frame '{frame}' is over {_MAX_AGE:g} s old")
        return pose_from_transform(found.transform)

    def clear(self) -> None:
        """Forget what was heard, for after the clock has jumped back."""
        if self._buffer is not None:
            self._buffer.clear()
