"""An arm as solids: its description's own shapes, or else a skeleton along its joints."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.analysis.plots.rendering import Solid
from robot_kinematics.arm import Arm
from robot_kinematics.description.robot import Shape
from robot_kinematics.spatial.transforms import pose

_LINK, _JOINT, _BASE = (0.86, 0.88, 0.90), (0.17, 0.48, 0.75), (0.30, 0.34, 0.39)
_AXIS_COLORS = ((0.90, 0.22, 0.20), (0.18, 0.70, 0.30), (0.20, 0.40, 0.95))
_MOST_SHAPES = 300


def arm_solids(arm: Arm, q: Array) -> list[Solid]:
    """The arm at `q`, with the tool's axes in red, green and blue."""
    body = _own_shapes(arm, q) or _skeleton(arm, q)
    return body + frame_solids(arm.fk(q), 0.1 * arm.chain.length)


def frame_solids(frame: Array, length: float) -> list[Solid]:
    """Three rods along a frame's x, y and z."""
    origin = frame[:3, 3]
    return [
        _rod(origin, origin + length * axis, 0.05 * length, color)
        for axis, color in zip(frame[:3, :3].T, _AXIS_COLORS, strict=True)
    ]


def _own_shapes(arm: Arm, q: Array) -> list[Solid]:
    """Nothing unless primitive shapes show the whole arm: meshes are never opened."""
    robot = arm.robot
    path = [joint for joint, _ in robot.path(arm.base, arm.tip)]
    moved = [robot.links[joint.child].shapes for joint in path if joint.moves]
    shapes = [(name, shape) for name, link in robot.links.items() for shape in link.shapes]
    if (
        2 * sum(map(bool, moved)) <= len(moved)
        or len(shapes) > _MOST_SHAPES
        or any(shape.kind == "mesh" for _, shape in shapes)
    ):
        return []
    poses = arm.link_poses(q)
    return [_solid(shape, poses[name]) for name, shape in shapes if min(shape.size) > 0]


def _solid(shape: Shape, link_pose: Array) -> Solid:
    size = np.array(shape.size)
    if shape.kind == "cylinder":
        radii = np.array([size[0], size[0], size[1] / 2])
    else:
        radii = size / 2 if shape.kind == "box" else np.full(3, size[0])
    return Solid(shape.kind, link_pose @ shape.origin, radii, shape.color or _LINK)


def _skeleton(arm: Arm, q: Array) -> list[Solid]:
    chain = arm.chain
    frames = chain.kernel.joint_frames(q)
    radii = 0.03 * chain.length * np.linspace(1.15, 0.5, len(frames))
    corner = chain.base_offset[:3, 3]
    solids = [Solid("cylinder", chain.base_offset, radii[0] * np.array([2.4, 2.4, 0.3]), _BASE)]
    for index, (frame, radius) in enumerate(zip(frames, radii, strict=True)):
        # A link runs straight to the next joint's axis, then along it, as most real ones do.
        origin, axis = frame[:3, 3], frame[:3, 2]
        foot = origin + (corner - origin) @ axis * axis
        for end in (foot, origin):
            if np.linalg.norm(end - corner) > 0.1 * radius:
                solids.append(Solid("sphere", pose(corner), np.full(3, radius), _LINK))
                solids.append(_rod(corner, end, radius, _LINK))
                corner = end
        if index < len(chain.motions):
            kind = "box" if chain.motions[index].slides else "cylinder"
            solids.append(Solid(kind, frame, radius * np.array([1.35, 1.35, 1.5]), _JOINT))
    return solids


def _rod(start: Array, end: Array, radius: float, color: tuple[float, ...]) -> Solid:
    length = np.linalg.norm(end - start)
    middle = pose((start + end) / 2, axis=(end - start) / length)
    return Solid("cylinder", middle, np.array([radius, radius, length / 2]), color)
