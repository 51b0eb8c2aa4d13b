"""Statics, Newton-Euler dynamics and torque control laws."""

from robot_kinematics.dynamics.masses import Payload
from robot_kinematics.dynamics.model import Dynamics
from robot_kinematics.dynamics.statics import torques_for_wrench, wrench_for_torques

__all__ = ["Dynamics", "Payload", "torques_for_wrench", "wrench_for_torques"]
