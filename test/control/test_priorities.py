import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.control import Inverse, null_space_projector, prioritized_velocity

METHODS = ["nakamura", "singularity_robust", "transpose"]
seeds = st.integers(0, 2**32)
sizes = st.lists(st.integers(1, 4), min_size=2, max_size=6)


def random_tasks(rows, seed, joints=8):
    random = np.random.default_rng(seed)
    return [(random.normal(size=(m, joints)), random.normal(size=m)) for m in rows]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("inverse", ["pseudoinverse", Inverse("damped", joint_weights=range(1, 9))])
@given(sizes, seeds)
def test_nothing_lower_disturbs_a_task(method, inverse, rows, seed):
    tasks = random_tasks(rows, seed)
    full = prioritized_velocity(tasks, method, inverse=inverse, preferred=np.ones(8))
    for count, (jacobian, _) in enumerate(tasks, 1):
        alone = prioritized_velocity(tasks[:count], method, inverse=inverse)
        assert_allclose(jacobian @ full, jacobian @ alone, atol=1e-9)


@given(sizes, seeds)
def test_nakamura_leaves_each_task_only_an_error_that_it_cannot_reduce(rows, seed):
    tasks = random_tasks(rows, seed)
    qd, free = prioritized_velocity(tasks, inverse="pseudoinverse"), np.eye(8)
    for count, (jacobian, wanted) in enumerate(tasks, 1):
        assert_allclose((wanted - jacobian @ qd) @ jacobian @ free, 0, atol=1e-8)
        stacked = np.vstack([each for each, _ in tasks[:count]])
        free = np.eye(8) - np.linalg.pinv(stacked) @ stacked
    assert_allclose(free @ qd, 0, atol=1e-8)


@given(seeds)
def test_compatible_tasks_with_joint_weights_give_the_weighted_inverse_of_them_all(seed):
    tasks, inverse = random_tasks([2, 1, 2], seed), Inverse("weighted", joint_weights=range(1, 9))
    jacobians, wanted = zip(*tasks, strict=True)
    expected = inverse(np.vstack(jacobians)) @ np.concatenate(wanted)
    assert_allclose(prioritized_velocity(tasks, inverse=inverse), expected, atol=1e-9)


@given(seeds)
def test_the_variants_are_sicilianos_equations(seed):
    tasks = (first, main), (second, other) = random_tasks([4, 2], seed)
    primary = np.linalg.pinv(first) @ main
    projector = np.eye(8) - np.linalg.pinv(first) @ first
    assert_allclose(null_space_projector(first), projector, atol=1e-12)
    for method, inverse in (("singularity_robust", np.linalg.pinv), ("transpose", np.transpose)):
        found = prioritized_velocity(tasks, method, inverse="pseudoinverse")
        assert_allclose(found, primary + projector @ inverse(second) @ other, atol=1e-10)


def speeds(second):
    tasks = [([[1.0, 0, 0]], [1.0]), ([second], [-1.0])]
    velocities = (prioritized_velocity(tasks, each, inverse="pseudoinverse") for each in METHODS)
    return [np.linalg.norm(qd) for qd in velocities]


def test_the_robust_variant_stays_small_where_two_tasks_nearly_conflict():
    nakamura, robust, transpose = speeds([1, 1e-6, 0])
    assert nakamura > 1e6
    assert_allclose([robust, transpose], 1)


def test_the_transpose_stays_small_where_the_lower_task_is_singular():
    nakamura, robust, transpose = speeds([0, 1e-6, 0])
    assert min(nakamura, robust) > 1e5
    assert transpose == pytest.approx(1)


@given(seeds)
def test_a_task_in_total_conflict_is_dropped_and_uses_up_no_freedom(seed):
    first, last = random_tasks([3, 5], seed)
    conflicting = (2 * first[0][:2], [5.0, 5.0])
    qd = prioritized_velocity([first, conflicting, last], inverse="pseudoinverse")
    for jacobian, wanted in (first, last):
        assert_allclose(jacobian @ qd, wanted, atol=1e-8)


@pytest.mark.parametrize(
    ("cause", "tasks", "options"),
    [
        ("at least one", [], {}),
        ("pairs", None, {}),
        ("pairs", [np.eye(3)], {}),
        ("same joints", [(np.eye(2), [0, 0]), (np.eye(3), [0, 0, 0])], {}),
        ("velocity of task 0", [(np.eye(2), [0])], {}),
        ("preferred", [(np.eye(2), [0, 0])], {"preferred": [np.nan, 0]}),
        ("choose from", [(np.eye(2), [0, 0])], {"method": "best"}),
    ],
)
def test_bad_input_is_named(cause, tasks, options):
    with pytest.raises(rk.InputError, match=cause):
        prioritized_velocity(tasks, **options)
