"""MoveIt's `joint_limits.yaml`, laid over a robot's own limits."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from robot_kinematics.description.defaults import complete_limits, is_rate
from robot_kinematics.description.messages import closest, listing, located, quote
from robot_kinematics.description.robot import Joint, Robot
from robot_kinematics.description.text.numbers import (
    ANGLE_UNITS,
    LENGTH_UNITS,
    parse_number,
    parse_quantity,
)
from robot_kinematics.description.text.yaml_tree import MAX_YAML_DEPTH, as_flag, as_mapping, entry
from robot_kinematics.errors import DescriptionError

_RATES = ("velocity", "acceleration", "deceleration", "jerk", "effort")
_JOINT_KEYS = (
    *(f"max_{kind}" for kind in (*_RATES, "position")),
    *(f"has_{kind}_limits" for kind in (*_RATES, "position", "soft")),
    *("min_position", "angle_wraparound"),
    *("k_position", "k_velocity", "soft_lower_limit", "soft_upper_limit"),
)
_SCALES = ("default_velocity_scaling_factor", "default_acceleration_scaling_factor")
_TOP_KEYS = ("joint_limits", *_SCALES, "cartesian_limits")
# Files round a limit, so only more than this counts as going beyond the description's.
_ROUNDING = 1e-3


def apply_limits(robot: Robot, document: object) -> Robot:
    """The robot with each limit that the document sets. One that it turns off stays as it was."""
    top = as_mapping(_unwrap(document), _TOP_KEYS)
    with entry(top, "joint_limits") as value:
        sections = as_mapping({} if value is None else value)
    joints, warnings = dict(robot.joints), _check_names(robot, sections)
    for name, section in sections.items():
        with located(f"joint {quote(name)}"):
            keys = as_mapping(section, _JOINT_KEYS)
            if name in joints and joints[name].moves:
                joints[name] = _limited(joints[name], keys)
                warnings += _loosened(robot.joints[name], joints[name])
    return replace(
        robot,
        joints=joints,
        warnings=(*robot.warnings, *warnings),
        velocity_scale=_scale(top, _SCALES[0], robot.velocity_scale),
        acceleration_scale=_scale(top, _SCALES[1], robot.acceleration_scale),
    )


def _unwrap(document: object) -> object:
    """A ROS parameter file holds the same keys under a node's name and `ros__parameters`."""
    inner = document
    for _ in range(MAX_YAML_DEPTH):
        if not isinstance(inner, Mapping):
            break
        if "joint_limits" in inner:
            return inner
        inner = next(iter(inner.values())) if len(inner) == 1 else None
    return document


def _check_names(robot: Robot, sections: Mapping[str, Any]) -> list[str]:
    """A file may cover a gripper that this robot lacks, but a misspelt joint loses its limit."""
    unknown = [name for name in sections if name not in robot.joints]
    unlisted = [
        name for name, joint in robot.joints.items() if joint.moves and name not in sections
    ]
    for name in unknown[:20]:
        if (match := closest(name, unlisted, cutoff=0.85)) is not None:
            raise DescriptionError(f"the robot has no joint {quote(name)}; did you mean {match!r}?")
    if unknown and len(unknown) == len(sections):
        raise DescriptionError(
            f"names only joints that the robot lacks, {listing(unknown)};"
            f" its joints are {listing(unlisted)}"
        )
    if unknown:
        return [f"limits are given for joints that the robot lacks: {listing(unknown)}"]
    return []


def _limited(joint: Joint, section: Mapping[str, Any]) -> Joint:
    old, sliding = joint.limits, joint.kind == "prismatic"
    units = LENGTH_UNITS if sliding else ANGLE_UNITS
    stated = {kind: _rate(section, kind, units) for kind in _RATES}
    rates = {
        kind: stated[kind] or (None if kind in old.defaulted else getattr(old, kind))
        for kind in ("velocity", "acceleration", "jerk", "effort")
    }
    if braking := stated["deceleration"]:
        rates["acceleration"] = min(braking, rates["acceleration"] or old.acceleration)

    ends = {"min_position": old.lower, "max_position": old.upper}
    given = [key for key in ends if key in section and _is_on(section, "position")]
    for key in given:
        with entry(section, key) as value:
            ends[key] = parse_quantity(value, units, infinite=True)
    lower, upper = ends.values()
    if lower > upper:
        raise DescriptionError(f"min_position ({lower:g}) is above max_position ({upper:g})")
    limits = complete_limits(sliding, lower, upper, **rates)
    bounded = math.isfinite(limits.lower) or math.isfinite(limits.upper)
    return replace(
        joint,
        kind="revolute" if joint.kind == "continuous" and bounded else joint.kind,
        limits=replace(limits, swapped=old.swapped and len(given) < 2),
    )


def _is_on(section: Mapping[str, Any], kind: str) -> bool:
    if f"has_{kind}_limits" not in section:
        return True
    with entry(section, f"has_{kind}_limits") as value:
        return as_flag(value)


def _rate(section: Mapping[str, Any], kind: str, units: dict[str, float]) -> float | None:
    if not _is_on(section, kind) or f"max_{kind}" not in section:
        return None
    with entry(section, f"max_{kind}") as value:
        rate = parse_quantity(value, {} if kind == "effort" else units, infinite=True)
        if kind == "deceleration":
            rate = abs(rate)  # The Pilz planner wants it negative.
        if rate < 1 and not is_rate(rate):
            raise DescriptionError(f"must be positive, unless has_{kind}_limits is false")
        return rate if is_rate(rate) else None


def _loosened(before: Joint, after: Joint) -> list[str]:
    old, new = before.limits, after.limits
    excess = {"range": max(old.lower - new.lower, new.upper - old.upper)}
    if "velocity" not in old.defaulted:
        excess["velocity"] = new.velocity - old.velocity
    return [
        f"joint {quote(before.name)}: the limits file allows more {kind} than the description"
        for kind, amount in excess.items()
        if amount > _ROUNDING
    ]


def _scale(top: Mapping[str, Any], key: str, default: float) -> float:
    if key not in top:
        return default
    with entry(top, key) as value:
        scale = parse_number(value)
        if not 0 < scale <= 1:
            raise DescriptionError(f"must be above 0 and at most 1, not {scale:g}")
        return scale
