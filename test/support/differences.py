"""Finite differences, against which the analytic derivatives are checked."""

import numpy as np


def derivative(function, step=1e-3):
    """The slope of `function` at zero, by a central difference of fourth order."""
    near, far = function(step) - function(-step), function(2 * step) - function(-2 * step)
    return (8 * near - far) / (12 * step)


def gradient(function, q, step=1e-3):
    """Item k is the derivative of `function` along joint k."""
    axes = np.eye(len(q))
    return np.array(
        [derivative(lambda t, axis=axis: function(q + t * axis), step) for axis in axes]
    )


def twist_of(pose_at):
    """The twist, at time zero, of the frame whose pose is `pose_at(t)`."""
    rate = derivative(pose_at)
    spin = rate[:3, :3] @ pose_at(0.0)[:3, :3].T
    return np.array([*rate[:3, 3], spin[2, 1], spin[0, 2], spin[1, 0]])
