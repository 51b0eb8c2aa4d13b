"""The robot's links on /tf and /tf_static."""

from __future__ import annotations

from collections.abc import Iterable

from builtin_interfaces.msg import Time
from geometry_msgs.msg import TransformStamped
from rclpy.qos import QoSProfile
from tf2_msgs.msg import TFMessage

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Joint
from robot_kinematics.kinematics.tree import Tree
from robot_kinematics.ros.base_node import LATCHED, BaseNode
from robot_kinematics.ros.frames import Frames
from robot_kinematics.ros.joint_states import JointStates
from robot_kinematics.ros.messages import set_pose
from robot_kinematics.ros.state.link_transforms import fixed_transforms, moving_transforms


class TfPublisher:
    def __init__(self, node: BaseNode) -> None:
        self._moving = node.advertise(
            TFMessage, "/tf", "Links on moving joints.", QoSProfile(depth=100)
        )
        self._fixed = node.advertise(TFMessage, "/tf_static", "Links on fixed joints.", LATCHED)

    def set_robot(self, tree: Tree, frames: Frames, stamp: Time) -> None:
        self._tree = tree
        # Filling in a message is much cheaper than building it.
        self._transforms = {}
        for joint in tree.robot.joints.values():
            transform = TransformStamped(child_frame_id=frames.of_link(joint.child))
            transform.header.frame_id = frames.of_link(joint.parent)
            self._transforms[joint.name] = transform
        self._fixed.publish(self._message(fixed_transforms(tree), stamp))

    def publish(self, states: JointStates, now: float, stamp: Time) -> None:
        if self._moving.get_subscription_count():
            self._moving.publish(self._message(moving_transforms(self._tree, states, now), stamp))

    def _message(self, poses: Iterable[tuple[Joint, Array]], stamp: Time) -> TFMessage:
        message = TFMessage()
        for joint, pose in poses:
            stamped = self._transforms[joint.name]
            stamped.header.stamp = stamp
            set_pose(stamped.transform.translation, stamped.transform.rotation, pose)
            message.transforms.append(stamped)
        return message
