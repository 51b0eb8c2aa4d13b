"""Closed-loop inverse kinematics: q̇ = J# (v_goal + K e), and an objective in the null space."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import chosen, number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.control.extended_jacobian import optimality_rows
from robot_kinematics.control.inverses import Inverse, as_inverse, square_matrix
from robot_kinematics.control.orientation_errors import ORIENTATION_ERRORS
from robot_kinematics.control.priorities import prioritized_velocity
from robot_kinematics.control.wrist import wrist_weights
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.euler import CONVENTIONS
from robot_kinematics.spatial.transforms import as_pose
from robot_kinematics.tasks.named_objectives import ObjectiveLike, make_objective
from robot_kinematics.tasks.task import Task, as_task

_EXTENDS = {"projection": False, "extended_jacobian": True}


class Tracker:
    """The joint velocity that follows a moving goal. It knows no limits: for hardware, use Servo.

    Args:
        gain: The rate at which an error dies away, in 1/s. Keep it well below the loop's rate.
        orientation_gain: The same for the orientation, if it is to differ.
        orientation_error: "quaternion", "angle_axis", "relative_euler" or "euler". A task that
            leaves a turn free measures its own error instead.
        euler_axes: Those of the two Euler errors.
        inverse: An `Inverse`, or its method.
        task: The freedoms of the goal that bind the tool.
        task_weights: A matrix or diagonal over the task's rows, or "wrist" for `wrist_weights`.
        objective: What spare freedoms pursue, as for `make_objective`.
        redundancy: "projection" descends the objective within the null space.
            "extended_jacobian" holds it at the optimum that the arm starts near, so that a closed
            path of the tool is a closed path of the joints.
    """

    def __init__(
        self,
        arm: ChainLike,
        *,
        gain: float = 20.0,
        orientation_gain: float | None = None,
        orientation_error: str = "quaternion",
        euler_axes: str = "rxyz",
        inverse: Inverse | str = "singular_value_damped",
        task: Task | str = "pose",
        task_weights: ArrayLike | str | None = None,
        objective: ObjectiveLike | None = None,
        redundancy: str = "projection",
    ) -> None:
        self._chain, self._task, self._inverse = as_chain(arm), as_task(task), as_inverse(inverse)
        self._gain = self._turn_gain = number(gain, "gain", least=0)
        if orientation_gain is not None:
            self._turn_gain = number(orientation_gain, "orientation_gain", least=0)
        self._spin_for = chosen(orientation_error, "orientation error", ORIENTATION_ERRORS)
        self._euler_axes = _checked_axes(euler_axes, orientation_error)
        self._weights = _checked_weights(task_weights, self._task)
        self._objective = None if objective is None else make_objective(arm, objective)
        self._extends = chosen(redundancy, "redundancy", _EXTENDS)
        if self._extends and objective is None:
            raise InputError("the extended Jacobian needs an objective")

    def velocity(self, q: ArrayLike, pose: ArrayLike, twist: ArrayLike | None = None) -> Array:
        """q̇ toward the goal `pose`. Its `twist`, in base axes, is fed forward if it is given."""
        q = checked_vector(q, len(self._chain.joint_names), "q")
        goal = as_pose(pose)
        jacobian, wanted = self.equations(q, goal, twist)
        if self._objective is None:
            return self._inverse(jacobian) @ wanted
        tasks = [(jacobian, wanted)]
        if not self._extends:
            preferred = self._objective.velocity(q)
            return prioritized_velocity(tasks, inverse=self._inverse, preferred=preferred)
        rows, slope = optimality_rows(lambda at: self.equations(at, goal)[0], self._objective, q)
        if self._inverse.method == "exact":  # only the two together are square
            tasks = [(np.vstack([jacobian, rows]), np.concatenate([wanted, -self._gain * slope]))]
        elif slope.size:
            tasks.append((rows, -self._gain * slope))
        return prioritized_velocity(tasks, inverse=self._inverse)

    def equations(
        self, q: ArrayLike, pose: ArrayLike, twist: ArrayLike | None = None
    ) -> tuple[Array, Array]:
        """The task as weighted equations J q̇ = v: one level for `prioritized_velocity`."""
        q = checked_vector(q, len(self._chain.joint_names), "q")
        tool, goal, task = self._chain.kernel.fk(q), as_pose(pose), self._task
        twist = np.zeros(6) if twist is None else checked_vector(twist, 6, "twist")
        error, rows = task.linearize(tool, goal)
        error[: task.positions] *= self._gain
        error[task.positions :] *= self._turn_gain
        wanted = rows @ _holding_twist(task, tool, goal, twist) + error
        if task.dimension - task.positions == 3:
            wanted[-3:] = self._spin_for(
                tool[:3, :3], goal[:3, :3], twist[3:], self._turn_gain, self._euler_axes
            )
        jacobian = rows @ self._chain.kernel.jacobian(q)
        weights = wrist_weights(jacobian) if self._weights is None else self._weights
        return weights @ jacobian, weights @ wanted


def _holding_twist(task: Task, tool: Array, goal: Array, twist: Array) -> Array:
    """The tool's twist that leaves the task's error as it is while the goal moves at `twist`."""
    linear, angular = twist[:3], twist[3:]
    if task.weights is not None:
        # The free components of the rotation may be large, and must not change.
        angular = tool[:3, :3] @ goal[:3, :3].T @ angular
    elif task.positions < 3:
        # A line or a plane sweeps with the goal, wherever on it the tool is.
        linear = linear + np.cross(angular, tool[:3, 3] - goal[:3, 3])
    return np.concatenate([linear, angular])


def _checked_axes(axes: str, orientation_error: str) -> str:
    chosen(axes, "euler_axes", CONVENTIONS)
    if orientation_error == "relative_euler" and axes[1] == axes[3]:
        raise InputError(f"'{axes}' is in gimbal lock at zero error; use three different axes")
    return axes


def _checked_weights(weights: ArrayLike | str | None, task: Task) -> Array | None:
    """The constant matrix, or None for the wrist's, which changes with the configuration."""
    if isinstance(weights, str):
        if weights != "wrist" or task.dimension != 6 or task.weights is not None:
            raise InputError("the only named task_weights are 'wrist', for a plain 'pose' task")
        return None
    own = np.ones(task.dimension)
    if task.weights is not None:
        own = task.weights[task.weights > 0] / task.weights.max()
    if weights is None:
        return np.diag(own)
    return square_matrix(weights, "task_weights", task.dimension) * own
