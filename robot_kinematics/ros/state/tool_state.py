"""What the joint states say about the tool."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.analysis import manipulability, near_singularity
from robot_kinematics.arm import Arm
from robot_kinematics.dynamics import Dynamics, Payload
from robot_kinematics.errors import DescriptionError
from robot_kinematics.ros.joint_states import JointStates, joint_steps

# Near a singularity the efforts say nothing about some directions, which are then left out.
_CUTOFF = 0.02


class ToolState:
    """Twists and wrenches are at the tool point, in base axes, linear part first."""

    def __init__(self, arm: Arm, states: JointStates) -> None:
        self.arm, self._states = arm, states
        self.q = np.array(arm.chain.middle)
        self.qd: Array | None = None
        self._times: Array | None = None
        self._differenced = np.full(arm.dof, math.nan)
        self._dynamics: Dynamics | None = None
        self._wrench_problem = ""

    def carry(self, mass: float, center: Sequence[float]) -> None:
        """Set the payload. Without inertias in the description there is no wrench."""
        try:
            self._dynamics = Dynamics(self.arm.chain, payload=Payload(mass, center))
        except DescriptionError as error:
            self._dynamics, self._wrench_problem = None, str(error)

    def update(self, now: float) -> None:
        """Read the joints. A velocity that is not reported comes from the last two positions."""
        q = self._states.positions(self.arm.joint_names, now)
        readings = [self._states.readings[name] for name in self.arm.joint_names]
        times = np.array([reading.stamp or reading.received for reading in readings])
        qd = np.array([reading.velocity for reading in readings])
        if np.isnan(qd).any():
            qd = np.where(np.isnan(qd), self._difference(q, times), qd)
        self.q, self._times, self.qd = q, times, None if np.isnan(qd).any() else qd

    def twist(self) -> Array | None:
        return None if self.qd is None else self.arm.jacobian(self.q) @ self.qd

    def wrench(self) -> Array | None:
        """What the tool exerts, by the efforts that gravity and velocity leave unexplained."""
        efforts = self._states.efforts(self.arm.joint_names)
        if efforts is None or self._dynamics is None:
            return None
        return self._dynamics.tool_wrench(self.q, efforts, self.qd, cutoff=_CUTOFF)

    def summary(self, q: Array) -> dict[str, Any]:
        values = {
            "singularity": near_singularity(self.arm, q) or "none",
            "manipulability": f"{manipulability(self.arm, q):.4g}",
        }
        return values if self._dynamics else {**values, "wrench": self._wrench_problem}

    def _difference(self, q: Array, times: Array) -> Array:
        if self._times is not None:
            step, elapsed = joint_steps(self.arm, q, self.q), times - self._times
            fresh = elapsed > 1e-6
            self._differenced[fresh] = step[fresh] / elapsed[fresh]
            self._differenced[(elapsed < 0) | (elapsed > self._states.timeout)] = math.nan
        return self._differenced
