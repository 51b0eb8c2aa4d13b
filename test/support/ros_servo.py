"""servo_node against sim_node, with all that it publishes on record."""

import numpy as np
import pytest

from support.ros import PATIENT, Joints

pytest.importorskip("rclpy")

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import TwistStamped
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.messages import set_xyz, status_values, time_message
from support.robots import bundled_arm
from support.ros_commands import position_faults, velocity_faults

START = [0.0, -1.2, 1.5, -1.87, -1.57, 0.0]
RATE = 100.0
TOPICS = {
    "position": "forward_position_controller/commands",
    "velocity": "forward_velocity_controller/commands",
    "trajectory": "joint_trajectory_controller/joint_trajectory",
}


def twist_stamped(twist, frame="", stamp=0.0):
    message = TwistStamped()
    set_xyz(message.twist.linear, twist[:3])
    set_xyz(message.twist.angular, twist[3:])
    message.header.frame_id, message.header.stamp = frame, time_message(stamp)
    return message


class Rig:
    """The patient timeouts and the low rate let the tests pass on a loaded machine."""

    def __init__(self, graph, output="position", sim=None, **servo):
        self.graph, self.arm, self.output = graph, bundled_arm("ur5e"), output
        self._sim = {"description": "ur5e", "initial_positions": START, "rate": RATE, **(sim or {})}
        self._servo = {"description": "ur5e", "output": output, "rate": RATE, "timeout": 0.5}
        self._servo |= {**PATIENT, "max_lag": 1.0, **servo}
        self.statuses = graph.record(DiagnosticStatus, "servo_node/status")
        self.sent = []

    def start(self):
        self.start_sim()
        self.start_servo()
        self.listen()
        self.graph.wait_until_healthy("servo_node")
        return self

    def start_sim(self, **changes):
        self.sim = self.graph.start("sim_node", self._sim | changes)

    def start_servo(self):
        self.servo = self.graph.start("servo_node", self._servo)

    def listen(self):
        kind = JointTrajectory if self.output == "trajectory" else Float64MultiArray
        self.sent = self.graph.record_timed(kind, TOPICS[self.output])
        self.joints = Joints(self.graph, self.arm)

    def jog(self, twist, frame="", stamp=0.0, rate=50):
        message = twist_stamped([*twist, 0, 0, 0][:6], frame, stamp)
        return self.graph.stream("servo_node/target_twist", lambda: message, rate)

    @property
    def point(self):
        return self.arm.fk(self.joints.q)[:3, 3]

    @property
    def commands(self):
        """The arrays sent, in the arm's order."""
        order = self._sim.get("joints", self.arm.joint_names)
        rows = np.reshape([message.data for _, message in self.sent], (-1, self.arm.dof))
        return rows[:, [order.index(name) for name in self.arm.joint_names]]

    def wait_for_status(self, text):
        """The values of the next status that holds `text`."""
        self.statuses.clear()
        found = self.graph.wait_for(
            lambda: next((each for each in self.statuses if text in each.message), None), text
        )
        return status_values(found)

    def wait_for_travel(self, distance):
        start = self.point
        self.graph.wait_for(lambda: np.linalg.norm(self.point - start) > distance, "the tool")

    def wait_until_idle(self, reason=""):
        """Then nothing more may be published."""
        self.wait_for_status(f"idle: {reason}")
        self.graph.spin_for(0.1)
        count = len(self.sent)
        self.graph.spin_for(0.2)
        assert len(self.sent) == count

    def check_commands(self):
        """Those since the last check: no jump, no limit broken, and from rest to rest."""
        commands = self.commands
        assert len(commands) > 2
        if self.output == "velocity":
            faults = velocity_faults(self.arm, commands, 1 / RATE)
            assert not commands[-1].any()
        else:
            at_rest = np.vstack([commands[0], commands, commands[-1]])
            faults = position_faults(self.arm, at_rest, 1 / RATE)
        self.sent.clear()
        assert not faults, faults
        return commands
