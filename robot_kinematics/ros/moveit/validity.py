"""Collisions, and constraints on links, as judged by MoveIt's check_state_validity."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from moveit_msgs.srv import GetStateValidity

from robot_kinematics.ros.base_node import BaseNode
from robot_kinematics.ros.moveit.calls import Caller
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.states import set_partial_state
from robot_kinematics.ros.moveit.waits import Deadline

Positions = Mapping[str, float]


@dataclass(frozen=True)
class Criteria:
    """What makes a state valid. `constraints` and `attached` are passed to MoveIt as they are."""

    group: str
    collisions: bool = True
    constraints: Any = None
    attached: Sequence[Any] = ()


class ValidityChecker:
    """Every method raises a Refusal if MoveIt is absent or slow: nothing passes unchecked."""

    def __init__(self, node: BaseNode) -> None:
        self._caller = Caller(
            node,
            GetStateValidity,
            "check_state_validity",
            "MoveIt's collision check, called only when one is asked for.",
            Code.COLLISION_CHECKING_UNAVAILABLE,
        )

    @property
    def available(self) -> bool:
        return self._caller.available

    async def objection(self, positions: Positions, criteria: Criteria, deadline: Deadline) -> str:
        """What is wrong with a state; empty if it is valid."""
        request = GetStateValidity.Request(group_name=criteria.group)
        set_partial_state(request.robot_state, positions)
        request.robot_state.attached_collision_objects = criteria.attached
        if criteria.constraints is not None:
            request.constraints = criteria.constraints
        response = await self._caller.call(request, deadline)
        if response.valid:
            return ""
        results = [each.result for each in response.constraint_result]
        if not all(results):
            return "a constraint is not met"
        if results and not criteria.collisions:
            return ""
        for contact in response.contacts:
            return f"'{contact.contact_body_1}' collides with '{contact.contact_body_2}'"
        return "MoveIt reports a collision"

    async def first_valid(
        self, states: Iterable[Positions], criteria: Criteria, deadline: Deadline
    ) -> Positions:
        """The first of one or more IK solutions that is valid."""
        objections = []
        for positions in states:
            objections.append(await self.objection(positions, criteria, deadline))
            if not objections[-1]:
                return positions
        reason = f"none of {len(objections)} solutions is valid; in the nearest, {objections[0]}"
        raise Refusal(Code.NO_IK_SOLUTION, reason)

    async def first_invalid(
        self, states: Iterable[Positions], criteria: Criteria, deadline: Deadline
    ) -> tuple[int, str] | None:
        """The index of the first state of a path that is not valid, and why; None if all are."""
        for index, positions in enumerate(states):
            if objection := await self.objection(positions, criteria, deadline):
                return index, objection
        return None
