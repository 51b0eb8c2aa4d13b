import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import robot_kinematics as rk
from support.robots import bundled_arm, random_configurations

# What each virtual joint leaves free, in the goal's frame: slides, then turns in their order.
FREEDOMS = {
    "pose": ("", ""),
    "point_contact": ("xy", "zyx"),
    "line_contact": ("xy", "zx"),
    "plane_contact": ("xy", "z"),
    "groove": ("z", "zyx"),
    "spherical": ("", "zyx"),
    "cylindrical": ("z", "z"),
    "revolute": ("", "z"),
    "prismatic": ("z", ""),
}
TASKS = [rk.Task(kind, axis=axis) for kind in FREEDOMS for axis in ("z", "x", [1, -2, 0.5])]
WEIGHTED = [rk.Task(weights=w) for w in ([1, 1, 1, 1, 1, 0], [0, 2, 1, 0, 3, 0], [0] * 5 + [1])]
seeds = st.integers(0, 10**6)


def displaced(pose, twist):
    result = pose.copy()
    result[:3, 3] += twist[:3]
    result[:3, :3] = Rotation.from_rotvec(twist[3:]).as_matrix() @ pose[:3, :3]
    return result


def free_motion(task, rng):
    slides, turns = FREEDOMS[task.kind]
    motion = rk.pose([rng.uniform(-1, 1) * (name in slides) for name in "xyz"])
    for turn in turns:
        motion = motion @ rk.pose(rpy=[rng.uniform(-3, 3) * (name == turn) for name in "xyz"])
    return task.feature @ motion @ task.feature.T


@given(st.sampled_from(TASKS), seeds)
def test_a_virtual_joint_frees_its_own_motions_and_binds_the_rest(task, seed):
    rng = np.random.default_rng(seed)
    goal = displaced(np.eye(4), rng.normal(size=6))
    tool = goal @ free_motion(task, rng)
    error, rows = task.linearize(tool, goal)
    np.testing.assert_allclose(error, 0, atol=1e-12)
    bound = 6 - sum(map(len, FREEDOMS[task.kind]))
    assert task.dimension == np.linalg.matrix_rank(rows) == bound
    assert max(task.distance(displaced(tool, 0.01 * rows[-1]), goal)) == pytest.approx(0.01)


@given(st.sampled_from(TASKS + WEIGHTED), seeds)
def test_a_step_along_the_rows_shrinks_the_error_in_proportion(task, seed):
    rng = np.random.default_rng(seed)
    goal = displaced(np.eye(4), rng.normal(size=6))
    tool = displaced(goal, rng.uniform(-1, 1, 6))
    error, rows = task.linearize(tool, goal)
    moved = displaced(tool, 1e-6 * np.linalg.pinv(rows) @ error)
    np.testing.assert_allclose((error - task.linearize(moved, goal)[0]) / 1e-6, error, atol=1e-5)


@pytest.mark.parametrize("name", ["ur5e", "panda", "scara"])
@pytest.mark.parametrize("task", TASKS, ids=repr)
def test_ik_meets_every_virtual_joint(name, task):
    arm, rng = bundled_arm(name), np.random.default_rng(0)
    for q in random_configurations(arm, 5):
        goal = arm.fk(q) @ np.linalg.inv(free_motion(task, rng))
        found = arm.ik(goal, task=task)
        assert found.success, found.reason
        assert max(task.distance(arm.fk(found.q), goal)) <= 1e-6


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"kind": "hinge"}, "unknown task 'hinge'"),
        ({"axis": "w"}, "axis must be"),
        ({"axis": [0, 0, 0]}, "axis is zero"),
        ({"weights": [1, 1, 1]}, "shape"),
        ({"weights": [0] * 6}, "all zero"),
        ({"weights": [-1] + [1] * 5}, "negative"),
        ({"kind": "position", "weights": [1] * 6}, "go with a 'pose' task"),
    ],
)
def test_a_bad_task_is_refused_by_name(arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        rk.Task(**arguments)
