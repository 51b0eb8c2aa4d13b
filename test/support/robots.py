"""The arms that tests run on, and configurations of them."""

import json
import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import robot_kinematics as rk

ROOT = Path(__file__).resolve().parents[2]
REAL_ROBOTS = ROOT.parent / "shared" / "robots"
BUNDLED = ["rx90", "puma560", "scara", "ur5e", "panda"]

_index = REAL_ROBOTS / "index.json"
_entries = json.loads(_index.read_text()) if _index.is_file() else []
# By file name without its extension: file, base, tip, dof, joints, kind.
INDEX = {Path(entry["file"]).stem: entry for entry in _entries}


def real_names(condition=lambda entry: True):
    """Names to parametrize over; where the makers' descriptions are absent, one that skips."""
    return [name for name, entry in INDEX.items() if condition(entry)] or ["absent"]


def real_file(name):
    """The path of a maker's file, such as "ur5e.urdf"."""
    if not INDEX:
        pytest.skip("the makers' descriptions are not in ../shared/robots")
    return REAL_ROBOTS / name


@cache
def real_arm(name):
    return rk.load_arm(real_file(f"{name}.urdf"), INDEX[name]["base"], INDEX[name]["tip"])


@cache
def bundled_arm(name):
    return rk.load_arm(name)


def limited(name, **ranges):
    """A bundled arm with these joints held between (lower, upper)."""
    limits = {
        joint: {"has_position_limits": True, "min_position": low, "max_position": high}
        for joint, (low, high) in ranges.items()
    }
    return rk.load_arm(name, limits={"joint_limits": limits})


def home(arm):
    """A bundled arm's well-conditioned initial posture, with the tool down."""
    return np.array([arm.robot.initial_positions[name] for name in arm.joint_names])


def sample_size(quick, full):
    """`full` under `make test-full`."""
    return full if os.environ.get("FULL_TESTS") else quick


def random_configurations(arm, count, seed=0):
    """(count, n), uniform inside the limits; an unbounded joint within one turn."""
    lower = np.where(np.isfinite(arm.lower), arm.lower, -np.pi)
    upper = np.where(np.isfinite(arm.upper), arm.upper, np.pi)
    return np.random.default_rng(seed).uniform(lower, upper, (count, len(lower)))
