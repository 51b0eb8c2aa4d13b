"""Small robots with inertias: the textbook's two-link arm, and one with every awkward feature."""

from functools import cache

import numpy as np

import robot_kinematics as rk
from support.robots import home

TWO_LINK = {"masses": (3.0, 2.0), "lengths": (0.7, 0.4)}

# name, kind, parent, child, and the joint that it mimics.
_AWKWARD_JOINTS = [
    ("mount", "fixed", "world", "base", None),
    ("waist", "revolute", "base", "turret", None),
    ("reach", "prismatic", "turret", "boom", None),
    ("elbow", "continuous", "boom", "forearm", None),
    ("bracket", "fixed", "forearm", "plate", None),
    ("coupled", "revolute", "plate", "wrist", "waist"),
    ("roll", "revolute", "wrist", "hand", None),
    ("flange", "fixed", "hand", "tool", None),
    ("finger", "prismatic", "hand", "left_finger", None),
    ("other_finger", "prismatic", "hand", "right_finger", "finger"),
    ("balancer", "revolute", "turret", "weight", "elbow"),
    ("piston", "prismatic", "weight", "rod", "elbow"),
    ("idler", "revolute", "base", "wheel", "roll"),
]


def _text(numbers):
    return " ".join(repr(float(each)) for each in numbers)


def _link(name, mass, center, moments=(0, 0, 0), rpy=(0, 0, 0)):
    return (
        f'<link name="{name}"><inertial><origin xyz="{_text(center)}" rpy="{_text(rpy)}"/>'
        f'<mass value="{mass}"/><inertia ixx="{moments[0]}" iyy="{moments[1]}" izz="{moments[2]}" '
        'ixy="0" ixz="0" iyz="0"/></inertial></link>'
    )


def _joint(name, kind, parent, child, xyz, axis, rpy=(0, 0, 0), leader=None):
    mimic = f'<mimic joint="{leader}" multiplier="-0.7" offset="0.1"/>' if leader else ""
    return (
        f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>'
        f'<origin xyz="{_text(xyz)}" rpy="{_text(rpy)}"/><axis xyz="{_text(axis)}"/>'
        f'<limit lower="-3" upper="3" velocity="2" effort="500"/>{mimic}</joint>'
    )


def two_link_urdf():
    """Duysinx and Géradin's section 3.4.2: point masses, and angles from the downward vertical."""
    (m1, m2), (l1, l2) = TWO_LINK.values()
    return (
        '<robot name="two_link"><link name="base"/><link name="tip"/>'
        + _link("upper", m1, (0, 0, -l1))
        + _link("lower", m2, (0, 0, -l2))
        + _joint("shoulder", "revolute", "base", "upper", (0, 0, 0), (0, 1, 0))
        + _joint("elbow", "revolute", "upper", "lower", (0, 0, -l1), (0, 1, 0))
        + _joint("end", "fixed", "lower", "tip", (0, 0, -l2), (0, 1, 0))
        + "</robot>"
    )


@cache
def awkward_urdf(seed=0):
    """A tilted mount, skew axes, a slide, fingers, and mimic joints on the chain and off it."""
    random = np.random.default_rng(seed)
    parts = ['<link name="world"/>']
    for name, kind, parent, child, leader in _AWKWARD_JOINTS:
        xyz, center, axis, rpy, principal = random.uniform(-0.5, 0.5, (5, 3))
        mass, moments = random.uniform(0.5, 3), random.uniform(0.02, 0.04, 3)
        parts.append(_link(child, mass, center, moments, 4 * principal))
        axis /= np.linalg.norm(axis)
        parts.append(_joint(name, kind, parent, child, xyz, axis, 4 * rpy, leader))
    return f'<robot name="awkward">{"".join(parts)}</robot>'


# Chains of the awkward robot, as arguments of `load_arm`.
AWKWARD_CHAINS = {
    "forward": {"base": "base", "tip": "tool"},
    "offsets": {
        "base": "base",
        "tip": "tool",
        "tool": rk.pose((0.1, 0.2, -0.1), rpy=(0.3, 1, 2)),
        "base_offset": rk.pose((1, 2, 3), rpy=(2, -0.5, 1)),
    },
    "reversed": {"base": "tool", "tip": "world"},
    "across": {"base": "rod", "tip": "right_finger"},
}


@cache
def awkward_arm(chain="forward"):
    return rk.load_arm(awkward_urdf(), **AWKWARD_CHAINS[chain])


def random_state(arm, seed=0):
    """q, qd and qdd."""
    return np.random.default_rng(seed).uniform(-1.5, 1.5, (3, arm.dof))


def sway(arm, amplitude=0.2, frequency=3.0):
    """A smooth motion from rest at `home(arm)`, as a function of time to q, qd and qdd."""
    start = home(arm)
    size = amplitude * np.cos(np.arange(arm.dof)) * np.where(arm.chain.prismatic, 0.1, 1.0)

    def state(time):
        sine, cosine = np.sin(frequency * time), np.cos(frequency * time)
        return start + size * (1 - cosine), size * frequency * sine, size * frequency**2 * cosine

    return state
