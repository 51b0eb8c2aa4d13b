"""Checks what a node sent to a controller: no NaN, no limit broken, no jump.

Each function returns the faults that it found, so a test asserts `== []`. Rows are in the arm's
joint order. None of this needs ROS.
"""

import numpy as np

from robot_kinematics.ros.sim.playback import Playback, State, rejection

# The share by which a sampled speed or acceleration may exceed its limit.
SLACK = 1.001


def limit_faults(arm, q=None, qd=None, qdd=None, slack=SLACK):
    bounds = (
        ("position", q, arm.lower - 1e-9, arm.upper + 1e-9),
        ("velocity", qd, -arm.max_velocity * slack, arm.max_velocity * slack),
        ("acceleration", qdd, -arm.max_acceleration * slack, arm.max_acceleration * slack),
    )
    faults = []
    for kind, values, low, high in bounds:
        rows = np.reshape([] if values is None else values, (-1, arm.dof))
        for row, joint in np.argwhere(~(np.isfinite(rows) & (low <= rows) & (rows <= high)))[:3]:
            faults.append(f"{kind} {rows[row, joint]:.6g} of {arm.joint_names[joint]} at {row}")
    return faults


def position_faults(arm, positions, period, start=None, slack=SLACK):
    """For positions one `period` apart, from rest at `start` if that is given."""
    q = np.reshape(positions, (-1, arm.dof))
    q = q if start is None else np.vstack([start, start, q])
    qd = np.diff(q, axis=0) / period
    return limit_faults(arm, q, qd, np.diff(qd, axis=0) / period, slack)


def velocity_faults(arm, velocities, period, slack=SLACK):
    """For velocities one `period` apart, from rest."""
    qd = np.vstack([np.zeros(arm.dof), np.reshape(velocities, (-1, arm.dof))])
    return limit_faults(arm, None, qd, np.diff(qd, axis=0) / period, slack)


def trajectory_faults(arm, timed_messages, start=None, tolerance=1e-4, step=0.002):
    """For (time sent, JointTrajectory) pairs, played one after the other as the controller would.

    The arm is at rest at `start`, or else at the first point. Where one trajectory replaces
    another, position and velocity may differ by `tolerance` and by a hundred times that.
    """
    faults, playing, began = [], None, 0.0
    for index, (sent, message) in enumerate(timed_messages):
        if reason := rejection(message, arm.joint_names, sent):
            faults.append(f"trajectory {index} is rejected: {reason}")
            continue
        order = [message.joint_names.index(name) for name in arm.joint_names]
        first = np.array(message.points[0].positions)[order]
        zero = np.zeros(arm.dof)
        before = State(np.array(first if start is None else start), zero, zero)
        before = State(*playing.sample(sent - began)) if playing else before
        playing, began = Playback(message, arm.joint_names, sent, before), sent
        q, qd, _ = playing.sample(0.0)
        found = []
        if not (np.abs(q - before.q).max() <= tolerance):
            found.append(f"position jumps by {np.abs(q - before.q).max():.3g}")
        if not (np.abs(qd - before.qd).max() <= 100 * tolerance):
            found.append(f"velocity jumps by {np.abs(qd - before.qd).max():.3g}")
        replaced = timed_messages[index + 1][0] if index + 1 < len(timed_messages) else np.inf
        times = np.arange(0, min(playing.duration, replaced - sent) + step, step)
        samples = np.array([playing.sample(time) for time in times])
        found += limit_faults(arm, *np.moveaxis(samples, 1, 0))
        faults += [f"trajectory {index}: {fault}" for fault in found]
    return faults
