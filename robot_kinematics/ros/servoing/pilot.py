"""When the servo commands the arm, when it brakes, and where it resumes."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.control.servo import Servo, ServoCommand, ServoStatus

_NO_TARGET = "no target yet"
# A joint that has moved by more than this since the last command was moved by other means.
_UNMOVED = 2e-3
# Messages arrive too unevenly for a velocity to be inferred from them.
_UNKNOWN_VELOCITY = np.zeros(6)


class Target(NamedTuple):
    """A twist (6,) in the axes of `frame`, or a pose (4, 4) in the base."""

    value: Array
    frame: str = "base"

    @property
    def is_zero(self) -> bool:
        return not self.value.any()


class Claims(Protocol):
    """The part of the arbiter that a pilot uses."""

    def acquire(self) -> bool: ...
    def release(self) -> None: ...
    @property
    def rival(self) -> str: ...


class ServoPilot:
    """Idle, it gives no commands. Any reason to stop brakes the arm to rest and then idles.

    Attributes:
        active: Whether the last step gave a command and the next one will.
        reason: Why the target is not being followed; empty while it is.
        fault: Whether that reason is one that a user should look into.
        command: The latest command.
    """

    def __init__(self, servo: Servo, claims: Claims, timeout: float) -> None:
        self.servo, self.timeout, self.enabled = servo, timeout, True
        self.active, self.reason, self.fault = False, _NO_TARGET, False
        self.command: ServoCommand | None = None
        self._claims = claims
        self._target: Target | None = None
        self._received = 0.0
        self._lapse = (_NO_TARGET, False)
        self._trip = ""
        self._leeway: Array | None = None

    @property
    def strayed(self) -> bool:
        """Whether a following error holds the arm until the input pauses."""
        return bool(self._trip)

    def aim(self, target: Target, now: float) -> None:
        """Age counts from arrival, so that a sender's clock and stamps do not matter."""
        self._target, self._received = target, now
        if self._trip and target.is_zero:
            self._target, self._lapse, self._trip = None, (self._trip, True), ""

    def enable(self, enabled: bool) -> None:
        self.enabled = enabled
        if not enabled:
            self.drop_target(_NO_TARGET, fault=False)

    def drop_target(self, reason: str, fault: bool = True) -> None:
        self._target, self._lapse = None, (reason, fault)

    def abandon(self, reason: str) -> None:
        """Give up at once, because braking commands would no longer fit the arm's motion."""
        self.drop_target(reason)
        self.active, self.reason, self.fault, self._leeway = False, reason, True, None

    def step(
        self, now: float, measured: Array | None, hindrance: str = "", settled: bool = True
    ) -> ServoCommand | None:
        """One period's command, if any.

        `measured` may be None only with a `hindrance`. `settled` tells that the output has nothing
        of its own left to ramp down.
        """
        self.reason, self.fault = self._reason_to_stop(now, hindrance)
        if self.active and self.reason and settled and self.command and self.command.at_rest:
            self._go_idle(self.command, measured)
        if not self.active:
            self._narrow_leeway(measured)
        if self.reason and not self.active:
            self._claims.release()
            return None
        if not self._claims.acquire():
            rival = self._claims.rival
            self.reason = f"{rival} has the arm" if rival else "asking for the arm"
            if self.active or rival:
                self.active, self._leeway = False, None
            return None
        if not self.active and measured is not None:
            self.servo.reset(self._starting_point(measured))
            # The first command holds the arm where it is, and arms the watchdog.
            self.active, self.command = True, self.servo.brake()
        else:
            self.command = self._follow(measured)
        return self.command

    def _reason_to_stop(self, now: float, hindrance: str) -> tuple[str, bool]:
        if self._target is not None and not 0 <= now - self._received <= self.timeout:
            self.drop_target(self._trip or f"no target for {self.timeout:g} s", bool(self._trip))
        if hindrance or not self.enabled or self._target is None:
            self._trip = ""
        if hindrance:
            return hindrance, True
        if not self.enabled:
            return "disabled", False
        return self._lapse if self._target is None else (self._trip, bool(self._trip))

    def _follow(self, measured: Array | None) -> ServoCommand:
        target = self._target
        if target is None or self.reason:
            return self.servo.brake()
        if target.value.ndim == 2:
            command = self.servo.follow_pose(target.value, measured, _UNKNOWN_VELOCITY)
        else:
            command = self.servo.follow_twist(target.value, measured, target.frame)
        if command.status is ServoStatus.FOLLOWING_ERROR:
            self._trip = f"the following error of '{command.limiter}' is too large: pause to resume"
            self.reason, self.fault = self._trip, True
            if command.at_rest and self.command is not None:
                # The Servo may have started afresh from `measured`, which could be a glitch.
                self.servo.reset(self.command.q)
                return self.servo.brake()
        return command

    def _go_idle(self, last: ServoCommand, measured: Array | None) -> None:
        self.active = False
        usable = measured is not None and not self.fault
        self._leeway = np.full(len(last.q), np.inf) if usable else None

    def _narrow_leeway(self, measured: Array | None) -> None:
        if self._leeway is not None and measured is not None and self.command is not None:
            np.minimum(self._leeway, np.abs(measured - self.command.q), out=self._leeway)

    def _starting_point(self, measured: Array) -> Array:
        """Where the arm is. If it has only settled since the last command, that command says it
        better: an arm that sags would drop by its sag at each start from its measured state."""
        if self._leeway is None or self.command is None:
            return measured
        unmoved = (np.abs(measured - self.command.q) <= self._leeway + _UNMOVED).all()
        return self.command.q if unmoved else measured
