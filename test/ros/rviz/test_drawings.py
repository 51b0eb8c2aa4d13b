import numpy as np
import pytest

from support.rviz import marker_faults

# isort: split
from visualization_msgs.msg import Marker

import robot_kinematics as rk
from robot_kinematics.motion import plan_joint
from robot_kinematics.ros.messages import pose_from_message, xyz
from robot_kinematics.ros.rviz import drawings
from robot_kinematics.ros.rviz.markers import named, replacing_all
from robot_kinematics.spatial.transforms import inverse
from support.robots import BUNDLED, bundled_arm, random_configurations, real_arm, real_names


@pytest.mark.parametrize("name", [*BUNDLED, *(f"real {name}" for name in real_names())])
def test_rviz_accepts_every_drawing_of_every_arm(name):
    arm = bundled_arm(name) if name in BUNDLED else real_arm(name.split()[1])
    (q,), home = random_configurations(arm, 1), np.clip(0, arm.lower, arm.upper)
    drawn = [
        *drawings.target(arm, arm.fk(q), "out of reach"),
        *drawings.path(arm, plan_joint(arm, q, q)),
        *drawings.ghosts(arm, np.array([q, home])),
        *drawings.ellipsoid(arm, home),
        drawings.keep_out_plane(arm, (0, 0, 0), (0, 0, -1)),
        drawings.keep_out_sphere((1, 0, 0), 0.0),
    ]
    assert marker_faults(replacing_all(named(drawn, "all drawings", arm.base))) == []


def test_the_ellipsoid_is_the_image_of_the_unit_sphere_of_joint_speeds():
    arm = bundled_arm("panda")
    (q,) = random_configurations(arm, 1)
    (marker,) = drawings.ellipsoid(arm, q)
    placed, jacobian = pose_from_message(marker.pose), arm.jacobian(q)[:3]
    radii = placed[:3, :3] * np.array(xyz(marker.scale)) / 2
    assert radii @ radii.T == pytest.approx(0.2**2 * jacobian @ jacobian.T)
    assert placed[:3, 3] == pytest.approx(arm.fk(q)[:3, 3])


def test_a_keep_out_slab_has_its_face_on_the_plane_and_lies_behind_it():
    point, normal = np.array([0.5, 0.2, 0.1]), np.array([1.0, 1.0, 0.0])
    marker = drawings.keep_out_plane(bundled_arm("ur5e"), point, normal)
    placed = pose_from_message(marker.pose)
    assert placed[:3, 2] == pytest.approx(normal / np.sqrt(2))
    assert (inverse(placed) @ [*point, 1])[2] == pytest.approx(marker.scale.z / 2)


def test_a_ghost_has_the_shapes_of_the_moving_links_at_their_size():
    arm = rk.load_arm(
        '<robot name="r"><link name="a"><visual><geometry><box size="1 1 1"/></geometry></visual>'
        '</link><link name="b"><visual><origin xyz="1 0 0"/><geometry>'
        '<cylinder radius="0.1" length="0.5"/></geometry></visual></link>'
        '<joint name="j" type="continuous"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/>'
        "</joint></robot>"
    )
    _, cylinder = drawings.ghosts(arm, np.array([[np.pi / 2]]))
    assert (cylinder.type, xyz(cylinder.scale)) == (Marker.CYLINDER, (0.2, 0.2, 0.5))
    assert xyz(cylinder.pose.position) == pytest.approx((0, 1, 0))
