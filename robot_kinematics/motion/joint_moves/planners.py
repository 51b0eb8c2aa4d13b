"""Jerk-limited moves to a joint goal, and stops, from any state of motion."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion.inputs import MIN_SCALE, moderate_vector, within_limits
from robot_kinematics.motion.joint_moves._profile import duration_of, move_phases
from robot_kinematics.motion.joint_moves.braking import JointState
from robot_kinematics.motion.joint_moves.phases import Phases, join_phases
from robot_kinematics.motion.trajectory import Trajectory

# A straight line in joint space is preferred while it takes at most this much longer.
_STRAIGHT_ALLOWANCE = 1.01
# In a briefer move, the rounding of the positions would show as jerk.
_SHORTEST_MOVE = 2e-3
# Noise in a measured state may carry a joint that rests on its limit this far past it.
_OVERSHOOT_NOISE = 1e-6


def plan_joint(
    arm: Arm,
    q_start: ArrayLike,
    q_goal: ArrayLike,
    *,
    speed_scale: float = 1.0,
    qd_start: ArrayLike | None = None,
    qdd_start: ArrayLike | None = None,
) -> Trajectory:
    """The quickest jerk-limited move to rest at `q_goal`, with the joints arriving together.

    `speed_scale` s, above 0 and at most 1, multiplies the limits on velocity by s, acceleration
    by s² and jerk by s³: the same move, played at s times the speed. With `qd_start` and
    `qdd_start` the move continues one in progress, with no step in either.
    """
    check_arm(arm)
    scale = number(speed_scale, "speed_scale", MIN_SCALE, 1.0)
    q_start = moderate_vector(q_start, arm.dof, "q_start")
    start = (q_start, _rate(arm, qd_start, "qd_start"), _rate(arm, qdd_start, "qdd_start"))
    goal = moderate_vector(q_goal, arm.dof, "q_goal")
    goal = within_limits(goal, "q_goal", arm.joint_names, arm.lower, arm.upper)
    joints = _joints(arm, start)
    distances = (goal - start[0]).tolist()
    moves = [_Move(*pair, scale) for pair in zip(joints, distances, strict=True)]
    duration = max(move.least_duration for move in moves)
    phases = None
    if duration > 0 and not any(joint.moving for joint in joints):
        if duration > _SHORTEST_MOVE:
            phases = _straight_line(moves, _STRAIGHT_ALLOWANCE * duration)
        duration = max(duration, _SHORTEST_MOVE)
    phases = phases or [move.lasting(duration) for move in moves]
    return join_phases(arm.joint_names, start, phases, goal)


def plan_stop(arm: Arm, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike | None = None) -> Trajectory:
    """The quickest jerk-limited stop from a state of motion. No finite state is refused.

    The joints stop together, so that the tool keeps close to its direction of travel.
    """
    check_arm(arm)
    start = (moderate_vector(q, arm.dof, "q"), _rate(arm, qd, "qd"), _rate(arm, qdd, "qdd"))
    joints = _joints(arm, start)
    brakes = [joint.gentlest_safe_brake(1.0) for joint in joints]
    duration = max(map(duration_of, map(JointState.stop, joints, brakes)))
    phases = [joint.stop_in(duration, brake) for joint, brake in zip(joints, brakes, strict=True)]
    return join_phases(arm.joint_names, start, phases)


class _Move:
    """One joint's ways to its goal."""

    def __init__(self, joint: JointState, distance: float, scale: float) -> None:
        self.joint, self.distance, self.limits = joint, distance, joint.limits(scale)
        self.brake = joint.gentlest_safe_brake(scale)
        inside = joint.lower <= joint.position <= joint.upper
        if joint.moving and inside and joint.overshoot(self.brake) > _OVERSHOOT_NOISE:
            raise InputError(
                f"joint '{joint.name}', at {joint.position:.6g} with velocity "
                f"{joint.velocity:.6g}, cannot stop before its position limit"
            )
        self.quickest = self._cruising(0.0)
        self.least_duration = duration_of(self.quickest)

    def _cruising(self, duration: float) -> Phases:
        state = (self.joint.velocity, self.joint.acceleration)
        return move_phases(self.distance, *state, self.brake, self.limits, duration)

    def lasting(self, duration: float) -> Phases:
        if self.joint.moving:
            return self._cruising(duration)
        stretch = duration / self.least_duration if self.least_duration else 1.0
        return [(span * stretch, jerk / stretch**3) for span, jerk in self.quickest]


def _straight_line(moves: list[_Move], longest: float) -> list[Phases] | None:
    """One profile shared by all joints, if it lasts no longer than `longest`."""
    length = max(abs(move.distance) for move in moves)
    shares = [move.distance / length for move in moves]
    velocity, acceleration, jerk = (
        min(
            move.limits[order] / abs(share)
            for move, share in zip(moves, shares, strict=True)
            if share
        )
        for order in range(3)
    )
    phases = move_phases(length, 0.0, 0.0, (acceleration, jerk), (velocity, acceleration, jerk))
    if duration_of(phases) > longest:
        return None
    return [[(span, share * jerk) for span, jerk in phases] for share in shares]


def _rate(arm: Arm, value: ArrayLike | None, name: str) -> Array:
    return np.zeros(arm.dof) if value is None else moderate_vector(value, arm.dof, name)


def _joints(arm: Arm, state: tuple[Array, Array, Array]) -> list[JointState]:
    limits = (arm.lower, arm.upper, arm.max_velocity, arm.max_acceleration, arm.max_jerk)
    rows = np.transpose([*state, *limits]).tolist()
    return [JointState(name, *row) for name, row in zip(arm.joint_names, rows, strict=True)]
