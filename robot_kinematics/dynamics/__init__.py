"""Statics, Newton-Euler dynamics and torque control laws."""

from robot_kinematics.dynamics.cartesian_control import CartesianController
from robot_kinematics.dynamics.joint_control import JointController
from robot_kinematics.dynamics.masses import Payload
from robot_kinematics.dynamics.model import Dynamics
from robot_kinematics.dynamics.simulation import Simulation, simulate
from robot_kinematics.dynamics.statics import torques_for_wrench, wrench_for_torques

__all__ = [
    "CartesianController",
    "Dynamics",
    "JointController",
    "Payload",
    "Simulation",
    "simulate",
    "torques_for_wrench",
    "wrench_for_torques",
]
