"""Objectives chosen by name."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from robot_kinematics._checks import chosen
from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.tasks.joint_objectives import JointLimits, JointLimitsNorm, Posture
from robot_kinematics.tasks.manipulability import Manipulability
from robot_kinematics.tasks.objective import Custom, Objective, Sum
from robot_kinematics.tasks.obstacles import Obstacles

ObjectiveLike = str | Objective | Callable[[Array], float] | Sequence["ObjectiveLike"]

OBJECTIVES: dict[str, Callable[..., Objective]] = {
    "joint_limits": JointLimits,
    "joint_limits_pnorm": JointLimitsNorm,
    "manipulability": Manipulability,
    "obstacles": Obstacles,
    "posture": Posture,
}


def make_objective(
    arm: ChainLike, objective: ObjectiveLike, *, gain: float = 1.0, **options: Any
) -> Objective:
    """`gain` times the objective that a name, a cost function or an Objective stands for.

    A list stands for their sum. The options are `p` for "joint_limits_pnorm", `task` for
    "manipulability", `spheres` and `influence` for "obstacles", `rest` for "posture", and
    `gradient` for a function.
    """
    chain = as_chain(arm)
    if isinstance(objective, str):
        terms = [_built(chosen(objective, "objective", OBJECTIVES), chain, options, objective)]
    elif options and not callable(objective):
        raise InputError(f"only a name or a function takes options such as '{next(iter(options))}'")
    elif isinstance(objective, Objective):
        terms = [objective]
    elif isinstance(objective, list | tuple):
        terms = [make_objective(chain, each) for each in objective]
    elif callable(objective):
        terms = [_built(Custom, objective, options, "function")]
    else:
        raise InputError(
            f"an objective is a name, a function, an Objective or a list, not {objective!r:.60}"
        )
    return Sum(terms, gain, len(chain.joint_names))


def _built(
    kind: Callable[..., Objective], first: object, options: dict[str, Any], name: str
) -> Objective:
    try:
        inspect.signature(kind).bind(first, **options)
    except TypeError as error:
        raise InputError(f"objective '{name}': {error}") from None
    return kind(first, **options)
