"""motion_node's decisions against the simulated arm, in one thread, on a clock of its own."""

from types import SimpleNamespace

import numpy as np

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.arbiter import Arbiter
from robot_kinematics.ros.joint_states import JointStates
from robot_kinematics.ros.moves.dispatcher import Dispatcher, Request
from robot_kinematics.ros.moves.pilot import Pilot
from robot_kinematics.ros.moves.sensing import Sensor
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.sim.simulated_arm import SimulatedArm
from support.ros_commands import limit_faults

STEP = 0.004


def stamp(time):
    sec, nanosec = divmod(round(time * 1e9), 10**9)
    return SimpleNamespace(sec=sec, nanosec=nanosec)


def trajectory(names, times, q, qd=None, qdd=None, start=0.0):
    """An object with the fields of a JointTrajectory."""
    absent = [()] * len(times)
    rows = zip(times, q, *(absent if rates is None else rates for rates in (qd, qdd)), strict=True)
    points = [
        SimpleNamespace(
            time_from_start=stamp(t), positions=p, velocities=v, accelerations=a, effort=()
        )
        for t, p, v, a in rows
    ]
    header = SimpleNamespace(stamp=stamp(start))
    return SimpleNamespace(header=header, joint_names=list(names), points=points)


class Bench:
    """The dispatcher's controller, listener and worker. Set its attributes to cause faults."""

    most_points = 10_000

    def __init__(self, arm, start, **settings):
        self.arm, self.time = arm, 100.0
        self.plant = SimulatedArm(arm.joint_names, start, self.time)
        self.reporting, self.obeying, self.reports_velocity, self.planning = True, True, True, True
        self.latency, self.clock_skew, self.distort = 0.0, 0.0, lambda q: q
        self.failure, self.finished, self.obstacle, self.cancellations = "", True, "", 0
        self.frozen_stamp = 0.0
        self.sent, self.reports, self.commands = [], [], []
        self._in_transit, self._jobs, self._steps = [], [], 0
        self.states = JointStates(arm.joint_names, 0.5)
        self.sensor = Sensor(self.states, arm)
        settings = MoveSettings(**{"speed_scale": 1.0, "warm_up_time": 0.0, **settings})
        self.pilot = Pilot(arm, self, self.sensor, lambda: self.time, settings)
        self.arbiter = Arbiter("motion_node#1", lambda claim: None, self.steady_time)
        self.arbiter.joints = arm.joint_names
        self.dispatcher = Dispatcher(
            self.pilot,
            self.arbiter,
            None,
            lambda *job: self._jobs.append(job),
            self,
            self.steady_time,
        )
        self.run(0.6)

    def steady_time(self):
        return self._steps * STEP

    def submit(self, name, target):
        self.dispatcher.submit(Request(name, target))

    def run(self, duration):
        for _ in range(round(duration / STEP)):
            self._step()

    def outcome(self, name):
        """Run until the request has ended and the arm is left alone, and return its last report."""
        for _ in range(20_000):
            ends = [
                r for r in self.reports if r[0] == name and r[1] not in ("planning", "executing")
            ]
            if ends and not self.pilot.moving:
                assert len(ends) == 1
                return f"{ends[0][1]}: {ends[0][2]}"
            self._step()
        raise AssertionError(f"'{name}' never ended: {self.reports}")

    def faults(self, slack=1.001):
        """The limits broken by what the controller made of the trajectories."""
        qd = np.diff(self.commands, axis=0) / STEP
        return limit_faults(self.arm, self.commands, qd, np.diff(qd, axis=0) / STEP, slack)

    def unavailable(self):
        return self.obstacle

    def encode(self, joint_names, knots):
        return trajectory(joint_names, *knots)

    def send(self, message, start):
        message.header.stamp = stamp(start)
        self.sent.append(message)
        self._in_transit.append((self.time + self.latency, message))
        self._deliver()

    def cancel(self):
        self.cancellations += 1

    def report(self, *report):
        self.reports.append(report)

    def show(self, *_):
        pass

    def _deliver(self):
        while self._in_transit and self._in_transit[0][0] <= self.time + 1e-9:
            message = self._in_transit.pop(0)[1]
            if self.obeying:
                self.plant.command_trajectory(message, self.time + self.clock_skew)

    def _step(self):
        self.time, self._steps = self.time + STEP, self._steps + 1
        plant = self.plant
        plant.advance(self.time + self.clock_skew)
        self._deliver()
        self.commands.append(plant.reference)
        if self.reporting:
            qd = plant.qd if self.reports_velocity else ()
            q, measured_at = self.distort(plant.q), self.frozen_stamp or plant.time
            self.states.update(self.time, plant.joints, q, qd, (), measured_at)
            self.sensor.note_message()
        while self._jobs and self.planning:
            job, done, failed = self._jobs.pop(0)
            try:
                result = job()
            except KinematicsError as error:
                failed(str(error))
            else:
                done(result)
        if self._steps % 5 == 0:
            self.dispatcher.tick()
        if self._steps % 50 == 0:
            self.arbiter.beat()
