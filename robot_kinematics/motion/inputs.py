"""Checks of the planners' arguments."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_vector

MAX_WAYPOINTS = 50_000
MAX_MAGNITUDE = 1e6
MAX_DURATION = 1e6
MIN_SCALE = 1e-6
LIMIT_ROUNDING = 1e-9


def moderate(values: Array, name: str) -> Array:
    if not (np.abs(values) <= MAX_MAGNITUDE).all():
        raise InputError(f"{name} holds a value beyond ±{MAX_MAGNITUDE:g}")
    return values


def moderate_vector(value: ArrayLike, size: int, name: str) -> Array:
    return moderate(checked_vector(value, size, name), name)


def check_count(waypoints: object, name: str) -> None:
    """Before they are converted, so that a refusal is quick."""
    try:
        count = len(waypoints)  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{name} must be a list of waypoints, not {waypoints!r:.60}") from None
    if not count:
        raise InputError(f"{name} holds no waypoints")
    if count > MAX_WAYPOINTS:
        raise InputError(f"{name} holds {count} waypoints; the limit is {MAX_WAYPOINTS}")


def within_limits(q: Array, name: str, joints: Sequence[str], lower: Array, upper: Array) -> Array:
    """One or more joint positions, mended if they are past a limit by no more than rounding."""
    inside = np.minimum(np.maximum(q, lower), upper)
    outside = np.abs(q - inside) > LIMIT_ROUNDING
    if outside.any():
        place = tuple(np.argwhere(outside)[0])
        joint = place[-1]
        raise InputError(
            f"{name}{f'[{place[0]}]' if q.ndim > 1 else ''} puts joint '{joints[joint]}' at "
            f"{q[place]:.6g}, outside its limits {lower[joint]:.6g} to {upper[joint]:.6g}"
        )
    return inside


def check_duration(duration: float) -> None:
    if not duration <= MAX_DURATION:
        raise InputError(
            f"the move would last {duration:.3g} s, above the limit of {MAX_DURATION:g} s: "
            "raise its speed"
        )
