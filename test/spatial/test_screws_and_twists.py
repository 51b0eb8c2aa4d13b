import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from robot_kinematics import spatial


def vectors(size):
    return st.lists(st.floats(-3, 3), min_size=size, max_size=size).map(np.array)


poses = st.builds(lambda xyz, rpy: spatial.pose(xyz, rpy=rpy), vectors(3), vectors(3))


@given(poses)
def test_screws_and_logarithms_round_trip(pose):
    assert_allclose(spatial.pose_from_twist(spatial.twist_from_pose(pose)), pose, atol=1e-12)
    assert_allclose(spatial.pose_from_screw(spatial.screw_from_pose(pose)), pose, atol=1e-11)


def test_the_screw_of_a_half_turn_about_an_offset_line():
    screw = spatial.screw_from_pose(spatial.pose([2, 0, 0.5], [0, 0, 1, 0]))
    assert_allclose(screw.point, [1, 0, 0], atol=1e-15)
    assert_allclose(screw.axis * screw.slide, [0, 0, 0.5], atol=1e-15)
    assert screw.angle == pytest.approx(math.pi)
    assert abs(screw.pitch) == pytest.approx(0.5 / math.pi)


def test_a_translation_has_infinite_pitch():
    screw = spatial.screw_from_pose(spatial.pose([0, 3, 4]))
    assert (screw.angle, screw.slide, screw.pitch) == (0, 5, math.inf)
    assert spatial.screw_from_pose(np.eye(4)).pitch == 0


def test_exponential_twists_and_wrenches_match_pinocchio():
    pinocchio = pytest.importorskip("pinocchio")
    for twist, other in np.random.default_rng(0).normal(size=(20, 2, 6)):
        placement = pinocchio.exp6(twist)
        pose = spatial.pose_from_twist(twist)
        assert_allclose(pose, placement.homogeneous, atol=1e-12)
        moved = placement.act(pinocchio.Motion(other)), placement.act(pinocchio.Force(other))
        assert_allclose(spatial.transform_twist(pose, other), moved[0].vector, atol=1e-12)
        assert_allclose(spatial.transform_wrench(pose, other), moved[1].vector, atol=1e-12)


@given(poses, vectors(6), vectors(6))
def test_power_is_the_same_in_every_frame(pose, twist, wrench):
    power = spatial.transform_twist(pose, twist) @ spatial.transform_wrench(pose, wrench)
    assert power == pytest.approx(twist @ wrench, abs=1e-10)


@given(poses, vectors(6))
def test_a_displacement_moves_the_body_alike_from_either_frame(a_to_b, displacement):
    in_a = spatial.pose_from_twist(spatial.transform_twist(a_to_b, displacement))
    assert_allclose(in_a @ a_to_b, a_to_b @ spatial.pose_from_twist(displacement), atol=1e-11)


@given(vectors(6), vectors(6))
def test_the_screw_rate_matrix_matches_finite_differences(coordinates, rates):
    before, after = (spatial.pose_from_twist(coordinates + rates * t) for t in (-1e-6, 1e-6))
    turn = spatial.rotation_vector(after[:3, :3] @ before[:3, :3].T)
    velocity = np.concatenate([after[:3, 3] - before[:3, 3], turn]) / 2e-6
    assert_allclose(spatial.screw_rate_matrix(coordinates) @ rates, velocity, atol=1e-7)
