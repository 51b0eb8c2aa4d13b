"""Twists and pose targets in, joint commands out, one period at a time."""

from __future__ import annotations

import dataclasses
from typing import Any

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.control.servo._kernel import ServoCommand, ServoKernel
from robot_kinematics.control.servo.settings import ServoSettings, Setup
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.transforms import as_pose
from robot_kinematics.tasks import Objective, make_objective

_STILL = (0.0,) * 6


class Servo:
    """Moves an arm's tool as commanded, within every limit. Call it once each `period` seconds.

    The keywords are those of `ServoSettings`. Commands build on one another and not on `measured`,
    which only tells whether the arm follows: so lag, sag and noise cannot make the tool drift.
    A call that raises changes nothing.
    """

    def __init__(self, arm: Arm, period: float = 0.002, **settings: Any) -> None:
        check_arm(arm)
        self._arm, self._period = arm, number(period, "period", 1e-4, 1.0)
        self._settings = ServoSettings()
        self._kernel = ServoKernel(arm.chain.kernel, Setup(arm.chain, self._period, self._settings))
        self._objective: Objective | None = None
        self.configure(**settings)

    @property
    def arm(self) -> Arm:
        return self._arm

    @property
    def period(self) -> float:
        return self._period

    @property
    def settings(self) -> ServoSettings:
        return self._settings

    def configure(self, **changes: Any) -> None:
        """Changes settings, also in motion. A lowered limit is reached by braking."""
        if not changes:
            return
        known = [field.name for field in dataclasses.fields(ServoSettings)]
        for name in changes:
            if name not in known:
                raise InputError(f"a servo has no setting '{name}'; it has {', '.join(known)}")
        settings = dataclasses.replace(self._settings, **changes)
        wanted = settings.objective
        objective = None if wanted is None else make_objective(self._arm.chain, wanted)
        self._kernel.configure(Setup(self._arm.chain, self._period, settings))
        self._settings, self._objective = settings, objective

    def reset(self, q: ArrayLike) -> None:
        """Starts afresh, with the arm at rest at `q`."""
        self._kernel.reset(q)

    def follow_twist(
        self, twist: ArrayLike, measured: ArrayLike | None = None, frame: str | ArrayLike = "base"
    ) -> ServoCommand:
        """The next command for a twist of the tool point: linear in m/s, then angular in rad/s.

        `frame` gives its axes: "base", "tool", a link's name, or a pose in the frame of `arm.fk`.
        """
        wish = self._wish(measured)
        if not isinstance(frame, str):
            return self._kernel.follow_twist(twist, measured, False, as_pose(frame, "frame"), wish)
        axes = None if frame in ("base", "tool") else self._link_pose(frame, measured)
        return self._kernel.follow_twist(twist, measured, frame == "tool", axes, wish)

    def follow_pose(
        self, pose: ArrayLike, measured: ArrayLike | None = None, twist: ArrayLike | None = None
    ) -> ServoCommand:
        """The next command on the straight way to `pose`.

        `twist`, the pose's own velocity in base axes, takes the lag out of following it. Without
        it, a pose that moves smoothly from call to call has its velocity inferred.
        """
        wish = self._wish(measured)
        return self._kernel.follow_pose(pose, measured, twist, wish)

    def brake(self, measured: ArrayLike | None = None) -> ServoCommand:
        """The next command of a stop along the tool's path; repeat it until `at_rest`."""
        return self._kernel.follow_twist(_STILL, measured, False, None, None)

    def coast(self, seconds: float) -> None:
        """Tells that the last `qd` was in force `seconds` longer than a period; negative if less.

        A velocity controller moves on while a command is late, and a position controller does not.
        """
        self._kernel.coast(number(seconds, "seconds", -self._period, 10.0))

    def _wish(self, measured: ArrayLike | None) -> Array | None:
        objective = self._objective
        return None if objective is None else objective.velocity(self._position(measured))

    def _link_pose(self, link: str, measured: ArrayLike | None) -> Array:
        if link not in self._arm.robot.links:
            raise InputError(f"frame must be 'base', 'tool', a link or a pose, not {link!r}")
        return self._arm.link_poses(self._position(measured))[link]

    def _position(self, measured: ArrayLike | None) -> Array:
        if (q := self._kernel.position()) is not None:
            return q
        if measured is None:
            raise InputError("the servo does not know where the arm is: call reset(q) first")
        return checked_vector(measured, self._arm.dof, "measured")
