"""The things that the nodes draw, each as a list of markers in the arm's base frame."""

from __future__ import annotations

import colorsys
from collections.abc import Mapping

import numpy as np
from visualization_msgs.msg import Marker

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis import velocity_ellipsoid
from robot_kinematics.arm import Arm
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.rviz import markers
from robot_kinematics.ros.rviz.markers import BLUE, GREEN, RED, Color
from robot_kinematics.spatial.transforms import pose, unit_vector

_MOST_GHOSTS = 16
_PATH_POINTS = 200
_ELLIPSOID: Color = (1.0, 0.7, 0.1, 0.35)
_KEEP_OUT: Color = (0.9, 0.1, 0.1, 0.25)
# The ellipsoid shows how far the tool goes in this many seconds.
_ELLIPSOID_TIME = 0.2


def target(arm: Arm, goal: Array, problem: str = "") -> list[Marker]:
    """A goal's axes and a green ball, or a red one with the `problem` written above it."""
    size = arm.chain.length / 25
    drawn = [markers.solid(Marker.SPHERE, goal, [size] * 3, RED if problem else GREEN)]
    drawn += markers.axes(goal, 2 * size)
    if problem:
        drawn.append(markers.label(problem, goal[:3, 3] + (0, 0, 3 * size), size, RED))
    return drawn


def path(arm: Arm, trajectory: Trajectory) -> list[Marker]:
    """The line that the tool will follow."""
    count = min(max(_PATH_POINTS, len(trajectory.knots()[0])), 10 * _PATH_POINTS)
    q = trajectory.sample(np.linspace(0, trajectory.duration, count))[0]
    return [markers.line(arm.fk(q)[:, :3, 3], arm.chain.length / 250, BLUE)]


def ghosts(arm: Arm, solutions: Array, others: Mapping[str, float] | None = None) -> list[Marker]:
    """A see-through arm of its own hue for each solution; the first is the most solid."""
    drawn = []
    for index, q in enumerate(solutions[:_MOST_GHOSTS]):
        hue = colorsys.hsv_to_rgb((0.33 + 0.618 * index) % 1, 0.7, 1.0)
        drawn += _ghost(arm, q, others, (*hue, 0.2 if index else 0.5))
    return drawn


def ellipsoid(arm: Arm, q: Array) -> list[Marker]:
    """The manipulability ellipsoid: where joint speeds of norm one take the tool in 0.2 s."""
    found = velocity_ellipsoid(arm, q)
    placed = np.eye(4)
    placed[:3, :3], placed[:3, 3] = found.axes, found.center
    return [markers.solid(Marker.SPHERE, placed, 2 * _ELLIPSOID_TIME * found.radii, _ELLIPSOID)]


def keep_out_sphere(center: ArrayLike, radius: float) -> Marker:
    return markers.solid(Marker.SPHERE, pose(center), [2 * radius] * 3, _KEEP_OUT)


def keep_out_plane(arm: Arm, point: ArrayLike, normal: ArrayLike) -> Marker:
    """A slab as wide as the arm's reach, behind the plane as seen from `normal`."""
    direction = unit_vector(normal, "normal")
    width, thickness = 2 * arm.chain.length, arm.chain.length / 100
    # Centred where the plane comes nearest the base.
    center = direction * (direction @ np.asarray(point) - thickness / 2)
    placed = pose(center, axis=direction)
    return markers.solid(Marker.CUBE, placed, (width, width, thickness), _KEEP_OUT)


def _ghost(arm: Arm, q: Array, others: Mapping[str, float] | None, color: Color) -> list[Marker]:
    """A line through the joints, which shows even if no mesh loads, and the moving links."""
    poses = arm.link_poses(q, others)
    way = arm.robot.path(arm.base, arm.tip)
    links = [arm.base, *(joint.child if downward else joint.parent for joint, downward in way)]
    points = np.array([*(poses[link][:3, 3] for link in links), arm.fk(q)[:3, 3]])
    drawn = [markers.line(points, arm.chain.length / 100, color)]
    for link in _moving_links(arm):
        shapes = filter(markers.is_drawable, arm.robot.links[link].shapes)
        drawn += [markers.visual(shape, poses[link], color) for shape in shapes]
    return drawn


def _moving_links(arm: Arm) -> list[str]:
    """The links that the arm's joints carry, a gripper's included."""
    own = {motion.joint for motion in arm.chain.motions}
    carried: dict[str, None] = {}
    for joint in arm.robot.joints.values():
        if joint.name in own or joint.parent in carried:
            carried[joint.child] = None
    return list(carried)
