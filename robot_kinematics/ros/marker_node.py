"""A handle on the tool, to be dragged in RViz."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from geometry_msgs.msg import PoseStamped
from rclpy.parameter import Parameter
from rclpy.publisher import Publisher
from std_msgs.msg import String
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError, KinematicsError
from robot_kinematics.ros.base_node import Health
from robot_kinematics.ros.messages import OK, pose_from_message, pose_message, time_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.run import run
from robot_kinematics.ros.rviz import drawings
from robot_kinematics.ros.rviz.board import MarkerBoard
from robot_kinematics.ros.rviz.drag import Drag
from robot_kinematics.ros.rviz.handle import NAME, Handle
from robot_kinematics.ros.settings import setting
from robot_kinematics.spatial.transforms import pose_distance
from robot_kinematics.tasks.task import TASK_NAMES

_MODES = {"goal": "Move on release", "servo": "Follow while dragging"}
_PERIOD = 0.025
# The handle follows the tool once they are this far apart, in metres or radians.
_NOTICEABLE = 1e-4


@dataclass(frozen=True)
class MarkerSettings(RobotSettings):
    mode: str = setting(
        "goal",
        "goal sends the pose to motion_node on release; servo streams it while the handle is held.",
        choices=tuple(_MODES),
        live=True,
    )
    task: str = setting(
        "pose",
        "Which freedoms of the handle's pose must be reachable; set it as on the node that moves.",
        choices=TASK_NAMES,
        live=True,
    )
    size: float = setting(
        0.0, "The handle's size; 0 suits it to the arm.", unit="m", low=0.0, high=100, live=True
    )
    drag_timeout: float = setting(
        2.0,
        "How long the servo follows a held handle without word from RViz.",
        unit="s",
        low=0.05,
        high=60,
        live=True,
    )


class MarkerNode(RobotNode[MarkerSettings]):
    """Puts a six-degree handle on the tool in RViz, and turns dragging it into target poses.

    A pose that is out of reach is shown in red, and is not sent.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__("marker_node", MarkerSettings, **options)
        self._drag = Drag(self.settings.drag_timeout)
        self._handle = Handle(self, self._on_feedback)
        self._board = MarkerBoard(self, "The dragged pose, and each IK solution as a ghost arm.")
        self._goals = self.advertise(
            PoseStamped, "motion_node/target_pose", "In goal mode, where the handle was dropped."
        )
        self._stream = self.advertise(
            PoseStamped, "servo_node/target_pose", "In servo mode, the held handle, at 40 Hz."
        )
        self._postures = self.advertise(
            String, "motion_node/target_posture", "An SRDF posture chosen from the handle's menu."
        )
        self._outdated = False
        self._placed: Array | None = None
        self._judged: Array | None = None
        self._followed: Array | None = None
        self._problem = ""
        self.every(_PERIOD, self._tick, steady=True)

    def on_robot(self) -> None:
        self._outdated = True
        self._board.erase()

    def on_settings(self, settings: MarkerSettings) -> None:
        super().on_settings(settings)
        self._drag.timeout = settings.drag_timeout
        self._outdated = True
        self.brake("a parameter changed")

    def on_time_jump(self) -> None:
        super().on_time_jump()
        self.brake("the clock jumped back")

    def brake(self, reason: str) -> None:
        self._drag.void()

    def health(self) -> Health:
        held = self._drag.is_held(time.monotonic())
        values = {"mode": self.settings.mode, "held": held, "unreachable": self._problem}
        return OK, "the handle is held" if held else "the handle is on the tool", values

    def _on_feedback(self, feedback: Feedback) -> None:
        if feedback.marker_name != NAME or not self._handle.shown:
            return
        if feedback.event_type == Feedback.MENU_SELECT:
            self._choose(feedback.menu_entry_id)
            return
        try:
            pose = self.base_to(feedback.header.frame_id) @ pose_from_message(feedback.pose)
        except KinematicsError:
            self.brake("the handle's pose is not valid")
            raise
        report = feedback.client_id, pose, time.monotonic()
        if feedback.event_type == Feedback.MOUSE_DOWN:
            self._drag.press(*report)
        elif feedback.event_type == Feedback.POSE_UPDATE:
            self._drag.move(*report)
        elif feedback.event_type == Feedback.MOUSE_UP:
            self._drop(self._drag.release(*report))
        # RViz has moved the handle, which must return to the tool afterwards.
        self._placed = None

    def _menu(self) -> dict[str, Callable[[], object]]:
        """Each entry's title and action: the modes, then the SRDF's postures of this arm."""
        menu: dict[str, Callable[[], object]] = {
            title: partial(self.set_parameters, [Parameter("mode", value=mode)])
            for mode, title in _MODES.items()
        }
        for name, positions in self.arm.robot.postures.items():
            if positions.keys() >= set(self.arm.joint_names):
                menu[f"Go to {name}"] = partial(self._publish, self._postures, String(data=name))
        return menu

    def _choose(self, entry: int) -> None:
        actions = list(self._menu().values())
        if not 1 <= entry <= len(actions):
            raise InputError(f"the handle's menu has no entry {entry}")
        actions[entry - 1]()

    def _drop(self, pose: Array | None) -> None:
        if pose is None or self.hindrance or not self._is_reachable(pose):
            return
        self._board.erase()
        if self.settings.mode == "goal":
            self._send(self._goals, pose)

    def _tick(self) -> None:
        now = time.monotonic()
        if self.hindrance:
            self.brake(self.hindrance)
            self._handle.hide()
        elif (pose := self._drag.target(now)) is not None:
            self._follow(pose)
        else:
            self._followed = None
            if self._outdated or not self._drag.is_held(now) or not self._handle.shown:
                self._keep_on_tool()

    def _follow(self, pose: Array) -> None:
        """Past the edge of the workspace, the servo's target stays at the last reachable pose."""
        if self._is_reachable(pose):
            self._followed = pose
        if self.settings.mode == "servo" and self._followed is not None:
            self._send(self._stream, self._followed)

    def _keep_on_tool(self) -> None:
        tool = self.arm.fk(self.measured())
        if self._outdated or not self._handle.shown:
            size = self.settings.size or self.arm.chain.length / 6
            title = _MODES[self.settings.mode]
            self._handle.show(self.frames.base, tool, size, title, list(self._menu()))
        elif self._placed is None or max(pose_distance(self._placed, tool)) > _NOTICEABLE:
            self._handle.move(tool)
        else:
            return
        self._placed, self._outdated = tool, False
        self._drag.note_placement(tool, time.monotonic())

    def _is_reachable(self, pose: Array) -> bool:
        """Solve for a pose that is new, and draw the verdict."""
        if pose is not self._judged:
            arm, seed, task = self.arm, self.measured(), self.settings.task
            found = arm.ik(pose, seed, task=task)
            self._judged, self._problem = pose, found.reason
            self._board.show("target", drawings.target, arm, pose, found.reason.partition(";")[0])
            if found.success:
                others = self.joint_states.latest()
                self._board.show(
                    "solutions",
                    lambda: drawings.ghosts(arm, arm.ik_all(pose, seed, task=task), others),
                )
            else:
                self._board.erase("solutions")
        return not self._problem

    def _send(self, publisher: Publisher, pose: Array) -> None:
        message = PoseStamped(pose=pose_message(pose))
        message.header.frame_id, message.header.stamp = self.frames.base, time_message(self.now())
        self._publish(publisher, message)

    def _publish(self, publisher: Publisher, message: PoseStamped | String) -> None:
        if not publisher.get_subscription_count():
            self.complain(f"nothing subscribes to {publisher.topic_name}, so the arm will not move")
        publisher.publish(message)


def main(args: list[str] | None = None) -> None:
    run(MarkerNode, args)


if __name__ == "__main__":
    main()
