"""The quickest way along a joint path, checked on the very quintics that will be played."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array, Indices
from robot_kinematics.arm import Arm
from robot_kinematics.errors import KinematicsError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.inputs import LIMIT_ROUNDING, check_duration
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.timing import _caps
from robot_kinematics.motion.timing._grid import Grid
from robot_kinematics.motion.timing._playback import play, travel_time
from robot_kinematics.motion.timing._reachability import fastest_phases
from robot_kinematics.motion.timing.torque import torque_excess, torque_limits, torque_terms

# The timing aims this far under each joint limit, which absorbs the interpolation.
_HEADROOM = 1 - 1.5e-3
_TOOL_SPEED_SLACK = 1 + 2e-4
FEWEST_INTERVALS = 40
_MOST_ROUNDS = 60
_GRAZING = 1e-3
_SHARP_WINDOW = 1e-4
_LONGEST_WINDOW = 2.0


def time_path(arm: Arm, path: Quintics, options: Options, pace: float = math.inf) -> Quintics:
    """The joints against time, from rest to rest. `pace` is a rough bound on ds/dt.

    Wherever the result is over a limit between the grid's points, that place is slowed and the
    path timed again. So no timing is returned that has not passed the check.
    """
    timing = _Timing(arm, path, options, pace)
    for attempt in range(_MOST_ROUNDS):
        options.poll()
        motion, reach = timing.fastest()
        too_fast, too_hard = timing.excess(motion)
        if max(too_fast.max(), too_hard.max()) <= 1:
            return motion
        del motion
        timing.slow_down(reach, too_fast, too_hard, attempt)
    raise KinematicsError("no timing of the path was found that holds the limits")


def joint_limits(arm: Arm, options: Options) -> Array:
    """Rows of velocity and acceleration limits and, for a smooth timing, jerk limits."""
    rows = [
        options.speed_scale * arm.max_velocity,
        options.acceleration_scale * arm.max_acceleration,
    ]
    if options.smooth:
        rows.append(options.acceleration_scale**1.5 * arm.max_jerk)
    return np.array(rows)


def _overshoot(least: Array, most: Array, lower: Array, upper: Array) -> Array:
    return np.maximum(lower - least, most - upper)


class _Timing:
    """The limits on x = (ds/dt)² and u = d²s/dt² along a grid, as they are tightened."""

    def __init__(self, arm: Arm, path: Quintics, options: Options, pace: float) -> None:
        self.arm, self.options = arm, options
        self.limits = joint_limits(arm, options)
        self.torques = torque_limits(arm, options.torque_limits)
        velocity, acceleration, *jerk = _HEADROOM * self.limits
        fewest = FEWEST_INTERVALS * (1 if self.torques is None else 10)
        self.grid = grid = Grid(path, velocity, acceleration, pace, fewest)
        self.box = np.minimum(arm.lower, path.value[0]), np.maximum(arm.upper, path.value[0])
        self.grazes = _overshoot(grid.states[0], grid.states[0], *self.box).max() > -_GRAZING
        self.tool = (arm.chain.kernel, options.speed, options.angular_speed)
        paces = _caps.paces(grid, velocity)
        if options.bounds_tool:
            paces = np.maximum(paces, _caps.tool_paces(grid, *self.tool))
        self.window = 0.0
        if options.smooth:
            rise = 1.1 * float((acceleration / jerk[0]).max())
            self.window = min(max(rise, 10 * _SHARP_WINDOW), _LONGEST_WINDOW / options.speed_scale)
            acceleration = np.minimum(acceleration, jerk[0] * self.window)
            paces = np.maximum(paces, _caps.curvature_paces(grid, acceleration, jerk[0]))
        self.caps = _caps.node_caps(grid, paces, self.window)
        self.shares = np.ones(grid.count)
        self.terms = self._terms(acceleration)

    def _terms(self, acceleration: Array) -> tuple[Array, Array, Array | None, Array]:
        """a, b, c and the limit of each |a u + b x + c|."""
        _, first, second = self.grid.states
        if self.torques is None:
            return first, second, None, acceleration
        a, b, c = torque_terms(self.arm, self.grid, self.torques)
        limits = np.concatenate([acceleration, _HEADROOM * self.torques])
        return np.hstack([first, a]), np.hstack([second, b]), np.hstack([0 * first, c]), limits

    def fastest(self) -> tuple[Quintics, Indices]:
        phases = fastest_phases(self.grid, self.caps, *self.terms, self.shares)
        duration = travel_time(phases)
        check_duration(duration)
        # On a late, short piece the rounding of the time itself would show in the acceleration.
        window = max(self.window, _SHARP_WINDOW * max(1.0, math.sqrt(duration) / 10))
        gap = max(min(window / 10, 1e-3), window / 100)
        times, states, reach = play(
            self.grid, phases, self.limits[1], window, gap, not self.options.smooth
        )
        return Quintics(times, *states), reach

    def excess(self, motion: Quintics) -> tuple[Array, Array]:
        """On each piece, the factor by which a speed, and an acceleration or its like, is over."""
        excess = motion.excess(self.limits)
        too_fast, too_hard = excess[0], excess[1:].max(axis=0)
        if self.options.bounds_tool:
            too_fast = np.maximum(
                too_fast, _caps.tool_shares(motion, *self.tool) / _TOOL_SPEED_SLACK
            )
        if self.torques is not None:
            too_hard = np.maximum(too_hard, torque_excess(self.arm, motion, self.torques))
        if self.grazes:
            # Where the path touches a position limit, a slower pass is interpolated more exactly.
            least, most = motion.ranges()
            past = _overshoot(least, most, *self.box).max(axis=1) > LIMIT_ROUNDING
            too_fast, too_hard = too_fast + 0.25 * past, too_hard + 0.5 * past
        return too_fast, too_hard

    def slow_down(self, reach: Indices, too_fast: Array, too_hard: Array, attempt: int) -> None:
        margin = 1 + min(5e-4 * 2**attempt, 0.2)
        slower = self._per_interval(reach, too_fast, margin) ** 2
        gentler = self._per_interval(reach, too_hard, margin)
        if attempt >= 6:
            slower = np.maximum(slower, gentler)
        self.shares /= gentler
        self.caps /= np.maximum(np.append(slower, 1.0), np.append(1.0, slower))

    def _per_interval(self, reach: Indices, excess: Array, margin: float) -> Array:
        """The worst excess among the pieces that each interval has a part in."""
        pieces = np.flatnonzero(excess > 1)
        first = reach[pieces, 0]
        counts = reach[pieces + 1, 1] - first + 1
        intervals = np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)
        factors = np.ones(self.grid.count)
        np.maximum.at(factors, intervals, np.repeat(np.minimum(excess[pieces], 4) * margin, counts))
        return factors
