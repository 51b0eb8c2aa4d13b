"""The serial chain between two links of a robot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from robot_kinematics._checks import whole_number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description.robot import Joint, Robot
from robot_kinematics.errors import DescriptionError
from robot_kinematics.kinematics._chain import MAX_CHAIN_JOINTS, ChainKernel
from robot_kinematics.kinematics.normal_form import drive_of, split_at_axis
from robot_kinematics.kinematics.tree import Tree
from robot_kinematics.spatial._arrays import checked_numbers, checked_rows
from robot_kinematics.spatial.transforms import as_pose, inverse, pose

_MAX_WORKERS = 256
# A half turn about x: it lets a joint crossed from child to parent keep its sign.
_REVERSE_Z = np.diag([1.0, -1.0, -1.0, 1.0])


@dataclass(frozen=True)
class Motion:
    """One moving joint: it turns about or slides along z by `multiplier * q[source] + offset`."""

    joint: str
    slides: bool
    source: int
    multiplier: float
    offset: float


class Chain:
    """The joints from `base` to `tip`, as `fixed[0] Z(motions[0]) fixed[1] ... fixed[m]`.

    `base_offset` is the base link's pose in the frame that results are wanted in, and `tool` the
    tool's pose in the tip link; each is a 4x4 pose or a position. Limits are those of the
    independent joints: real files give mimic joints limits that contradict their leader's.
    """

    def __init__(
        self,
        robot: Robot,
        base: str,
        tip: str,
        base_offset: ArrayLike | None = None,
        tool: ArrayLike | None = None,
    ) -> None:
        self.robot, self.base, self.tip = robot, base, tip
        self.base_offset = _offset(base_offset, "base_offset")
        self.tool = _offset(tool, "tool")
        path = robot.path(base, tip)
        moving = _moving_joints([joint for joint, _ in path], f"from '{base}' to '{tip}'")
        self.joint_names = _independent_names(moving)
        self.motions = tuple(self._motion(joint) for joint in moving)
        self.fixed = _frozen(_fold_constants(path, self.base_offset, self.tool))

        joints = [robot.joints[name] for name in self.joint_names]
        self.lower = _frozen([joint.limits.lower for joint in joints])
        self.upper = _frozen([joint.limits.upper for joint in joints])
        self.max_velocity = _frozen([joint.limits.velocity for joint in joints])
        self.max_acceleration = _frozen([joint.limits.acceleration for joint in joints])
        self.max_jerk = _frozen([joint.limits.jerk for joint in joints])
        self.max_effort = _frozen([joint.limits.effort for joint in joints])
        self.prismatic = np.array([joint.kind == "prismatic" for joint in joints])
        # Whether a full turn of the joint leaves the whole chain as it was.
        self.periodic = ~self.prismatic
        for motion in self.motions:
            if motion.slides or motion.multiplier != round(motion.multiplier):
                self.periodic[motion.source] = False

        self.kernel = ChainKernel(
            self.fixed,
            [motion.slides for motion in self.motions],
            [motion.source for motion in self.motions],
            [motion.multiplier for motion in self.motions],
            [motion.offset for motion in self.motions],
            self.lower,
            self.upper,
            self.periodic,
        )

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.robot)

    @cached_property
    def middle(self) -> Array:
        """The middle of each joint's range; for an unbounded joint, its value nearest zero."""
        bounded = np.isfinite(self.lower) & np.isfinite(self.upper)
        middle = np.clip(0.0, self.lower, self.upper)
        middle[bounded] = (self.lower[bounded] + self.upper[bounded]) / 2
        return _frozen(middle)

    @cached_property
    def length(self) -> float:
        """The arm's size in metres: its link lengths and slides, from the first joint on."""
        links = np.linalg.norm(self.fixed[1:, :3, 3], axis=1).sum()
        travel = np.maximum(np.abs(self.lower), np.abs(self.upper))[self.prismatic]
        return float(links + travel[np.isfinite(travel)].sum()) or 1.0

    @cached_property
    def joint_units(self) -> Array:
        """The motion of each joint that counts as one radian: for a slide, the arm's `length`."""
        return _frozen(np.where(self.prismatic, self.length, 1.0))

    def fk(self, q: ArrayLike, workers: int = 1) -> Array:
        """The tool's pose: (4, 4), or (N, 4, 4) for a batch, which `workers` threads share."""
        workers = whole_number(workers, "workers", 1, _MAX_WORKERS)
        rows = checked_rows(q, len(self.joint_names), "q")
        if workers == 1 or rows.ndim == 1:
            return self.kernel.fk(rows)
        from concurrent.futures import ThreadPoolExecutor

        poses = np.empty((len(rows), 4, 4))
        shares = np.array_split(rows, workers), np.array_split(poses, workers)
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(self.kernel.fk_into, *shares))
        return poses

    def jacobian(self, q: ArrayLike, axes: str = "base") -> Array:
        """(6, n) or (N, 6, n): joint speeds to the tool point's linear, then angular, velocity."""
        return self.kernel.jacobian(q, axes)

    def link_poses(
        self, q: ArrayLike, others: Mapping[str, float] | None = None
    ) -> dict[str, Array]:
        """Every link's pose in the frame of `fk`. Other joints are at `others`, or else at zero."""
        rows = checked_rows(q, len(self.joint_names), "q")
        tree = self.tree
        positions = np.tile(tree.positions(others or {}), (*rows.shape[:-1], 1))
        positions[..., [tree.joint_index[name] for name in self.joint_names]] = rows
        in_root = np.moveaxis(tree.poses(positions), -3, 0)
        reference_to_root = self.base_offset @ inverse(in_root[tree.link_index[self.base]])
        return dict(zip(tree.link_names, reference_to_root @ in_root, strict=True))

    def _motion(self, joint: Joint) -> Motion:
        drive = drive_of(joint)
        source = self.joint_names.index(drive.leader)
        return Motion(joint.name, joint.kind == "prismatic", source, drive.multiplier, drive.offset)


def _moving_joints(joints: list[Joint], span: str) -> list[Joint]:
    for joint in joints:
        if not joint.moves and joint.kind != "fixed":
            raise DescriptionError(
                f"the chain {span} crosses the {joint.kind} joint '{joint.name}': "
                f"start it at '{joint.child}'"
            )
    moving = [joint for joint in joints if joint.moves]
    if not moving:
        raise DescriptionError(f"the chain {span} has no moving joint")
    if len(moving) > MAX_CHAIN_JOINTS:
        raise DescriptionError(
            f"the chain {span} has {len(moving)} moving joints; the limit is {MAX_CHAIN_JOINTS}"
        )
    return moving


def _independent_names(moving: list[Joint]) -> list[str]:
    """Base to tip; a leader from off the chain stands where its first follower does."""
    on_chain = {joint.name for joint in moving}
    leaders = [
        drive_of(joint).leader
        for joint in moving
        if not (joint.mimic and joint.mimic.leader in on_chain)
    ]
    return list(dict.fromkeys(leaders))


def _fold_constants(path: list[tuple[Joint, bool]], start: Array, end: Array) -> list[Array]:
    fixed = [start]
    for joint, downward in path:
        before, after = split_at_axis(joint)
        if not downward:
            before, after = inverse(after) @ _REVERSE_Z, _REVERSE_Z @ inverse(before)
        fixed[-1] = fixed[-1] @ before
        if joint.moves:
            fixed.append(after)
        else:
            fixed[-1] = fixed[-1] @ after
    fixed[-1] = fixed[-1] @ end
    return fixed


def _offset(values: ArrayLike | None, name: str) -> Array:
    numbers = np.eye(4) if values is None else checked_numbers(values, name)
    return _frozen(pose(numbers) if numbers.shape == (3,) else as_pose(numbers, name))


def _frozen(values: ArrayLike) -> Array:
    """Read-only, because the kernels hold copies that an edit would not reach."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array
