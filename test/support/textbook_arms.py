"""The textbooks' arms in the books' own frames, with their closed forms."""

from functools import cache

import numpy as np

import robot_kinematics as rk
from robot_kinematics.description.robot import Joint, Link, Robot

D3 = RL4 = 0.45
A2, D2, D4, D6 = 0.432, 0.1495, 0.432, 0.0565


@cache
def rx90():
    """Khalil and Dombre, table 3.1."""
    return rk.load_arm("rx90", "base", "link_6")


@cache
def puma560():
    """Duysinx and Géradin, table 5.1."""
    return rk.load_arm("puma560", "base", "tool0")


@cache
def two_link(first=1.0, second=0.6):
    return revolute_arm([(0, 0, 0), (0, first, 0)], second)


@cache
def cuspidal_shoulder():
    """Khalil and Dombre, figure 5.10."""
    return revolute_arm([(0, 0, 0), (-np.pi / 2, 1, 1), (np.pi / 2, 2, 0)], 1.5)


def revolute_arm(rows, last_length):
    """Freely turning joints from Khalil's (alpha, d, r), then a link along x."""
    origins = [rk.pose(rpy=(alpha, 0, 0)) @ rk.pose((d, 0, r)) for alpha, d, r in rows]
    links = [f"link{number}" for number in range(len(rows) + 1)]
    joints = {
        f"joint{i + 1}": Joint(f"joint{i + 1}", "continuous", links[i], links[i + 1], origin)
        for i, origin in enumerate(origins)
    }
    robot = Robot("arm", links[0], {name: Link(name) for name in links}, joints)
    return rk.load_arm(robot, links[0], links[-1], tool=(last_length, 0, 0))


def rx90_factors(q):
    """The factors of the Jacobian's determinant (example 5.4), by the singularity of each."""
    _, q2, q3, _, q5, _ = np.transpose(q)
    return {
        "shoulder": np.sin(q2 + q3) * RL4 - np.cos(q2) * D3,
        "elbow": np.cos(q3),
        "wrist": np.sin(q5),
    }


def rx90_determinant(q):
    return -D3 * RL4 * np.prod(list(rx90_factors(q).values()), axis=0)
