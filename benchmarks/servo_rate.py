"""servo_node at 500 Hz against sim_node for a minute, and then a node that only echoes."""

from __future__ import annotations

import importlib.util
import math
import os
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.harness import Report
from robot_kinematics._typing import Array

RATE, SECONDS, WARM_UP = 500.0, 60.0, 3.0
COMMANDS = "forward_position_controller/commands"

# The servo's traffic with none of its work: joint states in, the same positions out on a timer.
ECHO = f"""
import sys, rclpy
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray
from robot_kinematics.ros.base_node import BEST_EFFORT
from robot_kinematics.ros.run import make_executor
rclpy.init()
node = rclpy.create_node("echo", namespace=sys.argv[1])
publisher, command = node.create_publisher(Float64MultiArray, "{COMMANDS}", 10), Float64MultiArray()
node.create_subscription(
    JointState, "joint_states", lambda state: setattr(command, "data", state.position), BEST_EFFORT
)
node.create_timer(1 / {RATE}, lambda: command.data and publisher.publish(command))
executor = make_executor()
executor.add_node(node)
while True:
    executor.spin_once(timeout_sec=0.1)
"""


class Measured(NamedTuple):
    periods: Array  # as a subscriber sees them
    load: float  # as a share of one core
    memory: tuple[float, float]  # before and after, in MB


def run(report: Report) -> None:
    report.heading(f"servo_node at {RATE:g} Hz for {SECONDS:g} s, over DDS")
    if importlib.util.find_spec("rclpy") is None:
        report.note("skipped: ROS 2 is not installed")
        return
    servo, echo = _measure(servo=True), _measure(servo=False)
    for label, percent in (("median", 50), ("p99", 99)):
        ours, theirs = (float(np.percentile(each.periods, percent)) for each in (servo, echo))
        report.ratio(f"period, {label}", ours, "an echo node", theirs)
    missed = [100 * max(1 - 1 / (RATE * each.periods.mean()), 0) for each in (servo, echo)]
    report.figure("commands missed", missed[0], "%", 1, f"the echo node: {missed[1]:.2g} %")
    report.figure("CPU", 100 * servo.load, "% of a core", None, f"echo: {100 * echo.load:.2g} %")
    report.figure("memory", servo.memory[1], "MB", 150)
    report.figure("memory growth", servo.memory[1] - servo.memory[0], "MB", 1)


def _measure(servo: bool) -> Measured:
    from geometry_msgs.msg import TwistStamped
    from std_msgs.msg import Float64MultiArray

    import robot_kinematics as rk
    from robot_kinematics.ros.demo.sandbox import Sandbox

    with Sandbox() as graph:
        # Joint states come in alphabetical order, and the echo sends them back as they are.
        joints = sorted(rk.load_arm("ur5e").joint_names)
        graph.start("sim_node", {"description": "ur5e", "rate": RATE, "joints": joints})
        if servo:
            process = graph.start("servo_node", {"description": "ur5e", "rate": RATE})
        else:
            process = graph.start_python("echo", ["-c", ECHO, graph.namespace])
        publisher = graph.node.create_publisher(TwistStamped, "servo_node/target_twist", 1)
        message, arrivals = TwistStamped(), []

        def circle() -> None:
            angle, velocity = 2 * time.monotonic(), message.twist.linear
            velocity.x, velocity.y = 0.1 * math.cos(angle), 0.1 * math.sin(angle)
            publisher.publish(message)

        graph.node.create_timer(0.01, circle)
        graph.node.create_subscription(
            Float64MultiArray, COMMANDS, lambda _: arrivals.append(time.monotonic()), 1000
        )
        graph.wait_for(lambda: arrivals, "commands")
        graph.spin_for(WARM_UP)
        arrivals.clear()
        memory, busy = process.memory, _cpu_seconds(process.process.pid)
        graph.spin_for(SECONDS)
        load = (_cpu_seconds(process.process.pid) - busy) / SECONDS
        return Measured(np.diff(arrivals), load, (memory, process.memory))


def _cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
