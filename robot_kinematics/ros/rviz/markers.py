"""Single markers that RViz accepts: finite, with no zero scale, and there until replaced."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from geometry_msgs.msg import Point
from visualization_msgs.msg import Marker, MarkerArray

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Shape
from robot_kinematics.ros.messages import set_pose, set_xyz

Color = tuple[float, float, float, float]

GREEN: Color = (0.1, 0.8, 0.3, 0.8)
RED: Color = (0.9, 0.1, 0.1, 0.8)
BLUE: Color = (0.2, 0.5, 1.0, 0.9)

_THINNEST = 1e-4
_SHAPE_TYPES = {
    "box": Marker.CUBE,
    "cylinder": Marker.CYLINDER,
    "sphere": Marker.SPHERE,
    "mesh": Marker.MESH_RESOURCE,
}


def solid(kind: int, pose: Array, size: Iterable[float], color: Color) -> Marker:
    """A marker of `size` along the three axes of `pose`."""
    marker = Marker(type=kind, frame_locked=True)
    set_pose(marker.pose.position, marker.pose.orientation, pose)
    set_xyz(marker.scale, [side if abs(side) > _THINNEST else _THINNEST for side in size])
    marker.color.r, marker.color.g, marker.color.b, marker.color.a = color
    return marker


def line(points: Array, width: float, color: Color, pose: Array | None = None) -> Marker:
    """A line through two or more points, given in `pose`."""
    marker = solid(Marker.LINE_STRIP, np.eye(4) if pose is None else pose, [width] * 3, color)
    marker.scale.y = marker.scale.z = 0.0
    marker.points = [Point(x=x, y=y, z=z) for x, y, z in points.tolist()]
    return marker


def axes(pose: Array, length: float) -> list[Marker]:
    """The x, y and z of `pose`, in red, green and blue."""
    return [
        line(length * np.array([(0, 0, 0), (x, y, z)]), length / 15, (x, y, z, 1.0), pose)
        for x, y, z in np.eye(3).tolist()
    ]


def label(text: str, position: Array, height: float, color: Color) -> Marker:
    marker = solid(Marker.TEXT_VIEW_FACING, np.eye(4), [height] * 3, color)
    marker.scale.x = marker.scale.y = 0.0
    set_xyz(marker.pose.position, position)
    marker.text = text
    return marker


def is_drawable(shape: Shape) -> bool:
    """RViz finds a mesh only by a URL."""
    return shape.kind != "mesh" or "://" in shape.filename


def visual(shape: Shape, link_pose: Array, color: Color) -> Marker:
    """One of a link's visuals, in one colour."""
    size: Sequence[float] = shape.size
    if shape.kind == "cylinder":
        size = 2 * size[0], 2 * size[0], size[1]
    elif shape.kind == "sphere":
        size = [2 * size[0]] * 3
    marker = solid(_SHAPE_TYPES[shape.kind], link_pose @ shape.origin, size, color)
    marker.mesh_resource = shape.filename
    return marker


def named(markers: list[Marker], namespace: str, frame: str) -> list[Marker]:
    """The markers numbered within `namespace`. Their zero stamp means the latest transform."""
    for index, marker in enumerate(markers):
        marker.ns, marker.id, marker.header.frame_id = namespace, index, frame
    return markers


def replacing_all(markers: Iterable[Marker]) -> MarkerArray:
    """An array that first clears the display. RViz wants even that marker's name unique."""
    return MarkerArray(markers=[Marker(action=Marker.DELETEALL, ns="all"), *markers])
