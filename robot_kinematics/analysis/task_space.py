"""The space that an arm's tool moves in, and a Jacobian without units to measure it by."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.analysis.configurations import sample_configurations
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics._chain import ChainKernel
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.manipulability import JACOBIAN_ROWS

_SAMPLES = 64
# A freedom this weak everywhere comes from rounding in the description, such as 3.14 for π.
_WEAKEST_FREEDOM = 5e-3


@dataclass(frozen=True, eq=False)
class TaskSpace:
    """What one arm can do for one task, found once from a fixed sample of configurations."""

    kernel: ChainKernel
    task: str
    rows: slice
    dimension: int
    slides: np.ndarray
    """Whether each joint only translates the tool."""
    length: float
    """The longest lever of any joint on the tool, in metres."""
    scale: Array
    """Factors that turn the task's rows of the Jacobian into pure numbers of order one."""

    def scaled_jacobian(self, q: Array) -> Array:
        """The task's rows of the Jacobian, with every length in units of `length`."""
        jacobians = self.kernel.jacobian(q.reshape(-1, q.shape[-1]))[:, self.rows] * self.scale
        return jacobians.reshape(q.shape[:-1] + self.scale.shape)

    def margin(self, scaled_jacobian: Array) -> Array:
        """The last singular value that is not zero everywhere. It vanishes at a singularity."""
        gains: Array = np.linalg.svd(scaled_jacobian, compute_uv=False).astype(float)
        return gains[..., self.dimension - 1]

    def pseudoinverse(self, scaled_jacobian: Array) -> Array:
        """The inverse within the task's dimension: huge, but finite, at a singularity."""
        outputs, gains, inputs = np.linalg.svd(scaled_jacobian, full_matrices=False)
        kept = slice(self.dimension)
        divided = outputs[..., kept] / np.maximum(gains[..., None, kept], 1e-15)
        return np.swapaxes(divided @ inputs[..., kept, :], -1, -2)

    @property
    def joint_units(self) -> Array:
        """Each joint's natural unit: one radian, or `length` for a slide."""
        return np.where(self.slides, self.length, 1.0)


_known: WeakKeyDictionary[Chain, dict[str | None, TaskSpace]] = WeakKeyDictionary()


def task_space(arm: Arm, task: str | None = None) -> TaskSpace:
    """The arm's space for "pose", "position" or "orientation".

    With no task it is "position" where the tool's position fixes its orientation too, as on a
    two-link or three-joint arm, and otherwise "pose".
    """
    check_arm(arm)
    if task is not None and not (isinstance(task, str) and task in JACOBIAN_ROWS):
        raise InputError(f"task must be 'pose', 'position' or 'orientation', not {task!r}")
    spaces = _known.setdefault(arm.chain, {})
    if task not in spaces:
        spaces[task] = _survey(arm, task)
    return spaces[task]


def singular_fraction(inverses: Array, changes: Array) -> Array:
    """The t in 0..1 at which each J + t·ΔJ of a stack loses rank; NaN where it keeps it.

    That is t = -1/λ for an eigenvalue λ ≤ -1 of J⁺·ΔJ. Unlike the determinant's sign, this sees
    two freedoms lost at once, as at the folded elbow of an arm with equal links.
    """
    relative = inverses @ changes
    fraction = np.full(len(relative), np.nan)
    suspect = np.flatnonzero(np.linalg.norm(relative, axis=(1, 2)) >= 1)
    lowest = np.linalg.eigvals(relative[suspect]).real.min(axis=1)
    fraction[suspect[lowest <= -1]] = -1 / lowest[lowest <= -1]
    return fraction


def _survey(arm: Arm, task: str | None) -> TaskSpace:
    samples = sample_configurations(arm, _SAMPLES, np.random.default_rng(0))
    jacobians = arm.jacobian(samples)
    slides = np.abs(jacobians[:, 3:]).max(axis=(0, 1)) < 1e-9
    levers = np.linalg.norm(jacobians[:, :3, ~slides], axis=1)
    length = float(levers.max(initial=0.0))
    if length < 1e-6:
        length = 1.0
    scale = np.outer(np.repeat([1 / length, 1.0], 3), np.where(slides, length, 1.0))

    def gains(name: str) -> Array:
        values = np.linalg.svd((jacobians * scale)[:, JACOBIAN_ROWS[name]], compute_uv=False)
        return values[:, values.max(axis=0) > _WEAKEST_FREEDOM]

    if task is None:
        task = "position" if gains("position").shape == gains("pose").shape else "pose"
    values = gains(task)
    if values.shape[1] == 0:
        raise InputError(f"no joint of this arm changes the tool's {task}")
    rows = JACOBIAN_ROWS[task]
    return TaskSpace(arm.chain.kernel, task, rows, values.shape[1], slides, length, scale[rows])
