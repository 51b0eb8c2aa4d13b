"""Random arms of every geometric family, each written in random frames."""

from itertools import combinations

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.tasks.task import TASK_NAMES
from support.geometries import (
    dh_arm,
    is_regular,
    make_meet,
    make_planar,
    random_pose,
    skew_rows,
    square_rows,
)
from support.robots import random_configurations, sample_size
from support.solutions import assert_recalls, assert_sound, contains, round_configurations

POSES = sample_size(20, 1000)


def check(rows, rng, names=None):
    arm = dh_arm(rows, random_pose(rng), rng)
    assert is_regular(arm, rng)
    assert names is None or arm.ik_solver().name in names
    assert_recalls(arm, random_configurations(arm, POSES))
    return arm


def with_slides(count, slides):
    return [
        "".join("RP"[i in where] for i in range(count))
        for where in combinations(range(count), slides)
    ]


@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("others", ["RRR", *with_slides(3, 1), *with_slides(3, 2)])
def test_three_intersecting_axes_anywhere(first, others):
    rng = np.random.default_rng(first)
    rows = skew_rows(rng, others[:first] + "RRR" + others[first:])
    check(make_meet(rows, first), rng, ["three intersecting axes"])


@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("others", ["RRR", *with_slides(3, 1)])
@pytest.mark.parametrize("planar", ["RRR", *with_slides(3, 1)])
def test_three_planar_joints_anywhere(first, others, planar):
    rng = np.random.default_rng(first)
    rows = make_planar(skew_rows(rng, others[:first] + planar + others[first:]), first)
    check(rows, rng, ["three parallel axes", "three planar joints"])


@pytest.mark.parametrize("kinds", with_slides(6, 3))
def test_three_slides_in_any_order(kinds):
    rng = np.random.default_rng(13)
    check(skew_rows(rng, kinds), rng, ["three prismatic joints"])


@pytest.mark.parametrize("kinds", ["RRRRRR", *with_slides(6, 1), *with_slides(6, 2)])
def test_general_arms(kinds):
    rng = np.random.default_rng(4)
    arm = check(skew_rows(rng, kinds), rng, ["general six-joint"])
    assert_recalls(arm, round_configurations(arm, POSES // 2))


@pytest.mark.parametrize("count", range(1, 7))
def test_arms_of_right_angles_and_zero_offsets(count):
    rng = np.random.default_rng(count)
    for _ in range(sample_size(6, 30) * count):
        arm = dh_arm(square_rows(rng, rng.choice(list("RRRP"), count)), random_pose(rng), rng)
        if is_regular(arm, rng):
            assert_recalls(arm, random_configurations(arm, sample_size(10, 300)))
            # Some of these are roots of order four or more, which rounding blurs to 1e-4.
            assert_recalls(arm, round_configurations(arm, 6), tolerance=1e-3)


@pytest.mark.parametrize("error", [1e-3, 1e-5, 1e-7, 1e-10])
@pytest.mark.parametrize("family", ["wrist", "parallel"])
def test_nearly_ideal_arms_are_solved_as_written(family, error):
    ideal = {
        "wrist": [(0, 0, 0.3), (90, 0, 0), (0, 0.45, 0), (-90, 0, 0.45), (90, 0, 0), (-90, 0, 0.1)],
        "parallel": [
            (0, 0, 0.16),
            (90, 0, 0),
            (0, -0.43, 0),
            (0, -0.39, 0.13),
            (90, 0, 0.1),
            (-90, 0, 0.1),
        ],
    }[family]
    rng = np.random.default_rng(5)
    noisy = ideal + error * rng.normal(size=(6, 3)) * (57, 1, 1)
    arm = check([("R", *row) for row in noisy], rng)
    near_the_edge = random_configurations(arm, 3 * POSES)
    near_the_edge[:, 2] = rng.choice((-1, 1), 3 * POSES) * rng.uniform(1e-3, 1e-2, 3 * POSES)
    near_the_edge[:, 2] -= np.pi / 2 * (family == "wrist")
    assert_recalls(arm, near_the_edge)


@pytest.mark.parametrize("task", TASK_NAMES)
@pytest.mark.parametrize("spare", [-1, 0])
def test_every_task_on_an_arm_that_it_determines(task, spare):
    rng = np.random.default_rng(6)
    count = max(rk.Task(task).dimension + spare, 1)
    arm = dh_arm(skew_rows(rng, "R" * count), random_pose(rng), rng)
    report = arm.ik_solver(task)
    assert (report.complete, report.redundant) == (True, False)
    assert_recalls(arm, random_configurations(arm, POSES), task)


@pytest.mark.parametrize("kinds", ["RRR", *with_slides(3, 1), *with_slides(3, 2), "PPP"])
def test_three_joints_place_a_point_in_closed_form(kinds):
    rng = np.random.default_rng(7)
    arm = dh_arm(skew_rows(rng, kinds), random_pose(rng), rng)
    assert arm.ik_solver("position").closed_form
    assert_recalls(arm, random_configurations(arm, POSES), "position")


def test_a_planar_arm():
    arm = dh_arm([("R", 0, 0, 0), ("R", 0, 0.4, 0), ("R", 0, 0.3, 0)], tool=rk.pose((0.1, 0, 0)))
    assert len(arm.ik_all(rk.pose((0.5, 0.2, 0), rpy=(0, 0, 0.3)))) == 2
    assert len(arm.ik_all(rk.pose((0.5, 0.2, 1e-6), rpy=(0, 0, 0.3)))) == 0
    assert len(arm.ik_all(rk.pose((0.5, 0.2, 0), rpy=(1e-6, 0, 0.3)))) == 0
    assert arm.ik_solver("position").redundant
    in_the_plane = rk.Task(weights=(1, 1, 0, 0, 0, 0))
    solutions = arm.ik_all(rk.pose((0.5, 0.2, 7)), task=in_the_plane, locked={"j3": 0.2})
    assert len(solutions) == 2
    assert np.allclose(arm.fk(solutions)[:, :2, 3], (0.5, 0.2), rtol=0, atol=1e-12)


def test_a_task_that_no_joint_stands_for_falls_back_to_many_starts():
    rng = np.random.default_rng(8)
    arm = dh_arm(skew_rows(rng, "RRRR"), random_pose(rng))
    task, q = rk.Task(weights=(1, 1, 1, 0, 0, 1)), random_configurations(arm, 1)[0]
    solutions = arm.ik_all(arm.fk(q), task=task)
    assert not arm.ik_solver(task).complete
    assert_sound(arm, arm.fk(q), solutions, task)
    assert contains(arm, solutions, q)
