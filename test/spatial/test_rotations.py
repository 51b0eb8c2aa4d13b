import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from transforms3d import axangles, euler, quaternions

from robot_kinematics.errors import InputError
from robot_kinematics.spatial import (
    convert_rotation,
    euler_from_matrix,
    inverse_rate_matrix,
    matrix_from_euler,
    quaternion_from_matrix,
    rate_matrix,
)
from robot_kinematics.spatial.euler import CONVENTIONS

FORMS = ["matrix", "quaternion", "rotation_vector", "angle_axis", "rodrigues", "rpy", "bryant"]
ALL_FORMS = [*FORMS, *CONVENTIONS]
ROTATIONS = Rotation.from_quat(np.random.default_rng(0).normal(size=(20, 4))).as_matrix()
HALF_TURN_AXES = [axis for axis in itertools.product((-1, 0, 1), repeat=3) if any(axis)]
HALF_TURNS = np.array([2 * np.outer(n, n) / np.dot(n, n) - np.eye(3) for n in HALF_TURN_AXES])


def round_trip(matrices, form):
    return convert_rotation(convert_rotation(matrices, "matrix", form), form, "matrix")


@pytest.mark.parametrize("axes", CONVENTIONS)
def test_euler_angles_match_transforms3d(axes):
    for matrix in ROTATIONS:
        angles = euler.mat2euler(matrix, axes)
        assert_allclose(euler_from_matrix(matrix, axes), angles, atol=1e-12)
        assert_allclose(matrix_from_euler(angles, axes), matrix, atol=1e-14)
    locked = euler.euler2mat(0.3, 0.0 if axes[1] == axes[3] else math.pi / 2, 0.4, axes)
    assert_allclose(euler_from_matrix(locked, axes), euler.mat2euler(locked, axes), atol=1e-12)


def test_conventions_match_tf_transformations():
    tf = pytest.importorskip("tf_transformations")
    for axes in CONVENTIONS:
        matrix = tf.euler_matrix(0.3, -0.7, 2.0, axes)
        assert_allclose(matrix_from_euler((0.3, -0.7, 2.0), axes), matrix[:3, :3], atol=1e-14)
        assert_allclose(euler_from_matrix(matrix, axes), tf.euler_from_matrix(matrix, axes))
        quaternion = tf.quaternion_from_euler(0.3, -0.7, 2.0, axes)
        assert abs(quaternion_from_matrix(matrix) @ quaternion) == pytest.approx(1.0)


def test_the_other_forms_match_transforms3d():
    for matrix in ROTATIONS:
        w, *vector = quaternions.mat2quat(matrix)
        axis, angle = axangles.mat2axangle(matrix)
        expected = {
            "quaternion": [*vector, w],
            "rotation_vector": axis * angle,
            "angle_axis": [abs(angle), *(axis * np.sign(angle))],
            "rodrigues": axis * math.tan(angle / 2),
            "rpy": euler.mat2euler(matrix),
            "bryant": euler.mat2euler(matrix)[::-1],
        }
        for form, values in expected.items():
            assert_allclose(convert_rotation(matrix, "matrix", form), values, atol=1e-9)
            assert_allclose(convert_rotation(values, form, "matrix"), matrix, atol=1e-12)


@pytest.mark.parametrize("form", ALL_FORMS)
def test_every_form_round_trips_beside_gimbal_lock_and_at_half_turns(form):
    awkward = [euler.euler2mat(math.pi + 2e-4, math.pi / 2 + 2e-4, 2e-4), np.eye(3), *ROTATIONS]
    assert_allclose(round_trip(awkward, form), awkward, atol=1e-14)
    if form == "rodrigues":
        with pytest.raises(InputError, match="half turn"):
            round_trip(HALF_TURNS, form)
    else:
        assert_allclose(round_trip(HALF_TURNS, form), HALF_TURNS, atol=1e-14)


@given(
    st.sampled_from(list(CONVENTIONS)),
    st.floats(-4, 4),
    st.integers(-2, 2),
    st.floats(-17, 0),
    st.floats(-4, 4),
)
def test_euler_angles_are_exact_at_any_distance_from_the_lock(axes, first, quarters, power, third):
    matrix = euler.euler2mat(first, quarters * math.pi / 2 + 10**power, third, axes)
    assert_allclose(round_trip(matrix, axes), matrix, atol=5e-14)


@pytest.mark.parametrize("form", FORMS)
def test_an_empty_stack_stays_empty(form):
    assert round_trip(np.empty((0, 3, 3)), form).shape == (0, 3, 3)


@pytest.mark.parametrize("form", ALL_FORMS)
def test_rate_matrices_match_finite_differences(form):
    spin, step = np.array([0.3, -0.8, 0.5]), 1e-6
    for matrix in ROTATIONS[:4]:
        before, now, after = (
            convert_rotation(Rotation.from_rotvec(spin * t).as_matrix() @ matrix, "matrix", form)
            for t in (-step, 0.0, step)
        )
        rates = (after - before).ravel() / (2 * step)
        assert_allclose(rate_matrix(now, form) @ rates, spin, atol=1e-7)
        assert_allclose(inverse_rate_matrix(now, form) @ spin, rates, rtol=1e-6, atol=1e-7)


def test_the_rotation_vector_rate_is_continuous_where_its_series_takes_over():
    below, above = (rate_matrix([0, 1e-4 + gap, 0], "rotation_vector") for gap in (-1e-16, 1e-16))
    assert_allclose(below, above, atol=1e-15, rtol=0)


@pytest.mark.parametrize(
    ("values", "form"),
    [([0.1, math.pi / 2, 0.2], "rpy"), ([0.1, 0.0, 0.2], "rzxz"), ([0, 0, 0, 1], "angle_axis")],
)
def test_a_singular_form_has_no_inverse_rate_matrix(values, form):
    with pytest.raises(InputError, match="singular"):
        inverse_rate_matrix(values, form)


@pytest.mark.parametrize(
    ("values", "form", "cause"),
    [
        ([0, 0, 0, 0], "quaternion", "zero"),
        ([1, 0, 0, 0], "angle_axis", "zero"),
        ([0, 0, math.nan], "rpy", "angles"),
        ([0, 0], "rodrigues", "rodrigues"),
        (np.diag([1, 1, -1]), "matrix", "matrix"),
        (np.eye(2), "matrix", "3x3"),
        ([0, 0, 0], "xyz", "form"),
        ([0, 0, 0], None, "form"),
    ],
)
def test_bad_input_names_its_cause(values, form, cause):
    with pytest.raises(InputError, match=cause):
        convert_rotation(values, form, "quaternion")
