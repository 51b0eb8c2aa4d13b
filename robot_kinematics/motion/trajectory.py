"""A timed joint motion, held in the form that a trajectory controller plays."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.spatial._arrays import checked_numbers


class Trajectory:
    """Joint positions in time: between knots, the quintic that matches q, qd and qdd at both.

    joint_trajectory_controller interpolates the same way, so `sample` gives what the arm is
    commanded once `knots()` has been sent.
    """

    def __init__(
        self,
        joint_names: Sequence[str],
        times: ArrayLike,
        q: ArrayLike,
        qd: ArrayLike,
        qdd: ArrayLike,
    ) -> None:
        self.joint_names = tuple(joint_names)
        times = checked_numbers(times, "times")
        if times.ndim != 1 or not times.size or times[0] != 0:
            raise InputError("times must be a list that starts at 0")
        if not (times[1:] > times[:-1]).all():
            raise InputError("times must increase strictly")
        shape = (len(times), len(self.joint_names))
        self._curve = Quintics(
            times, _rows(q, "q", shape), _rows(qd, "qd", shape), _rows(qdd, "qdd", shape)
        )

    @property
    def duration(self) -> float:
        """Seconds from start to end; 0 for a move that goes nowhere."""
        return float(self._curve.breaks[-1])

    @property
    def start(self) -> Array:
        """The joint positions at time 0."""
        return self._curve.value[0].copy()

    @property
    def end(self) -> Array:
        """The joint positions at `duration`."""
        return self._curve.value[-1].copy()

    def knots(self) -> tuple[Array, Array, Array, Array]:
        """Read-only (times, q, qd, qdd), the points of a JointTrajectory. The first time is 0.

        A planner's times are whole nanoseconds: convert them with `round(t * 1e9)`.
        """
        for array in self._curve.arrays():
            array.flags.writeable = False
        return self._curve.arrays()

    def sample(self, times: ArrayLike) -> tuple[Array, Array, Array]:
        """(q, qd, qdd) at one time or an array of times. Outside 0..duration the ends hold."""
        at = checked_numbers(times, "times")
        q, qd, qdd = self._curve.evaluate(at).reshape(3, *at.shape, len(self.joint_names))
        return q, qd, qdd

    def limit_excess(self, arm: Arm, tolerance: float = 1e-3) -> str | None:
        """The first position, velocity or acceleration limit that is broken, in words; or None.

        The extremes are those of the quintics, not of samples. Rates may be over by the share
        `tolerance`, and a joint that starts past a position limit may go no further past it.
        """
        check_joints(self, arm)
        slack = 1 + number(tolerance, "tolerance", 0.0)
        limits = np.array([arm.max_velocity, arm.max_acceleration])
        least, most = self._curve.ranges()
        past = np.maximum(
            np.minimum(arm.lower, self.start) - least, most - np.maximum(arm.upper, self.start)
        )
        broken = ~((past <= 1e-6).all(axis=1) & (self._curve.excess(limits) <= slack).all(axis=0))
        if not broken.any():
            return None
        piece = int(broken.argmax())
        times, *states = (array[piece : piece + 2] for array in self._curve.arrays())
        when = f"between {times[0]:.3f} and {times[1]:.3f} s"
        for joint, name in enumerate(self.joint_names):
            if past[piece, joint] > 1e-6:
                return f"joint '{name}' is {past[piece, joint]:.3g} past its position limit {when}"
            alone = Quintics(times, *(rows[:, [joint]] for rows in states))
            shares = alone.excess(limits[:, [joint]])[:, 0]
            for kind, share in zip(("velocity", "acceleration"), shares, strict=True):
                if share > slack:
                    return f"joint '{name}' is at {share:.1%} of its {kind} limit {when}"
        return f"the motion is not finite {when}"

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} of {len(self.joint_names)} joints: "
            f"{self.duration:.3f} s, {len(self._curve.breaks)} knots>"
        )


def check_joints(move: Trajectory, arm: Arm) -> None:
    check_arm(arm)
    if not isinstance(move, Trajectory):
        raise InputError(f"move must be a Trajectory, not {move!r:.60}")
    if move.joint_names != tuple(arm.joint_names):
        raise InputError(f"the trajectory's joints must be the arm's, in order: {arm.joint_names}")


def whole_nanoseconds(times: Array) -> Array:
    """Times as a ROS message holds them. Rounding them later would bend short pieces."""
    return np.rint(times * 1e9) / 1e9


def _rows(values: ArrayLike, name: str, shape: tuple[int, int]) -> Array:
    rows = checked_numbers(values, name)
    if rows.shape != shape or not rows.size:
        raise InputError(f"{name} must have shape {shape} (times, joints), not {rows.shape}")
    return rows
