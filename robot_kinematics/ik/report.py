"""Says which solver an arm gets, and why."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from robot_kinematics.ik.axes import has_mimics
from robot_kinematics.ik.loop import PHANTOM, VIRTUAL
from robot_kinematics.ik.planning import Plan
from robot_kinematics.ik.recognition import Family
from robot_kinematics.kinematics.chain import Chain

_NAMES = {
    "spherical": "three intersecting axes",
    "planar": "three parallel axes",
    "cartesian": "three prismatic joints",
}
_ARRANGEMENTS = {
    "spherical": "turn about one point",
    "planar": "move in one plane",
    "cartesian": "slide, so the other three alone set the orientation",
}
_NEAR_MISS = 0.01


@dataclass(frozen=True)
class SolverReport:
    """How `ik_all` solves an arm.

    Attributes:
        name: The method.
        reason: What in the geometry led to it.
        complete: Whether every solution is found; if `redundant`, at each value that is sampled.
        redundant: Whether the solutions form a continuum, of which a spread is returned.
        closed_form: Whether the method is a closed form.
        spare_joints: The joints that are sampled. Lock them to get every solution.
    """

    name: str
    reason: str
    complete: bool
    redundant: bool
    closed_form: bool
    spare_joints: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.name}: {self.reason}"


def describe(chain: Chain, plan: Plan) -> SolverReport:
    family, spare = plan.family, tuple(chain.joint_names[j] for j in plan.spare)
    if family is None:
        cause = "mimic joints" if has_mimics(chain) else "a task that frees part of the rotation"
        reason = f"there is no complete method for {cause}, so the list may be incomplete"
        return SolverReport("many numerical starts", reason, False, bool(spare), False, spare)
    if not family.holds:
        name, reasons = "general six-joint", [_why_general(chain, family)]
    else:
        real = all(axis.variable >= 0 for axis in family.axes)
        name = _NAMES[family.method] if real else "fewer than six joints"
        if real and family.method == "planar" and any(axis.slides for axis in family.axes):
            name = "three planar joints"
        reasons = [f"{_members(chain, family)} {_ARRANGEMENTS[family.method]}"]
    if plan.padded:
        reasons.append("the arm has fewer joints than the goal has conditions")
    if spare:
        reasons.append(f"the arm is redundant, so {_listed(map(repr, spare))} will be sampled")
    if plan.idle:
        idle = _listed(repr(chain.joint_names[j]) for j in plan.idle)
        reasons.append(f"the task does not depend on {idle}")
    return SolverReport(name, "; ".join(reasons), True, bool(spare), family.holds, spare)


def _why_general(chain: Chain, family: Family) -> str:
    if family.flaw > _NEAR_MISS:
        return "no three consecutive axes meet or are parallel"
    spherical = family.method == "spherical"
    miss = f"{family.flaw * chain.length:.2g} m" if spherical else f"{family.flaw:.2g} rad"
    return (
        f"{_members(chain, family)} nearly {_ARRANGEMENTS[family.method]}, but miss by {miss}, "
        "and the geometry is solved as written"
    )


def _members(chain: Chain, family: Family) -> str:
    stand_ins = {VIRTUAL: "the task's free motions", PHANTOM: "joints added at zero"}
    names = [
        stand_ins.get(axis.variable) or repr(chain.joint_names[axis.variable])
        for axis in family.axes
    ]
    return _listed(dict.fromkeys(names))


def _listed(words: Iterable[str]) -> str:
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last
