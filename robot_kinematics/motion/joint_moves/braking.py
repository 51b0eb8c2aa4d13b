"""How one joint leaves its state of motion without passing a limit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from robot_kinematics.motion.inputs import (
    LIMIT_ROUNDING,
)
from robot_kinematics.motion.joint_moves._profile import distance_range, duration_of, stop_phases
from robot_kinematics.motion.joint_moves.phases import Phases

# Plans stay this far under each limit, which absorbs the rounding of their knots' times.
_HEADROOM = 1 - 4e-5
# The hardest braking builds up its full deceleration in this many seconds.
_SHORTEST_RISE = 2e-4

Brake = tuple[float, float]
"""The bounds on acceleration and jerk under which a joint leaves its starting state."""


class JointState(NamedTuple):
    """One joint's starting state and its limits."""

    name: str
    position: float
    velocity: float
    acceleration: float
    lower: float
    upper: float
    max_velocity: float
    max_acceleration: float
    max_jerk: float

    @property
    def moving(self) -> bool:
        return bool(self.velocity or self.acceleration)

    def limits(self, scale: float) -> tuple[float, float, float]:
        return (
            _HEADROOM * self.max_velocity * scale,
            _HEADROOM * self.max_acceleration * scale**2,
            _HEADROOM * self.max_jerk * scale**3,
        )

    def stop(self, brake: Brake) -> Phases:
        return stop_phases(self.velocity, self.acceleration, *brake)

    def stop_in(self, duration: float, brake: Brake) -> Phases:
        """A stop eased to last `duration`, unless that would break a limit."""
        too_weak, enough = 0.0, 1.0
        for _ in range(48 if self.moving else 0):
            share = (too_weak + enough) / 2
            if duration_of(self.stop((share * brake[0], share * brake[1]))) > duration:
                too_weak = share
            else:
                enough = share
        eased = (enough * brake[0], enough * brake[1])
        return self.stop(eased if self.is_safe(eased) else brake)

    def overshoot(self, brake: Brake) -> float:
        """How far a stop carries the joint past a position limit, or further past it."""
        back, forth = distance_range(self.stop(brake), self.velocity, self.acceleration)
        room_back, room_forth = self.position - self.lower, self.upper - self.position
        return max(-back - max(room_back, 0.0), forth - max(room_forth, 0.0))

    def is_safe(self, brake: Brake, scale: float = 1.0) -> bool:
        coasting = self.velocity + self.acceleration * abs(self.acceleration) / (2 * brake[1])
        fastest = max(scale * self.max_velocity, abs(self.velocity))
        return abs(coasting) <= fastest * (1 + 1e-6) and self.overshoot(brake) <= LIMIT_ROUNDING

    def gentlest_safe_brake(self, scale: float) -> Brake:
        """Where the limits conflict, the speed scale yields first, and then the jerk limit."""
        velocity, acceleration, jerk = self.limits(scale)
        slow = (
            abs(self.velocity) <= 1.01 * velocity and abs(self.acceleration) <= 1.01 * acceleration
        )
        if not self.moving or (slow and self.is_safe((acceleration, jerk), scale)):
            return acceleration, jerk
        for brake in self._ever_harder_brakes():
            if self.is_safe(brake):
                break
        return brake

    def _ever_harder_brakes(self) -> Iterator[Brake]:
        yield self.limits(1.0)[1:]
        jerk = self.max_jerk
        yield self.max_acceleration, jerk
        while jerk < self.max_acceleration / _SHORTEST_RISE:
            jerk *= 1.25
            yield self.max_acceleration, jerk
