"""Between joints and the motors that drive them through gears, belts and differentials."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description.messages import listing, located, quote, suggest
from robot_kinematics.description.robot import Robot
from robot_kinematics.description.urdf.transmissions import read_transmissions
from robot_kinematics.errors import DescriptionError, InputError
from robot_kinematics.spatial._arrays import checked_numbers, checked_rows, checked_vector


class MotorCoupling:
    """motor positions = `ratios` · (q - `offsets`), with a row of `ratios` for each motor.

    `ratios` is a square matrix, or one reduction for each joint. `offsets` are the joints'
    positions with every motor at zero. Each method takes one vector or a stack.
    """

    def __init__(self, ratios: ArrayLike, offsets: ArrayLike | None = None) -> None:
        matrix = checked_numbers(ratios, "ratios")
        matrix = np.diag(matrix) if matrix.ndim == 1 else matrix
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
            raise InputError(f"ratios must be a vector or a square matrix, not {matrix.shape}")
        count = len(matrix)
        if np.linalg.matrix_rank(matrix) < count:
            raise InputError("ratios is singular: the motors do not determine every joint")
        self.ratios = matrix
        self.offsets = checked_vector(
            [0.0] * count if offsets is None else offsets, count, "offsets"
        )
        self._inverse = np.linalg.inv(matrix)

    def motor_positions(self, q: ArrayLike) -> Array:
        """N (q - offsets), with N the ratios."""
        return (self._rows(q, "q") - self.offsets) @ self.ratios.T

    def joint_positions(self, motor_positions: ArrayLike) -> Array:
        """N⁻¹ m + offsets."""
        return self._rows(motor_positions, "motor positions") @ self._inverse.T + self.offsets

    def motor_velocities(self, qd: ArrayLike) -> Array:
        """N qd; the same holds for accelerations."""
        return self._rows(qd, "qd") @ self.ratios.T

    def joint_velocities(self, motor_velocities: ArrayLike) -> Array:
        """N⁻¹ dm/dt; the same holds for accelerations."""
        return self._rows(motor_velocities, "motor velocities") @ self._inverse.T

    def motor_torques(self, joint_torques: ArrayLike) -> Array:
        """N⁻ᵀ τ: the power is the same on both sides."""
        return self._rows(joint_torques, "joint torques") @ self._inverse

    def joint_torques(self, motor_torques: ArrayLike) -> Array:
        """Nᵀ τ."""
        return self._rows(motor_torques, "motor torques") @ self.ratios

    def _rows(self, values: ArrayLike, name: str) -> Array:
        return checked_rows(values, len(self.offsets), name)


def motor_coupling(robot: Robot, joint_names: Sequence[str]) -> MotorCoupling:
    """The coupling in a table's `motors` or a URDF's `<transmission>` elements.

    Motors stand in the order of their joints. A joint with no transmission is driven directly.
    """
    for name in joint_names:
        if name not in robot.joints:
            raise InputError(f"there is no joint {quote(name)}{suggest(name, robot.joints)}")
    place = {name: index for index, name in enumerate(joint_names)}
    ratios, offsets = np.eye(len(joint_names)), np.zeros(len(joint_names))
    with located(f"robot {quote(robot.name)}"):
        for transmission in robot.transmissions or read_transmissions(robot.urdf, place):
            inside = [i for i, name in enumerate(transmission.joints) if name in place]
            others = [i for i, name in enumerate(transmission.joints) if name not in place]
            if transmission.ratios[np.ix_(inside, others)].any():
                names = [transmission.joints[i] for i in others]
                raise DescriptionError(f"these joints' motors also depend on {listing(names)}")
            places = [place[transmission.joints[i]] for i in inside]
            ratios[np.ix_(places, places)] = transmission.ratios[np.ix_(inside, inside)]
            offsets[places] = transmission.offsets[inside]
    return MotorCoupling(ratios, offsets)
