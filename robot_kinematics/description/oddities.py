"""What is odd about a description that loads."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from robot_kinematics.description.messages import listing
from robot_kinematics.description.robot import Inertia, Joint, Robot

# An angle this near a right angle, and no nearer, is π cut short or a calibration.
_ALMOST_SQUARE = (1e-7, 1e-2)
_ROUNDING = 1e-3
_MOST_TURNS = 10


def review(robot: Robot, joint_names: Sequence[str] | None = None) -> list[str]:
    """The robot's load warnings, then its doubtful limits, angles and inertias, a line for each.

    With `joint_names`, limits are reviewed for those joints and their followers only.
    """
    wanted = set(robot.joints if joint_names is None else joint_names)
    joints = robot.joints.values()
    driven = [j for j in joints if j.moves and not j.mimic and j.name in wanted]
    followers = [j for j in joints if j.mimic and j.mimic.leader in wanted]

    def having(among: list[Joint], test: Callable[[Joint], bool]) -> list[str]:
        return [joint.name for joint in among if test(joint)]

    findings = {
        f"no {rate} limit, so a cautious default applies": [
            joint.name for joint in driven if rate in joint.limits.defaulted
        ]
        for rate in ("velocity", "acceleration", "jerk")
    }
    findings |= {
        "a lower limit above the upper": having(driven, lambda j: j.limits.swapped),
        "equal limits, so no motion": having(driven, lambda j: j.limits.lower == j.limits.upper),
        "a range of many turns, as if in degrees": having(driven, _turns_many_times),
        "mimic limits narrower than the leader's, which apply instead": having(
            followers, lambda joint: _contradicts_leader(joint, robot)
        ),
        "an origin slightly off a right angle (π cut short, or a calibration)": having(
            list(joints), _is_almost_square
        ),
        "an inertia that no real body has": [
            name for name, link in robot.links.items() if not _is_physical(link.inertia)
        ],
    }
    lines = [f"{finding}: {listing(names)}" for finding, names in findings.items() if names]
    if not any(link.inertia and link.inertia.mass for link in robot.links.values()):
        lines.append("no link has an inertia, so there are no dynamics")
    return [*robot.warnings, *lines]


def _turns_many_times(joint: Joint) -> bool:
    travel = joint.limits.upper - joint.limits.lower
    return joint.kind == "revolute" and _MOST_TURNS * math.tau < travel < math.inf


def _contradicts_leader(joint: Joint, robot: Robot) -> bool:
    if joint.mimic is None or not joint.mimic.multiplier:
        return False
    leader, own = robot.joints[joint.mimic.leader].limits, joint.limits
    ends = [
        joint.mimic.multiplier * end + joint.mimic.offset for end in (leader.lower, leader.upper)
    ]
    return min(ends) < own.lower - _ROUNDING or max(ends) > own.upper + _ROUNDING


def _is_almost_square(joint: Joint) -> bool:
    rotation = joint.origin[:3, :3]
    return bool(_ALMOST_SQUARE[0] < np.abs(rotation - rotation.round()).max() < _ALMOST_SQUARE[1])


def _is_physical(inertia: Inertia | None) -> bool:
    """No principal moment of a real body is more than the other two together."""
    if inertia is None:
        return True
    least, middle, most = np.linalg.eigvalsh(inertia.tensor)
    return bool(least + middle >= most - _ROUNDING * abs(most))
