"""Angles that are the same but for whole turns."""

import math

import numpy as np

from robot_kinematics._typing import Array, ArrayLike


def whole_turns(gap: Array, periodic: ArrayLike = True) -> Array:
    """What to take off each `periodic` item of `gap` to leave the short way round."""
    return math.tau * np.rint(gap / math.tau) * np.asarray(periodic)
