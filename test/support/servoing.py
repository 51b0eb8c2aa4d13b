"""Runs a Servo against a simulated arm, and checks what it commanded."""

from collections import deque

import numpy as np
from scipy.spatial.transform import Rotation

import robot_kinematics as rk


class Plant:
    """A position-controlled arm that is late, lags, sags and reports noise."""

    def __init__(self, q, period, lag=0.0, delay=0.0, sag=0.0, noise=0.0):
        self.q = np.array(q, dtype=float)
        self._gain, self._sag, self._noise = period / (period + lag), sag, noise
        self._pending = deque([self.q] * round(delay / period))
        self._random = np.random.default_rng(0)

    def measure(self):
        return self.q + self._random.normal(0, self._noise, len(self.q)) if self._noise else self.q

    def apply(self, command):
        self._pending.append(command.q)
        self.q = self.q + self._gain * (self._pending.popleft() - self._sag - self.q)


class Run:
    """One servo from rest, with every command that it has given."""

    def __init__(self, arm, q, period=0.002, plant=None, **settings):
        self.arm, self.period, self.start = arm, period, np.array(q, dtype=float)
        self.servo = rk.Servo(arm, period, **settings)
        self.servo.reset(q)
        self.plant = None if plant is None else Plant(q, period, **plant)
        self.commands = []

    def twist(self, twist, seconds, **options):
        return self._repeat(self.servo.follow_twist, twist, seconds, options)

    def pose(self, pose, seconds, **options):
        return self._repeat(self.servo.follow_pose, pose, seconds, options)

    def stop(self):
        for _ in range(round(10 / self.period)):
            if self.twist(np.zeros(6), self.period).last.at_rest:
                return self
        raise AssertionError("the arm did not come to rest")

    def _repeat(self, follow, target, seconds, options):
        plant = self.plant
        for k in range(round(seconds / self.period)):
            value = target(k * self.period) if callable(target) else target
            self.commands.append(follow(value, plant and plant.measure(), **options))
            if plant:
                plant.apply(self.commands[-1])
        return self

    @property
    def last(self):
        return self.commands[-1]

    @property
    def q(self):
        return np.array([self.start, *(command.q for command in self.commands)])

    @property
    def qd(self):
        return np.array([0 * self.start, *(command.qd for command in self.commands)])

    @property
    def statuses(self):
        return {command.status for command in self.commands}

    @property
    def points(self):
        return self.arm.fk(self.q)[:, :3, 3]

    @property
    def speeds(self):
        return np.linalg.norm(np.diff(self.points, axis=0), axis=1) / self.period

    def travel(self, direction):
        return (self.points[-1] - self.points[0]) @ direction / np.linalg.norm(direction)

    def off_line(self, direction):
        """The tool point's largest distance from the line through its start."""
        across = np.cross(self.points - self.points[0], direction / np.linalg.norm(direction))
        return np.linalg.norm(across, axis=1).max()

    def turns(self):
        """The rotation vector from the start to each pose, in base axes."""
        rotations = self.arm.fk(self.q)[:, :3, :3]
        return Rotation.from_matrix(rotations @ rotations[0].T).as_rotvec()

    def tilt(self):
        return np.linalg.norm(self.turns(), axis=1).max()

    def check_limits(self):
        """By differences of the positions, which is all that a position controller sees."""
        arm, q = self.arm, self.q
        velocity = np.diff(q, axis=0, prepend=q[:1]) / self.period
        assert (q >= np.minimum(arm.lower, q[0])).all()
        assert (q <= np.maximum(arm.upper, q[0])).all()
        assert (np.abs(velocity) <= arm.max_velocity).all()
        assert (np.abs(np.diff(velocity, axis=0)) <= arm.max_acceleration * self.period).all()
        np.testing.assert_allclose(self.qd, velocity, rtol=0, atol=1e-9)
        return self


def linear(x, y, z):
    return np.array([x, y, z, 0.0, 0.0, 0.0])


def angular(x, y, z):
    return np.array([0.0, 0.0, 0.0, x, y, z])


def limited_arm(name, **joints):
    """A bundled arm with some limits replaced, as in joint_limits.yaml."""
    return rk.load_arm(name, limits={"joint_limits": joints})


def roomy_posture(arm):
    """Well inside the limits and far from singular."""
    lower, upper = np.maximum(arm.lower, -np.pi), np.minimum(arm.upper, np.pi)
    lower, upper = np.where(lower < upper, [lower, upper], [arm.lower, arm.upper])
    postures = lower + (upper - lower) * np.random.default_rng(0).uniform(0.2, 0.8, (300, arm.dof))
    jacobians = arm.jacobian(postures)
    jacobians[:, :3] /= arm.chain.length
    if arm.dof < 6:
        jacobians = jacobians[:, :3]
    return postures[np.linalg.svd(jacobians, compute_uv=False)[:, -1].argmax()]
