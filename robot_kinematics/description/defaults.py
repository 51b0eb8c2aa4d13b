"""Cautious values for the limits that a description lacks."""

from __future__ import annotations

import math

from robot_kinematics.description.robot import JointLimits

TURNING_VELOCITY = 1.0  # rad/s
SLIDING_VELOCITY = 0.25  # m/s, the reduced speed at which industrial arms are taught
MOST_TURNING_ACCELERATION = 5.0  # rad/s²
MOST_SLIDING_ACCELERATION = 1.0  # m/s²
TIME_TO_FULL_VELOCITY = 0.5  # s
TIME_TO_FULL_ACCELERATION = 0.1  # s

# Exporters write 0, -1 or a huge number where they have no limit to give.
_LEAST_RATE = 1e-9
_MOST_RATE = 1e9
_MOST_POSITION = 1e9


def is_rate(value: float | None) -> bool:
    """Whether a velocity, acceleration, jerk or effort is a real limit and no placeholder."""
    return value is not None and _LEAST_RATE <= value <= _MOST_RATE


def complete_limits(
    sliding: bool,
    lower: float = -math.inf,
    upper: float = math.inf,
    *,
    velocity: float | None = None,
    acceleration: float | None = None,
    jerk: float | None = None,
    effort: float | None = None,
) -> JointLimits:
    """A joint's limits, with a default for each rate that is missing or a placeholder."""
    given = {"velocity": velocity, "acceleration": acceleration, "jerk": jerk}
    velocity = _rate_or(velocity, SLIDING_VELOCITY if sliding else TURNING_VELOCITY)
    most = MOST_SLIDING_ACCELERATION if sliding else MOST_TURNING_ACCELERATION
    acceleration = _rate_or(acceleration, min(velocity / TIME_TO_FULL_VELOCITY, most))
    low, high = sorted((lower, upper))
    return JointLimits(
        lower=-math.inf if low < -_MOST_POSITION else min(low, _MOST_POSITION),
        upper=math.inf if high > _MOST_POSITION else max(high, -_MOST_POSITION),
        velocity=velocity,
        acceleration=acceleration,
        jerk=_rate_or(jerk, acceleration / TIME_TO_FULL_ACCELERATION),
        effort=_rate_or(effort, math.inf),
        defaulted=tuple(name for name, value in given.items() if not is_rate(value)),
        swapped=lower > upper,
    )


def _rate_or(value: float | None, default: float) -> float:
    return value if value is not None and is_rate(value) else default
