import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import robot_kinematics as rk
from robot_kinematics.spatial import inverse, pose_distance, transforms

angles = st.floats(-7, 7) | st.integers(-4, 4).map(lambda quarter: quarter * np.pi / 2)
triples = st.tuples(angles, angles, angles)


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-12)


@given(triples)
@example((np.pi + 2e-4, np.pi / 2 + 2e-4, 2e-4))
@example((np.pi, 0, 0))
def test_conversions_agree_with_scipy_and_round_trip(rpy):
    expected = Rotation.from_euler("xyz", rpy).as_matrix()
    assert_close(transforms.matrix_from_rpy(rpy), expected)
    quaternion = transforms.quaternion_from_matrix(expected)
    vector = transforms.rotation_vector(expected)
    assert_close(Rotation.from_quat(quaternion).as_matrix(), expected)
    assert_close(Rotation.from_rotvec(vector).as_matrix(), expected)
    assert_close(transforms.matrix_from_quaternion(-3 * quaternion), expected)
    assert_close(transforms.matrix_from_rotation_vector(vector), expected)
    assert_close(transforms.matrix_from_rpy(transforms.rpy_from_matrix(expected)), expected)


@given(triples.filter(lambda axis: np.linalg.norm(axis) > 1e-3))
def test_a_pose_along_an_axis_is_rigid(axis):
    rotation = rk.pose(axis=axis)[:3, :3]
    assert_close(rotation[:, 2], axis / np.linalg.norm(axis))
    assert_close(rotation @ rotation.T, np.eye(3))
    assert_close(np.linalg.det(rotation), 1)


@given(triples, triples)
def test_inverse_and_distance(position, rpy):
    start = rk.pose(position, rpy=rpy)
    assert_close(inverse(start), np.linalg.inv(start))
    end = start @ rk.pose([0.3, 0, 0.4], rpy=[0, 3, 0])
    assert_close(pose_distance(start, end), (0.5, 3))


def test_a_pose_needs_one_valid_orientation():
    with pytest.raises(rk.InputError, match="quaternion is zero"):
        rk.pose([0, 0, 0], [0, 0, 0, 0])
    with pytest.raises(rk.InputError, match="only one of"):
        rk.pose([0, 0, 0], [0, 0, 0, 1], rpy=[0, 0, 0])
