"""Several tasks at once, each within the freedom that those before it leave."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from robot_kinematics._checks import chosen
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.control.inverses import Inverse, as_inverse, checked_jacobian
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.least_squares import null_space
from robot_kinematics.spatial._arrays import checked_vector


def _nakamura(inverse: Inverse, jacobian: Array, wanted: Array, qd: Array, free: Array) -> Array:
    return inverse.within(jacobian, free) @ (wanted - jacobian @ qd)


def _robust(inverse: Inverse, jacobian: Array, wanted: Array, qd: Array, free: Array) -> Array:
    return free @ (free.T @ (inverse(jacobian) @ wanted))


def _transpose(inverse: Inverse, jacobian: Array, wanted: Array, qd: Array, free: Array) -> Array:
    return free @ (free.T @ (jacobian.T @ wanted))


# What a lower task adds to the joint velocity `qd`, along the columns of `free`.
_METHODS: dict[str, Callable[[Inverse, Array, Array, Array, Array], Array]] = {
    "nakamura": _nakamura,
    "singularity_robust": _robust,
    "transpose": _transpose,
}


def prioritized_velocity(
    tasks: Sequence[tuple[ArrayLike, ArrayLike]],
    method: str = "nakamura",
    *,
    inverse: Inverse | str = "singular_value_damped",
    preferred: ArrayLike | None = None,
) -> Array:
    """The joint velocity for tasks (J, v), highest first. No task disturbs one before it.

    With P the projector on the freedom still left, each task after the first adds:

    - "nakamura": (J P)⁺ (v − J q̇), which meets it as well as can be;
    - "singularity_robust": P J⁺ v, which stays small where it conflicts with a higher task;
    - "transpose": P Jᵀ v, which stays small at its own singularities too.

    What remains is spent on `preferred`, a joint velocity such as an objective's.
    """
    addition, inverse = chosen(method, "priority method", _METHODS), as_inverse(inverse)
    (jacobian, wanted), *lower = _checked_tasks(tasks)
    qd, free = inverse(jacobian) @ wanted, null_space(jacobian)
    for jacobian, wanted in lower:
        if free.size:
            qd += addition(inverse, jacobian, wanted, qd, free)
            free = free @ null_space(jacobian @ free, np.abs(jacobian).max())
    if preferred is not None:
        qd += free @ (free.T @ checked_vector(preferred, len(qd), "preferred"))
    return qd


def null_space_projector(jacobian: ArrayLike) -> Array:
    """I − J⁺ J: it keeps the part of a joint velocity that leaves the task alone."""
    free = null_space(checked_jacobian(jacobian))
    return free @ free.T


def _checked_tasks(tasks: Sequence[tuple[ArrayLike, ArrayLike]]) -> list[tuple[Array, Array]]:
    try:
        pairs = [(jacobian, wanted) for jacobian, wanted in tasks]
    except (TypeError, ValueError):
        raise InputError("tasks must be a list of (Jacobian, velocity) pairs") from None
    jacobians = [checked_jacobian(jacobian) for jacobian, _ in pairs]
    if len({jacobian.shape[1] for jacobian in jacobians}) != 1:
        raise InputError("there must be at least one task, and all must have the same joints")
    return [
        (jacobian, checked_vector(wanted, len(jacobian), f"the velocity of task {i}"))
        for i, (jacobian, (_, wanted)) in enumerate(zip(jacobians, pairs, strict=True))
    ]
