"""The soak's load on the two nodes that command nothing: MoveIt's clients, and a mouse in RViz."""

from __future__ import annotations

import numpy as np

from support.move_group import Codes, MoveGroup, by_name, fk_request, ik_request, path_request
from support.ros import PATIENT, Graph
from support.rviz import HandleDisplay, MarkerDisplay

# isort: split
from geometry_msgs.msg import PoseStamped
from moveit_msgs.srv import GetCartesianPath, GetPositionFK, GetPositionIK

import robot_kinematics as rk

ARM = rk.load_arm("ur5e")
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
# The handle's goals are kept from the arm, whose commands the soak is checking.
DROPPED = "dropped"


class Clients:
    """Needs joint states on the graph. `round` returns what went wrong in it."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._random = graph, np.random.default_rng(1)
        robot = {"description": "ur5e", **PATIENT}
        graph.start("service_node", robot)
        graph.start("marker_node", robot, remap={"motion_node/target_pose": DROPPED})
        self._moveit = MoveGroup(graph, ARM)
        self._goals = graph.record(PoseStamped, DROPPED)
        self._handle = HandleDisplay(graph)
        MarkerDisplay(graph, "marker_node/markers")
        graph.wait_until_healthy("service_node", "marker_node")

    def round(self) -> list[str]:
        self._moveit.forget()
        self._moveit.collides = lambda q: q[2] > 0
        state, faults = by_name(ARM, HOME), []
        poses = ARM.fk(HOME + self._random.uniform(-0.2, 0.2, (20, ARM.dof)))
        for pose in poses:
            faults += self._ask(GetPositionIK, "ik", ik_request(pose, {}, avoid_collisions=True))
            faults += self._ask(GetPositionFK, "fk", fk_request([ARM.tip], state))
        faults += self._ask(GetCartesianPath, "cartesian_path", path_request(poses[:3], state))
        self._moveit.stalled = True
        unanswered = ik_request(poses[0], {}, timeout=0.01, avoid_collisions=True)
        faults += self._ask(GetPositionIK, "ik", unanswered, Codes.TIMED_OUT)
        self._moveit.resume()
        self._drag([*poses[1:], rk.pose((3, 0, 0)), poses[0]])
        return faults

    def _ask(self, interface: type, job: str, request: object, code: int = 1) -> list[str]:
        reply = self._graph.call(interface, f"service_node/compute_{job}", request)
        return [] if reply.error_code.val == code else [f"compute_{job}: {reply.error_code}"]

    def _drag(self, poses: list[np.ndarray]) -> None:
        self._goals.clear()
        self._handle.press()
        for pose in poses:
            self._handle.move(pose)
            self._graph.spin_for(0.02)
        self._handle.release(poses[-1])
        self._graph.wait_for(lambda: self._goals, "the handle's goal")
