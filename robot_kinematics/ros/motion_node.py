"""motion_node: targets in, trajectories out."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseArray, PoseStamped
from sensor_msgs.msg import JointState
from std_msgs.msg import Empty, String
from std_srvs.srv import Trigger

from robot_kinematics.ros.base_node import Health
from robot_kinematics.ros.command_claims import join_arbitration
from robot_kinematics.ros.messages import OK, poses_from_rows
from robot_kinematics.ros.moveit.assistant import MoveItAssistant
from robot_kinematics.ros.moves.codec import decode_path, speaks_plain_cdr
from robot_kinematics.ros.moves.controllers import ActionController, TopicController
from robot_kinematics.ros.moves.dispatcher import Dispatcher, Request
from robot_kinematics.ros.moves.lobby import Lobby
from robot_kinematics.ros.moves.pilot import Controller, Pilot
from robot_kinematics.ros.moves.reporter import Reporter
from robot_kinematics.ros.moves.sensing import Sensor
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.moves.targets import JointTarget, PathTarget, PoseTarget, Target
from robot_kinematics.ros.moves.wire import RawPoseArray
from robot_kinematics.ros.moves.worker import Worker
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.run import run

_TICK = 0.02
_STOP_REASON = "a stop was requested"


class MotionNode(RobotNode[MoveSettings]):
    """Plans moves to poses, joint positions and named postures, and along lines and paths, and
    has a trajectory controller play them. A new target or a stop takes over with no step in
    velocity. Each request ends with exactly one final status.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__("motion_node", MoveSettings, **options)
        self._dispatcher: Dispatcher | None = None
        self._listen(PoseStamped, "pose", self._pose, "A tool pose to reach, in any frame.")
        self._listen(
            JointState,
            "joints",
            lambda message: JointTarget.from_names(self.arm, message.name, message.position),
            "Joint positions to reach; joints that are not named stay.",
        )
        self._listen(String, "posture", self._posture, "The name of an SRDF posture to reach.")
        self._listen(PoseStamped, "line", self._line, "A tool pose to reach in a straight line.")
        self._listen(PoseArray, "path", self._path, "Tool poses to pass through; see `path_shape`.")
        self.serve(Trigger, "~/stop", self._on_stop, "Brakes, and drops any target not yet begun.")
        self.subscribe(Empty, "~/stop", lambda _: self._stop(), "The same as the service.")
        self._worker = Worker(self.call_soon)
        self._assistant = MoveItAssistant(self)
        self._reporter = Reporter(self, self._assistant, self._worker.submit)
        self._lobby = Lobby(lambda: self.hindrance, self._reporter, time.monotonic)
        self._controller: Controller
        if self.settings.execution == "action":
            self._controller = ActionController(
                self, self.settings.controller, lambda *seen: self._pilot.note_reference(*seen)
            )
        else:
            self._controller = TopicController(self, self.settings.controller)
        self._arbiter = join_arbitration(self)
        self.every(_TICK, self._tick, steady=True)

    def on_robot(self) -> None:
        self._sensor = Sensor(self.joint_states, self.arm)
        self._pilot = Pilot(self.arm, self._controller, self._sensor, self.now, self.settings)
        self._arbiter.joints = self.arm.joint_names
        helpers = self._assistant, self._worker.submit, self._reporter
        self._dispatcher = Dispatcher(self._pilot, self._arbiter, *helpers, time.monotonic)

    def on_settings(self, settings: MoveSettings) -> None:
        super().on_settings(settings)
        if self._dispatcher is not None:
            self._pilot.settings = settings

    def on_joint_state(self, message: JointState) -> None:
        self._sensor.note_message()

    def on_time_jump(self) -> None:
        super().on_time_jump()
        if self._dispatcher is not None:
            self._dispatcher.on_time_jump()

    def brake(self, reason: str) -> None:
        self._lobby.clear("aborted", reason)
        if self._dispatcher is not None:
            self._dispatcher.stop(reason, "aborted")

    def at_rest(self) -> bool:
        return self._dispatcher is None or not self._pilot.moving

    def health(self) -> Health:
        state, text = self._reporter.latest
        return OK, f"{state}: {text}", {"state": state, "singularity": self._reporter.singularity()}

    def destroy_node(self) -> None:
        self._worker.close()
        super().destroy_node()

    def _listen(self, interface: type, kind: str, read: Callable[[Any], Target], text: str) -> None:
        is_path = interface is PoseArray

        def on_target(message: Any) -> None:
            message = decode_path(message) if is_path else message
            name = _request_name(message)
            self._lobby.enter(name, lambda: self._submit(Request(name, read(message))))

        raw = is_path and speaks_plain_cdr()
        self.subscribe(interface, f"~/target_{kind}", on_target, text, raw=raw)

    def _submit(self, request: Request) -> None:
        assert self._dispatcher is not None
        self._dispatcher.submit(request)

    def _pose(self, message: PoseStamped) -> Target:
        return PoseTarget(self.pose_in_base(message))

    def _posture(self, message: String) -> Target:
        q = self.arm.robot.posture(message.data, self.arm.joint_names)
        return JointTarget.from_names(self.arm, (), list(q))

    def _line(self, message: PoseStamped) -> Target:
        return PathTarget(self.pose_in_base(message)[np.newaxis])

    def _path(self, message: RawPoseArray) -> Target:
        poses = self.base_to(message.frame) @ poses_from_rows(message.rows)
        return PathTarget(poses, self.settings.path_shape)

    def _stop(self) -> None:
        self._lobby.clear("stopped", _STOP_REASON)
        if self._dispatcher is not None:
            self._dispatcher.stop(_STOP_REASON)
            self._dispatcher.brake_foreign_motion()

    def _on_stop(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._stop()
        rival = self._arbiter.rival
        response.success = not rival
        response.message = f"{rival} is commanding the arm" if rival else "any motion is braking"
        return response

    def _tick(self) -> None:
        # Reading the clock first deals with any jump before the dispatcher is under way.
        self.now()
        self._lobby.tick()
        if self._dispatcher is not None:
            self._dispatcher.tick()


def _request_name(message: Any) -> str:
    """The caller's own mark on a target: its stamp, or a posture's name."""
    if isinstance(message, String):
        return message.data[:200]
    stamp = message if isinstance(message, RawPoseArray) else message.header.stamp
    return f"{stamp.sec}.{stamp.nanosec:09d}"


def main(args: list[str] | None = None) -> None:
    # The planning thread must hand the interpreter over promptly when a stop arrives.
    sys.setswitchinterval(5e-4)
    run(MotionNode, args)


if __name__ == "__main__":
    main()
