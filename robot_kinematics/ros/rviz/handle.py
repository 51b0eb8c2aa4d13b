"""A six-degree interactive marker, served by the protocol that RViz's display speaks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from rclpy.qos import QoSProfile
from visualization_msgs.msg import (
    InteractiveMarker,
    InteractiveMarkerControl,
    InteractiveMarkerFeedback,
    InteractiveMarkerPose,
    InteractiveMarkerUpdate,
    Marker,
    MenuEntry,
)
from visualization_msgs.srv import GetInteractiveMarkers

from robot_kinematics._typing import Array
from robot_kinematics.ros.base_node import BaseNode
from robot_kinematics.ros.messages import pose_message
from robot_kinematics.ros.rviz.markers import BLUE, solid

NAME = "tool"

_QOS = QoSProfile(depth=100)
_ROOT_HALF = 0.5**0.5
# A control acts along its own x. These turn it onto each axis of the handle, as x, y, z, w.
_AXES = {
    "x": (0.0, 0.0, 0.0, 1.0),
    "y": (0.0, 0.0, _ROOT_HALF, _ROOT_HALF),
    "z": (0.0, -_ROOT_HALF, 0.0, _ROOT_HALF),
}


class Handle:
    """The marker is stamped zero, which locks it to its frame and makes RViz report in that."""

    def __init__(
        self, node: BaseNode, on_feedback: Callable[[InteractiveMarkerFeedback], None]
    ) -> None:
        self._marker: InteractiveMarker | None = None
        self._server_id = node.full_name
        self._sequence = 0
        self._updates = node.advertise(
            InteractiveMarkerUpdate, "~/update", "Changes to the handle, for RViz.", _QOS
        )
        node.subscribe(
            InteractiveMarkerFeedback, "~/feedback", on_feedback, "RViz's reports of a drag.", _QOS
        )
        node.serve(
            GetInteractiveMarkers,
            "~/get_interactive_markers",
            self._describe,
            "The handle, for an RViz that has just connected.",
        )

    @property
    def shown(self) -> bool:
        return self._marker is not None

    def show(self, frame: str, pose: Array, size: float, title: str, menu: Sequence[str]) -> None:
        """Create or replace the handle. The entries of its `menu` are numbered from 1."""
        marker = InteractiveMarker(name=NAME, description=title, scale=size)
        marker.header.frame_id, marker.pose = frame, pose_message(pose)
        marker.controls = [_ball(size), *_arrows_and_rings()]
        marker.menu_entries = [MenuEntry(id=i, title=text) for i, text in enumerate(menu, 1)]
        self._marker = marker
        self._publish(markers=[marker])

    def move(self, pose: Array) -> None:
        if (marker := self._marker) is not None:
            marker.pose = pose_message(pose)
            moved = InteractiveMarkerPose(name=NAME, header=marker.header, pose=marker.pose)
            self._publish(poses=[moved])

    def hide(self) -> None:
        if self.shown:
            self._marker = None
            self._publish(erases=[NAME])

    def _describe(self, _: Any, response: Any) -> Any:
        response.sequence_number = self._sequence
        response.markers = [self._marker] if self.shown else []
        return response

    def _publish(self, **changes: list) -> None:
        # RViz starts over at any gap in the numbers.
        self._sequence += 1
        self._updates.publish(
            InteractiveMarkerUpdate(
                server_id=self._server_id,
                seq_num=self._sequence,
                type=InteractiveMarkerUpdate.UPDATE,
                **changes,
            )
        )


def _ball(size: float) -> InteractiveMarkerControl:
    ball = solid(Marker.SPHERE, np.eye(4), [0.3 * size] * 3, BLUE)
    ball.frame_locked = False
    return InteractiveMarkerControl(
        name="move_freely",
        interaction_mode=InteractiveMarkerControl.MOVE_3D,
        always_visible=True,
        markers=[ball],
    )


def _arrows_and_rings() -> list[InteractiveMarkerControl]:
    """RViz draws the usual arrows and rings for controls that bring no markers."""
    modes = {
        "move": InteractiveMarkerControl.MOVE_AXIS,
        "rotate": InteractiveMarkerControl.ROTATE_AXIS,
    }
    controls = []
    for verb, mode in modes.items():
        for axis, quaternion in _AXES.items():
            control = InteractiveMarkerControl(name=f"{verb}_{axis}", interaction_mode=mode)
            turn = control.orientation
            turn.x, turn.y, turn.z, turn.w = quaternion
            controls.append(control)
    return controls
