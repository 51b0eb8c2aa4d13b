"""A simulated arm under motion_node, with every trajectory recorded."""

import numpy as np
import pytest

from support.ros import PATIENT, Joints
from support.ros_commands import trajectory_faults

pytest.importorskip("control_msgs", reason="control_msgs is not installed")
pytest.importorskip("moveit_msgs", reason="moveit_msgs is not installed")

from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.demo.motion_client import MotionClient

TRAJECTORIES = "joint_trajectory_controller/joint_trajectory"
# A lead time that a loaded machine can keep.
MOTION = {
    **PATIENT,
    "speed_scale": 1.0,
    "lead_time": 0.2,
    "stall_timeout": 10.0,
    "warm_up_time": 0.0,
}
SIM = {"rate": 100.0}


class Cell(MotionClient):
    """`robot` holds the parameters that both nodes get, and `arm` is the arm that they describe."""

    def __init__(
        self, graph, arm, robot, *, sim=None, motion=None, motion_remap=None, namespace=""
    ):
        self.graph, self.arm, self._prefix = graph, arm, f"{namespace}/".lstrip("/")
        super().__init__(graph, self._prefix + "motion_node")
        self.sent = graph.record_timed(JointTrajectory, self._prefix + TRAJECTORIES)
        self.motion_node = graph.start(
            "motion_node",
            {**robot, **MOTION, **(motion or {})},
            namespace=namespace,
            remap=motion_remap,
        )
        self.sim_node = graph.start(
            "sim_node", {**robot, **SIM, **(sim or {})}, namespace=namespace
        )

    def wait_until_ready(self):
        self.measured = Joints(self.graph, self.arm, self._prefix + "joint_states")
        self.graph.wait_until_healthy(self._prefix + "motion_node", self._prefix + "sim_node")
        self.forget()
        return self

    def forget(self):
        """Begin a new record of trajectories and joint states, with the arm at rest."""
        self.sent.clear()
        del self.measured.messages[:-1]
        self.start = self.measured.q

    def expect(self, request, ending="succeeded"):
        outcome = self.outcome(request)
        assert outcome.startswith(ending), outcome

    def stop(self):
        return self.graph.call(Trigger, self._prefix + "motion_node/stop")

    def configure(self, **values):
        result = self.graph.set_parameters(self._prefix + "motion_node", **values)
        assert result.successful, result.reason

    def settled(self):
        """The arm's position, from a joint state that was sent after this call and shows rest."""
        count = len(self.measured.messages)
        self.graph.wait_for(
            lambda: len(self.measured.messages) > count + 1 and not self.measured.qd.any(), "rest"
        )
        return self.measured.q

    def faults(self):
        """What is wrong with the trajectories since `forget`, and with the arm's motion."""
        return trajectory_faults(self.arm, self.sent, self.start) + self.motion_faults()

    def motion_faults(self):
        """Steps in the measured position or velocity that the limits do not allow."""
        messages, arm = self.measured.messages, self.arm
        times = np.array([m.header.stamp.sec + m.header.stamp.nanosec / 1e9 for m in messages])
        faults = []
        for field, limit in (("position", arm.max_velocity), ("velocity", arm.max_acceleration)):
            values = np.array([self.measured.ordered(message, field) for message in messages])
            allowed = np.outer(np.abs(np.diff(times)) + 1e-4, limit) * 1.01
            excess = (np.abs(np.diff(values, axis=0)) - allowed).max(initial=0)
            faults += [] if excess <= 0 else [f"the measured {field} jumps by {excess:.3g}"]
        return faults
