"""MoveIt's kinematics services, answered by this package's solvers."""

from __future__ import annotations

import traceback
from collections.abc import Awaitable, Callable
from typing import Any

from moveit_msgs.msg import DisplayTrajectory, RobotState
from moveit_msgs.srv import GetCartesianPath, GetPositionFK, GetPositionIK

from robot_kinematics.errors import KinematicsError
from robot_kinematics.kinematics.normal_form import drive_of
from robot_kinematics.ros.arbiter import PATIENCE
from robot_kinematics.ros.base_node import Health, Port
from robot_kinematics.ros.messages import ERROR, OK, trajectory_message
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.coroutines import serve_coroutine
from robot_kinematics.ros.moveit.model import RobotModel
from robot_kinematics.ros.moveit.path_service import PathRequest
from robot_kinematics.ros.moveit.pose_services import answer_fk, answer_ik
from robot_kinematics.ros.moveit.scene import Scene
from robot_kinematics.ros.moveit.settings import ServiceSettings
from robot_kinematics.ros.moveit.states import display_message
from robot_kinematics.ros.moveit.validity import ValidityChecker
from robot_kinematics.ros.moveit.waits import Deadline, Waits
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.run import run

# How long a path waits for joints that have never been reported.
_FIRST_STATE_TIME = 1.0

Answer = Callable[[Any, Any], Awaitable[str | None]]
"""Fills in a response, and returns a remark on its success; or raises a Refusal."""


class ServiceNode(RobotNode[ServiceSettings]):
    """Answers IK, FK and Cartesian path requests as MoveIt's move_group does. It moves nothing."""

    def __init__(self, **options: Any) -> None:
        super().__init__("service_node", ServiceSettings, **options)
        self._model: RobotModel | None = None
        self._checker = ValidityChecker(self)
        self._waits = Waits(self)
        self._answered = self._refused = 0
        self._previews = self.advertise(
            DisplayTrajectory, "display_planned_path", "Each Cartesian path, for MoveIt's displays."
        )
        self._answer(GetPositionIK, "~/compute_ik", self._ik, "Joint positions for a link's pose.")
        self._answer(GetPositionFK, "~/compute_fk", self._fk, "Links' poses for joint positions.")
        self._answer(
            GetCartesianPath,
            "~/compute_cartesian_path",
            self._cartesian_path,
            "A timed trajectory along straight lines, and the fraction of them that it covers.",
        )

    def on_robot(self) -> None:
        model = RobotModel(self.arm)
        # Solvers are set up on first use, which should not be a client's request.
        arm = model.arm("")
        arm.ik(arm.fk(arm.chain.middle))
        self._model = model

    def health(self) -> Health:
        checker = "available" if self._checker.available else "absent"
        counts = {"answered": self._answered, "refused": self._refused}
        return OK, "serving", {"collision checker": checker, **counts}

    async def _ik(self, request: Any, response: Any) -> None:
        scene = await self._scene(request.ik_request.robot_state)
        await answer_ik(scene, request.ik_request, response, self.settings, self._checker)

    async def _fk(self, request: Any, response: Any) -> None:
        answer_fk(await self._scene(request.robot_state), request, response, self.now())

    async def _cartesian_path(self, request: Any, response: Any) -> str:
        scene = await self._known_start(request)
        path = PathRequest(scene, request, self.settings)
        scene.write(response.start_state, scene.state)
        if not request.waypoints:
            return "the request has no waypoints"
        move, progress, obstacle = await path.follow(self._checker)
        points = trajectory_message(move.joint_names, *move.knots())
        points.header.frame_id = scene.frame
        response.solution.joint_trajectory = points
        response.fraction = float(progress / len(request.waypoints))
        if self._previews.get_subscription_count():
            self._previews.publish(display_message(scene.model.robot.name, scene.state, points))
        return obstacle

    async def _scene(self, state: RobotState) -> Scene:
        # A client may find the services before the node has found the description.
        if self._model is None:
            await self._waits.until(lambda: self._model is not None, Deadline(PATIENCE))
        if self._model is None:
            raise Refusal(Code.FAILURE, self.hindrance)
        return Scene(self, self._model, state)

    async def _known_start(self, request: Any) -> Scene:
        """A path from a guessed start would make the arm jump when it is executed."""
        scene = await self._scene(request.start_state)
        robot = scene.model.robot
        way = robot.path(robot.root, scene.model.arm(request.group_name, request.link_name).tip)
        carriers = [drive_of(joint).leader for joint, _ in way if joint.moves]
        unstated = [name for name in carriers if name not in request.start_state.joint_state.name]
        await self._waits.until(
            lambda: self.joint_states.readings.keys() >= set(unstated), Deadline(_FIRST_STATE_TIME)
        )
        if problem := self.joint_states.problem(unstated, self.now()):
            raise Refusal(Code.ROBOT_STATE_STALE, f"start_state is incomplete, and {problem}")
        return await self._scene(request.start_state)

    def _answer(self, interface: type, name: str, answer: Answer, description: str) -> None:
        """Serve `name` so that every request gets a reply with an error code."""
        source = self.get_name()

        async def reply(request: Any, response: Any) -> Any:
            code, text = await self._outcome(answer(request, response))
            self._answered += 1
            self._refused += code != Code.SUCCESS
            response.error_code.val = code.value
            # Humble's message has the value only.
            if text and hasattr(response.error_code, "message"):
                response.error_code.message, response.error_code.source = text, source
            return response

        self.ports.append(Port("serves", name, interface, description))
        serve_coroutine(self, interface, name, reply)

    async def _outcome(self, answering: Awaitable[str | None]) -> tuple[Code, str]:
        try:
            return Code.SUCCESS, await answering or ""
        except KinematicsError as error:
            code = error.code if isinstance(error, Refusal) else Code.FAILURE
            if code != Code.NO_IK_SOLUTION:
                self.complain(f"a request was refused with {code.name}: {error}")
            return code, str(error)
        except Exception as error:
            self.complain(f"internal error: {traceback.format_exc()}", ERROR)
            return Code.FAILURE, f"internal error: {error!r}"


def main(args: list[str] | None = None) -> None:
    run(ServiceNode, args)


if __name__ == "__main__":
    main()
