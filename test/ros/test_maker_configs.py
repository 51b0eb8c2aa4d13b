"""The UR and Franka parameter files drive a simulated arm that has their drivers' names."""

import numpy as np
import pytest

from support.ros import PATIENT, Joints, pose_stamped
from support.ros_motion import MotionClient

# isort: split
from std_msgs.msg import String

import robot_kinematics as rk
from robot_kinematics._resources import data_folder
from robot_kinematics.ros.base_node import LATCHED
from support.robots import bundled_arm

DRIVERS = {
    "ur": (bundled_arm("ur5e").robot.urdf, "scaled_joint_trajectory_controller"),
    "franka": (bundled_arm("panda").robot.urdf.replace("panda", "fr3"), "fr3_arm_controller"),
}


@pytest.mark.parametrize("maker", DRIVERS)
def test_a_move_and_then_the_servo_reach_their_poses(graph, maker):
    urdf, controller = DRIVERS[maker]
    arm, config, motion = rk.load_arm(urdf), data_folder("config"), MotionClient(graph)
    graph.start("sim_node", {"trajectory_controller": controller, "rate": 100.0})
    for node, defaults, patience in (
        ("motion_node", "kinematics.yaml", {"lead_time": 0.2, "stall_timeout": 10.0}),
        ("servo_node", "servo.yaml", {"timeout": 2.0}),
    ):
        files = [config / defaults, config / f"{maker}.yaml"]
        graph.start(node, {**PATIENT, **patience}, files=files)
    graph.publish("robot_description", String(data=urdf), LATCHED)
    measured = Joints(graph, arm)
    graph.wait_until_healthy("motion_node", "servo_node")
    start = arm.fk(measured.q)
    goal = rk.pose((0, 0, 0.02)) @ start

    def wait_until_at(pose):
        graph.wait_for(lambda: np.abs(arm.fk(measured.q) - pose).max() < 1e-4, "the pose")

    assert motion.outcome(motion.line(goal)).startswith("succeeded")
    wait_until_at(goal)
    with graph.stream("servo_node/target_pose", lambda: pose_stamped(start), 30):
        wait_until_at(start)
