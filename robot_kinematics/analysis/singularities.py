"""Which singularity is near: the shoulder's, the elbow's or the wrist's.

Near a singularity the manipulability w grows in proportion to the distance from it, so
1/‖∇log w‖ estimates that distance, and the joints that carry the gradient are those that lead
away. On the RX-90, w = |cos q3| · |sin q5| · |f(q2, q3)|: the elbow's factor depends on the elbow
alone, the wrist's on a later joint, and the shoulder's on an earlier one too. The same test
names the singularities of arms that have no such closed form.
"""

from __future__ import annotations

import numbers
from weakref import WeakKeyDictionary

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.configurations import sample_configurations
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.task_space import TaskSpace, task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError

NAMES = ("shoulder", "elbow", "wrist")
NEAR = 0.1
_NUDGE = 1e-4
_STEP = 1e-7
# The shoulder's factor depends on the elbow joint as well, so it wins with a smaller share.
_SHOULDER_WEIGHT = 1.6


def near_singularity(
    arm: Arm, q: ArrayLike, within: float = NEAR, task: str | None = None
) -> str | None:
    """The name of the singularity within `within` radians of `q`, or None if there is none.

    The names are "shoulder", "elbow" and "wrist". Where several are near, the nearest is given;
    `within=math.inf` always gives a name.
    """
    if not (isinstance(within, numbers.Real) and within >= 0):
        raise InputError(f"within must be an angle of zero or more, not {within!r}")
    distance, kind = nearest_singularity(arm, task_space(arm, task), as_configurations(arm, q, 1))
    return NAMES[int(kind)] if distance <= within else None


def nearest_singularity(arm: Arm, space: TaskSpace, q: Array) -> tuple[Array, np.ndarray]:
    """The distance in radians and the index in NAMES, for one configuration or a stack."""
    offsets, weights = _probes(arm, space)
    jacobians = space.scaled_jacobian(q[..., None, :] + offsets)
    here = jacobians[..., 0, :, :]
    inverse = space.pseudoinverse(here)
    # ∂log w/∂qi = trace(J⁺ · ∂J/∂qi)
    changes = jacobians[..., 1:, :, :] - here[..., None, :, :]
    slopes = np.abs(np.einsum("...jr,...irj->...i", inverse, changes)) / _STEP
    # Where w has a valley just above zero its slope vanishes, but the inverse is still huge.
    steepness = np.maximum(
        np.sqrt((slopes * slopes).sum(axis=-1)), 0.02 * np.abs(inverse).max(axis=(-2, -1))
    )
    return 1 / steepness, (slopes[..., None, :] * weights).max(axis=-1).argmax(axis=-1)


_known: WeakKeyDictionary[TaskSpace, tuple[Array, Array]] = WeakKeyDictionary()


def _probes(arm: Arm, space: TaskSpace) -> tuple[Array, Array]:
    """The offsets from q at which to take Jacobians, and each joint's weight for each name."""
    if space not in _known:
        joints = np.arange(len(space.slides))
        # The gradient is undefined on a singularity, so take it a hair away, in no special
        # direction.
        nudge = _NUDGE * np.cos(1.0 + 2.4 * joints)
        steps = np.vstack([np.zeros(len(joints)), _STEP * np.eye(len(joints))])
        first_elbow, first_wrist = _elbow_and_wrist(arm, space)
        kinds = (joints >= first_elbow).astype(int) + (joints >= first_wrist)
        weights = (kinds == np.arange(3)[:, None]) * np.array([[_SHOULDER_WEIGHT], [1.0], [1.0]])
        _known[space] = (nudge + steps) * space.joint_units, weights
    return _known[space]


def _elbow_and_wrist(arm: Arm, space: TaskSpace) -> tuple[int, int]:
    """The index at which the elbow starts and that at which the wrist starts.

    The elbow is the revolute joint whose axis can be farthest from both the first axis and the
    last. An arm without one, such as a gantry, has only a shoulder and a wrist.
    """
    joints = len(space.slides)
    jacobians = arm.jacobian(sample_configurations(arm, 64, np.random.default_rng(0)))
    turning = np.flatnonzero(~space.slides)
    axes = [(jacobians[:, 3:, joint], jacobians[:, :3, joint]) for joint in turning]
    spans = [
        min(
            _farthest_apart(axis, axes[0]),
            np.linalg.norm(axis[1], axis=1).max()
            if len(axes) < 3 or (len(axes) == 3 and space.task == "position")
            else _farthest_apart(axis, axes[-1]),
        )
        for axis in axes
    ]
    if max(spans, default=0.0) > 0.1 * space.length:
        elbow = int(turning[np.argmax(spans)])
        return elbow, elbow + 1
    wrist = joints if space.task == "position" else max(joints - 3, 0)
    return wrist, wrist


def _farthest_apart(first: tuple[Array, Array], second: tuple[Array, Array]) -> float:
    """The largest distance between two lines, each a stack of directions and moments."""
    (direction, moment), (other_direction, other_moment) = first, second
    sine = np.linalg.norm(np.cross(direction, other_direction), axis=1)
    cosine = (direction * other_direction).sum(axis=1, keepdims=True)
    skew = np.abs((direction * other_moment + other_direction * moment).sum(axis=1))
    parallel = np.linalg.norm(moment - cosine * other_moment, axis=1)
    return float(np.where(sine > 0.02, skew / np.maximum(sine, 0.02), parallel).max())
