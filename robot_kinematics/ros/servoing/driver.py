"""One cycle of servo_node: the pilot's commands in the form that the controller takes."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.control.servo import Servo, ServoCommand
from robot_kinematics.ros.servoing.pilot import Claims, ServoPilot
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.servoing.stream import streamed_points
from robot_kinematics.ros.servoing.velocity_loop import VelocityLoop

# After a gap this long the arm is no longer moving as the last command had it.
_STALL = 0.5
# The most time that one cycle makes up for. A simulation's clock may come in long strides.
_CATCH_UP, _SIMULATED_CATCH_UP = 0.01, 0.1


class Outlet(Protocol):
    def send_array(self, values: Array) -> None: ...
    def send_trajectory(self, times: tuple[float, ...], q: Array, qd: Array) -> None: ...


class Driver:
    """Each command is one period on from the last. A few missed periods are made up; a longer
    delay slows the arm and does not make it jump.

    Attributes:
        pace: The share of the last second or so of motion that was commanded on time.
    """

    def __init__(
        self, arm: Arm, settings: ServoNodeSettings, claims: Claims, outlet: Outlet
    ) -> None:
        self._servo = Servo(arm, 1 / settings.rate, **settings.for_servo(arm))
        self.pilot = ServoPilot(self._servo, claims, settings.timeout)
        self._output, self._outlet = settings.output, outlet
        self._loop = VelocityLoop(self._servo, settings.drift_gain)
        self._qd = np.zeros(arm.dof)
        self._time = self._owed = 0.0
        self.pace = 1.0

    def configure(self, settings: ServoNodeSettings) -> None:
        self._servo.configure(**settings.for_servo(self._servo.arm))
        self.pilot.timeout, self._loop.gain = settings.timeout, settings.drift_gain

    def cycle(
        self, now: float, measured: Array | None, hindrance: str = "", simulated: bool = False
    ) -> None:
        for _ in range(self._steps_due(now, simulated)):
            command = self.pilot.step(now, measured, hindrance, self._loop.at_rest)
            if command is None:
                self._halt()
                return
            self._send(command, None if self.pilot.reason else measured)

    def abandon(self, reason: str) -> None:
        self.pilot.abandon(reason)
        self._halt()

    def _steps_due(self, now: float, simulated: bool) -> int:
        period = self._servo.period
        elapsed, self._time = now - self._time, now
        if not self.pilot.active or elapsed < 0:
            self._owed = 0.0
            return 1
        if elapsed > _STALL:
            self.abandon(f"the loop stalled for {elapsed:.2g} s")
            return 1
        due, self._owed = divmod(max(self._owed + elapsed, period), period)
        steps = 1 if due < 2 else min(int(due), self._most_steps(simulated))
        self.pace += steps * period - self.pace * elapsed
        if self._output == "velocity":
            self._servo.coast(max(elapsed - steps * period, -period))
        return steps

    def _most_steps(self, simulated: bool) -> int:
        most = (_SIMULATED_CATCH_UP if simulated else _CATCH_UP) / self._servo.period
        if self._output == "position" and not simulated:
            # The controller may take all of these steps in one of its own periods.
            usage = float(np.max(np.abs(self._qd) / self._servo.arm.max_velocity))
            most = min(most, 0.9 / max(usage, 1e-9))
        return max(int(most), 1)

    def _send(self, command: ServoCommand, measured: Array | None) -> None:
        if self._output == "position":
            self._outlet.send_array(command.q)
        elif self._output == "velocity":
            self._outlet.send_array(self._loop.update(command.q, command.qd, measured))
        else:
            limits, period = self._servo.arm.max_acceleration, self._servo.period
            points = streamed_points(command.q, command.qd, self._qd, limits, period)
            self._outlet.send_trajectory(*points)
        self._qd = command.qd

    def _halt(self) -> None:
        """A velocity controller would keep its last command for ever."""
        moving = not self._loop.at_rest
        self._loop.halt()
        self._qd = self._loop.qd
        if moving:
            self._outlet.send_array(self._loop.qd)
