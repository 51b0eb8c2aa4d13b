"""The commanding nodes under mixed and conflicting use, with every command checked.

python -m benchmarks soak                     ten minutes
SOAK_SECONDS=60 python -m benchmarks soak
"""

from __future__ import annotations

import math
import os
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

import robot_kinematics as rk
from benchmarks.harness import Report

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "test"))

from support.ros import PATIENT, Graph  # isort: skip

from geometry_msgs.msg import PoseStamped, TwistStamped
from std_msgs.msg import Float64MultiArray
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import MarkerArray

from benchmarks.soak_clients import Clients
from robot_kinematics.ros.demo.motion_client import MotionClient
from robot_kinematics.ros.messages import seconds, set_xyz, status_values
from support.ros_commands import position_faults, trajectory_faults
from support.ros_motion import MOTION, Cell

ARM = rk.load_arm("ur5e")
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
SERVO_RATE = 250.0
# Memory is compared from here on, once every cache and queue has filled.
WARM_UP_SHARE = 0.25
MOST_MEMORY, MOST_GROWTH = 150.0, 2.0


class Soak:
    """One motion_node on the controller's topic, one on its action, and a servo, on one arm."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.random = graph, np.random.default_rng(0)
        robot = {"description": "ur5e", **PATIENT}
        self.cell = Cell(graph, ARM, robot, sim={"initial_positions": HOME, "rate": SERVO_RATE})
        by_action = {**robot, **MOTION, "execution": "action"}
        graph.start("motion_node", by_action, remap={"__node": "by_action"}).name += " (action)"
        graph.start("servo_node", {**robot, "rate": SERVO_RATE, "max_lag": 1.0})
        graph.start("state_node", robot)
        self.by_action = MotionClient(graph, "by_action")
        self.servoed = graph.record_timed(Float64MultiArray, "forward_position_controller/commands")
        for interface, topic in (
            (TFMessage, "/tf"),
            (PoseStamped, "state_node/pose"),
            (MarkerArray, "motion_node/markers"),
        ):
            graph.node.create_subscription(interface, topic, lambda _: None, 1, raw=True)
        self.cell.wait_until_ready()
        graph.wait_until_healthy("by_action", "servo_node", "state_node")
        self.clients = Clients(graph)
        self.counts: Counter[str] = Counter()
        self.faults: list[str] = []

    def round(self) -> None:
        scenes = self._interrupt, self._flood, self._draw, self._jog, self._contend, self._action
        for scene in scenes:
            self.cell.forget()
            scene()
            self._check(scene.__name__.strip("_"))
        self.faults += self.clients.round()

    def _nearby(self) -> Any:
        return HOME + self.random.uniform(-0.4, 0.4, ARM.dof)

    def _interrupt(self, client: MotionClient | None = None) -> None:
        client = client or self.cell
        for _ in range(3):
            request = client.pose(ARM.fk(self._nearby()))
            self.graph.spin_for(self.random.uniform(0.05, 0.5))
        client.joints([math.nan] * ARM.dof)
        if client is self.cell:
            self.cell.stop()
        client.outcome(request)

    def _flood(self) -> None:
        start, goal = self.cell.start, self._nearby()
        for share in np.linspace(0, 1, 500):
            self.cell.pose(ARM.fk(start + share * (goal - start)))
            self.graph.spin_for(0.001)
        self._expect(self.cell, self.cell.joints(HOME))

    def _draw(self) -> None:
        corners = [rk.pose(self.random.uniform(-0.05, 0.05, 3)) for _ in range(3)]
        self._expect(self.cell, self.cell.line(corners[0], "tool0"))
        self._expect(self.cell, self.cell.path(corners, "tool0"))

    def _twists(self) -> Any:
        message = TwistStamped()
        set_xyz(message.twist.linear, self.random.uniform(-0.05, 0.05, 3))
        set_xyz(message.twist.angular, self.random.uniform(-0.1, 0.1, 3))
        return self.graph.stream("servo_node/target_twist", lambda: message, 100)

    def _jog(self) -> None:
        with self._twists():
            self.graph.wait_for(lambda: len(self.servoed) > 1.5 * SERVO_RATE, "the servo")

    def _contend(self) -> None:
        """A move and a jog are asked for at once. Either may win."""
        request = self.cell.joints(self._nearby())
        self.graph.spin_for(self.random.uniform(0, 0.02))
        with self._twists():
            self.cell.outcome(request)
            self.graph.spin_for(0.3)

    def _action(self) -> None:
        self._interrupt(self.by_action)
        self._expect(self.by_action, self.by_action.joints(HOME))
        self.faults += self.cell.motion_faults()

    def _expect(self, client: MotionClient, request: str) -> None:
        if not (outcome := client.outcome(request)).startswith("succeeded"):
            self.faults.append(outcome)

    def _check(self, scene: str) -> None:
        self.graph.wait_for(lambda: not self.servoed or time.time() - self.servoed[-1][0] > 0.5)
        end, sent = self.cell.settled(), self.cell.sent
        start = self.cell.start
        first_servoed = self.servoed[0][0] if self.servoed else math.inf
        moved_first = not sent or sent[0][0] < first_servoed
        servoed = [message.data for _, message in self.servoed]
        faults = trajectory_faults(ARM, sent, start if moved_first else servoed[-1])
        if servoed:
            before = sent[-1][1].points[-1].positions if sent and moved_first else start
            faults += position_faults(ARM, [*servoed, servoed[-1]], 1 / SERVO_RATE, before)
        for began, message in sent[-1:]:
            over = seconds(message.header.stamp) + seconds(message.points[-1].time_from_start)
            if any(began <= at <= over - 0.05 for at, _ in self.servoed):
                faults.append("the servo commanded during a move")
        self.faults += [f"{scene}, ending at {end.round(2)}: {fault}" for fault in faults]
        self.counts.update(trajectories=len(sent), servo_commands=len(servoed))
        for client in (self.cell, self.by_action):
            self.counts.update(
                status_values(all_[-1])["state"] for all_ in client.statuses.values()
            )
            client.statuses.clear()
        self.servoed.clear()


def run(report: Report) -> None:
    duration = float(os.environ.get("SOAK_SECONDS", 600))
    report.heading(f"Soak, {duration:g} s")
    memory = []
    with Graph(quiet=True) as graph, tqdm(total=duration, unit="s", disable=None) as progress:
        soak, began = Soak(graph), time.monotonic()
        while (elapsed := time.monotonic() - began) < duration or len(memory) < 2:
            progress.update(min(round(elapsed), duration) - progress.n)
            soak.round()
            if time.monotonic() - began >= WARM_UP_SHARE * duration:
                memory.append([process.memory for process in graph.processes])
        names = [process.name for process in graph.processes]
    report.note(", ".join(f"{n} {name.replace('_', ' ')}" for name, n in soak.counts.most_common()))
    for name, sizes in zip(names, np.transpose(memory), strict=True):
        report.figure(f"{name}, most memory", sizes.max(), "MB", MOST_MEMORY)
        report.figure(f"{name}, growth", sizes[-1] - sizes[0], "MB", MOST_GROWTH)
    report.figure("Faults in the commands", len(soak.faults), "", 0)
    for fault in soak.faults[:20]:
        report.note(fault)
    if report.missed:
        sys.exit(f"Missed: {'; '.join(report.missed)}")
