"""Recall and closure on real arms, and the cases that textbooks work through."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import robot_kinematics as rk
from robot_kinematics.ik.numerical import NumericalSolver
from support.geometries import dh_arm
from support.oracle import oracle_of
from support.robots import (
    INDEX,
    bundled_arm,
    random_configurations,
    real_arm,
    real_names,
    sample_size,
)
from support.solutions import assert_recalls, assert_sound, contains, round_configurations

SIX_JOINTS = real_names(lambda entry: entry["dof"] == 6)
UP_TO_SIX = real_names(lambda entry: entry["dof"] <= 6)


@pytest.mark.parametrize("name", UP_TO_SIX)
def test_random_configurations_are_recalled(name):
    arm = real_arm(name)
    assert_recalls(arm, random_configurations(arm, sample_size(300, 10_000)))


@pytest.mark.parametrize("name", UP_TO_SIX)
def test_round_angle_configurations_are_recalled(name):
    arm = real_arm(name)
    assert_recalls(arm, round_configurations(arm, sample_size(80, 3000)))


@pytest.mark.parametrize("name", ["rx90", "puma560", "scara", "ur5e"])
def test_bundled_arms_are_recalled(name):
    arm = bundled_arm(name)
    assert_recalls(arm, random_configurations(arm, sample_size(300, 10_000)))
    assert_recalls(arm, round_configurations(arm, sample_size(80, 3000)))


@given(
    st.sampled_from(["rx90", "puma560", "ur5e"]),
    st.lists(st.floats(-np.pi, np.pi), min_size=6, max_size=6),
)
def test_a_seed_that_is_at_the_goal_comes_first(name, q):
    arm = bundled_arm(name)
    solutions = arm.ik_all(arm.fk(q), q, limits=False)
    assert_sound(arm, arm.fk(q), solutions)
    assert solutions[0] == pytest.approx(q, abs=1e-6)


@pytest.mark.parametrize("name", SIX_JOINTS)
def test_descents_from_anywhere_find_nothing_more(name):
    arm = real_arm(name)
    descent = NumericalSolver(arm.chain, np.full(6, -np.inf), np.full(6, np.inf))
    starts = np.random.default_rng(1).uniform(-np.pi, np.pi, (40, 6))
    for pose in arm.fk(random_configurations(arm, sample_size(3, 100), seed=2)):
        solutions = arm.ik_all(pose, limits=False)
        for start in starts:
            found = descent.solve(pose, start, rk.Task(), 1e-11, 1e-11)
            assert contains(arm, solutions, found.q, 1e-5)


@pytest.mark.parametrize("name", SIX_JOINTS)
def test_the_solver_fits_the_kind_of_arm(name):
    report = real_arm(name).ik_solver()
    expected = {
        "spherical_wrist": "three intersecting axes",
        "three_parallel": "three parallel axes",
        "general_6r": "general six-joint",
    }
    assert report.name == expected[INDEX[name]["kind"]]
    assert (report.complete, report.redundant) == (True, False)


def test_the_report_gives_its_reason():
    assert "'joint_4', 'joint_5' and 'joint_6' turn about" in bundled_arm("rx90").ik_solver().reason
    assert "miss by 8.8e-05 m" in str(real_arm("piper").ik_solver())


@pytest.mark.parametrize(("name", "count"), [("rx90", 8), ("puma560", 8), ("scara", 2)])
def test_textbook_arms_have_their_number_of_solutions(name, count):
    arm = bundled_arm(name)
    results = arm.ik_all(arm.fk(random_configurations(arm, 50)), limits=False)
    assert {len(solutions) for solutions in results} == {count}


def test_a_pose_with_sixteen_real_solutions():
    rows = [(0, 0, 0), (90, 0.3, 0), (0, 1, 0.2), (90, 0, 0), (0, 1.5, 0), (90, 0, 0)]
    arm = dh_arm([("R", *row) for row in rows])
    pose = rk.pose((-1.140165, 0, 0))
    pose[:3, :3] = [
        [-0.760117, -0.641689, 0.102262],
        [0.133333, 0, 0.991071],
        [-0.635959, 0.766965, 0.085558],
    ]
    solutions = arm.ik_all(pose)
    assert len(solutions) == 16
    assert np.abs(arm.fk(solutions) - pose).max() < 2e-6  # the pose has six digits
    assert_sound(arm, arm.fk(solutions[0]), solutions)


def test_the_cuspidal_shoulder_of_khalil_and_dombre():
    arm = dh_arm([("R", 0, 0, 0), ("R", -90, 1, 1), ("R", 90, 2, 0)], tool=rk.pose((1.5, 0, 0)))
    solutions = arm.ik_all(rk.pose((2.5, 0, 0.6)), task="position")
    printed = [
        (-101.52, -158.19, 104.88),
        (-50.92, -46.17, 141.16),
        (-164.56, -170.02, -12.89),
        (10.13, -22.33, -106.28),
    ]
    assert len(solutions) == 4
    assert all(contains(arm, solutions, q, np.radians(0.011)) for q in np.radians(printed))


@pytest.mark.parametrize("name", ["ur5e", "ur3e", "ur5e_calibrated"])
def test_a_ur_with_its_tool_exactly_vertical(name):
    arm = real_arm(name)
    for yaw in np.arange(8) * np.pi / 4:
        pose = rk.pose((0.25, 0.15, 0.1), rpy=(np.pi, 0, yaw))
        solutions = arm.ik_all(pose)
        assert len(solutions) == 8
        assert_sound(arm, pose, solutions)


def test_a_rotated_frame_after_the_last_joint():
    arm = rk.load_arm("ur5e", tool=rk.pose((0.02, -0.05, 0.1), rpy=(0.4, -1.1, 2.0)))
    assert_recalls(arm, random_configurations(arm, 50))


def test_a_calibrated_arm_reaches_poses_that_the_ideal_one_cannot():
    calibrated, ideal = real_arm("ur5e_calibrated"), real_arm("ur5e")
    stretched = random_configurations(calibrated, 150)
    stretched[:, 2] = np.random.default_rng(0).uniform(-0.02, 0.02, len(stretched))
    assert_recalls(calibrated, stretched)
    results = ideal.ik_all(calibrated.fk(stretched), limits=False)
    assert sum(len(solutions) == 0 for solutions in results) > 5


@pytest.mark.parametrize("name", UP_TO_SIX)
def test_an_unreachable_pose_has_no_rows(name):
    arm = real_arm(name)
    for distance in (10, 1e14):
        assert arm.ik_all(rk.pose((distance, 0, 0)), limits=False).shape == (0, arm.dof)


def test_a_mimic_chain_says_that_its_list_may_be_incomplete():
    report = real_arm("dobot_magician").ik_solver()
    assert not report.complete
    assert "incomplete" in report.reason


@pytest.mark.parametrize("name", SIX_JOINTS)
def test_pinocchio_agrees_that_the_solutions_close(name):
    arm = real_arm(name)
    oracle = oracle_of(arm)
    for q in random_configurations(arm, 10, seed=3):
        solutions = arm.ik_all(oracle.pose(q), limits=False)
        assert contains(arm, solutions, q)
        assert max(np.abs(oracle.pose(row) - oracle.pose(q)).max() for row in solutions) < 1e-9
