"""Arms made from Denavit-Hartenberg rows, and random ones of each geometric family."""

import numpy as np

import robot_kinematics as rk
from robot_kinematics.description.robot import Joint, JointLimits, Link, Robot


def dh_arm(rows, tool=None, rng=None, limits=None):
    """From modified DH rows: ("R" or "P", alpha in degrees, a, d), and perhaps theta.

    With `rng`, the same geometry is written in random link frames, on a random base.
    """
    joints, previous = {}, np.eye(4)
    for i, (kind, alpha, a, d, *theta) in enumerate(rows):
        frame = np.eye(4) if rng is None else random_pose(rng)
        if rng is not None:  # a URDF's joint frame lies on its axis
            frame[:2, 3] = 0
        step = rk.pose((a, 0, 0), rpy=(np.radians(alpha), 0, 0))
        step = step @ rk.pose((0, 0, d), rpy=(0, 0, sum(theta)))
        bounds = (limits or {}).get(i, (-1, 1) if kind == "P" else (-np.pi, np.pi))
        joints[f"j{i + 1}"] = Joint(
            f"j{i + 1}",
            "prismatic" if kind == "P" else "revolute",
            f"l{i}",
            f"l{i + 1}",
            np.linalg.inv(previous) @ step @ frame,
            frame[2, :3].copy(),
            JointLimits(*bounds),
        )
        previous = frame
    links = {f"l{i}": Link(f"l{i}") for i in range(len(rows) + 1)}
    return rk.load_arm(
        Robot("made", "l0", links, joints),
        "l0",
        f"l{len(rows)}",
        tool=np.linalg.inv(previous) @ (np.eye(4) if tool is None else tool),
        base_offset=None if rng is None else random_pose(rng),
    )


def random_pose(rng):
    return rk.pose(rng.uniform(-0.2, 0.2, 3), rpy=rng.uniform(-np.pi, np.pi, 3))


def skew_rows(rng, kinds):
    """No two axes meet or are parallel."""
    return [
        [kind, rng.choice((-1, 1)) * rng.uniform(25, 155), *rng.uniform(0.1, 0.5, 3) * (1, 1, 5)]
        for kind in kinds
    ]


def square_rows(rng, kinds):
    """Mostly right angles and zero offsets, as real arms have."""
    return [
        [kind, rng.choice((0, 90, -90, 90, 60)), *(rng.choice((0, 0, 0.2, 0.35, 0.5), 2))]
        for kind in kinds
    ]


def make_meet(rows, first):
    """Makes three axes, from index `first` on, pass through one point."""
    rows[first + 1][2:4] = 0, 0
    rows[first + 2][2] = 0
    return rows


def make_planar(rows, first):
    """Makes three joints, of which at most one slides, move in one plane."""
    for i in (first + 1, first + 2):
        del rows[i][4:]
        rows[i][1] = 0 if rows[i][0] == rows[i - 1][0] == "R" else 90 if rows[i][0] == "P" else -90
    return rows


def is_regular(arm, rng):
    """Whether the joints are independent, as they are on any arm that someone would build."""
    jacobians = arm.jacobian(rng.uniform(-1, 1, (5, arm.dof)))
    return np.linalg.svd(jacobians, compute_uv=False)[:, -1].max() > 1e-3
