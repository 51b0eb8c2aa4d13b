"""What a request to service_node refers to: a state of the robot, frames, and what is valid."""

from __future__ import annotations

import math
from typing import Any

from moveit_msgs.msg import Constraints, RobotState

from robot_kinematics._typing import Array
from robot_kinematics.ros.messages import xyz
from robot_kinematics.ros.moveit.codes import Code, Refusal, refusing
from robot_kinematics.ros.moveit.model import RobotModel, State
from robot_kinematics.ros.moveit.states import set_state
from robot_kinematics.ros.moveit.validity import Criteria
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.spatial.transforms import inverse

_AT_ORIGIN = 1e-9


class Scene:
    """The robot in one request's `state`: the request's positions over the measured ones."""

    def __init__(self, node: RobotNode, model: RobotModel, message: RobotState) -> None:
        _check_at_origin(message.multi_dof_joint_state)
        self.model = model
        self._node, self._message = node, message
        self._measured = node.joint_states.latest()
        joints = message.joint_state
        self.state = model.state(self._measured, joints.name, joints.position)
        self.frame = node.frames.of_link(model.robot.root)

    def link_to_frame(self, link: str, frame: str) -> Array:
        """The pose of a TF frame, or of the model frame if it is empty, in `link` at `state`.

        As in TF, the robot's own frames are where its measured joints put them.
        """
        anchor = self._own_link(frame)
        offset = None
        if anchor is None:
            with refusing(Code.FRAME_TRANSFORM_FAILURE):
                anchor, offset = self._node.arm.base, self._node.base_to(frame)
        measured = self.model.overlaid(self.state, self._measured)
        pose = inverse(self.model.pose(link, self.state)) @ self.model.pose(anchor, measured)
        return pose if offset is None else pose @ offset

    def is_frame_of(self, link: str, frame: str) -> bool:
        return bool(frame) and self._own_link(frame) == link

    def criteria(self, group: str, collisions: bool, constraints: Constraints) -> Criteria | None:
        """What only MoveIt can judge: collisions, and constraints on links. None if neither."""
        on_links = {
            kind: getattr(constraints, kind)
            for kind in (
                "position_constraints",
                "orientation_constraints",
                "visibility_constraints",
            )
            if getattr(constraints, kind)
        }
        if not collisions and not on_links:
            return None
        attached = self._message.attached_collision_objects
        return Criteria(group, collisions, Constraints(**on_links) if on_links else None, attached)

    def write(self, message: RobotState, state: State) -> None:
        """Fill in a reply's state, with every joint of the robot."""
        set_state(message, self.model.with_followers(state))
        message.joint_state.header.frame_id = self.frame

    def _own_link(self, frame: str) -> str | None:
        return self._node.frames.link(frame) if frame else self.model.robot.root


def _check_at_origin(joints: Any) -> None:
    """Clients echo move_group's state, whose virtual joint is most often at its origin."""
    for transform in joints.transforms:
        offset = math.hypot(*xyz(transform.translation), *xyz(transform.rotation))
        if not offset <= _AT_ORIGIN:
            reason = "a planar or floating joint is away from its origin, which is not supported"
            raise Refusal(Code.INVALID_ROBOT_STATE, reason)
