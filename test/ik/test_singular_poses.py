"""Where solutions meet or form a curve: exact answers, with the free joint at the seed."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.geometries import dh_arm
from support.robots import bundled_arm, random_configurations, real_arm, real_names, sample_size
from support.solutions import assert_sound, contains, lies_on_curve, round_configurations

RX90 = [(0, 0, 0), (90, 0, 0), (0, 0.45, 0), (-90, 0, 0.45), (90, 0, 0), (-90, 0, 0.1)]


def rx90(**options):
    return dh_arm([("R", *row) for row in RX90], **options)


@pytest.mark.parametrize("wrist", [0, np.pi, 1e-12])
def test_a_straight_wrist_keeps_its_first_joint_at_the_seed(wrist):
    arm = bundled_arm("rx90")
    for q in random_configurations(arm, 20):
        q[4] = wrist
        seed = q + np.array([0, 0, 0, 0.7, 0, 0])
        solutions = arm.ik_all(arm.fk(q), seed, limits=False)
        assert_sound(arm, arm.fk(q), solutions)
        straight = solutions[np.abs(np.sin(solutions[:, 4])) < 1e-9]
        assert (len(straight), len(solutions)) == (2, 6)
        assert (straight[:, 3] == seed[3]).all()


def test_a_wrist_on_the_first_axis_keeps_the_base_at_the_seed():
    arm = rx90()
    q = np.array([0.3, 1.0, np.pi / 2 - 2.0, 0.4, 0.9, -0.2])
    solutions = arm.ik_all(arm.fk(q), [1.1, 0, 0, 0, 0, 0])
    assert_sound(arm, arm.fk(q), solutions)
    assert solutions[:, 0].tolist() == [1.1] * 4


def test_a_stretched_elbow_is_one_solution_and_beyond_it_there_is_none():
    arm = rx90()
    q = np.array([0.3, 0.6, -np.pi / 2, 0.4, 0.9, -0.2])
    pose = arm.fk(q)
    assert len(arm.ik_all(pose)) == 4
    assert contains(arm, arm.ik_all(pose), q)
    outward = np.array([np.cos(0.3) * np.cos(0.6), np.sin(0.3) * np.cos(0.6), np.sin(0.6)])
    assert len(arm.ik_all(rk.pose(1e-8 * outward) @ pose)) == 0
    assert len(arm.ik_all(rk.pose(-1e-8 * outward) @ pose)) == 8


def test_a_straight_ur_wrist_keeps_the_last_joint_as_near_the_seed_as_it_can():
    arm = bundled_arm("ur5e")
    bent = np.array([0.2, -1.0, 1.6, 0.3, 0, 0.5])
    first = arm.ik_all(arm.fk(bent), bent + np.array([0, 0, 0, 0, 0, 0.25]))[0]
    assert first[[0, 4, 5]] == pytest.approx([0.2, 0, 0.75], abs=1e-9)
    # Upright, the arm has no reach to spare for any other value.
    upright = np.radians([0, -90, 0, -90, 0, 0])
    assert contains(arm, arm.ik_all(arm.fk(upright), [0, 0, 0, 0, 0, 2.0]), upright)


def test_the_general_method_keeps_a_free_joint_at_the_seed():
    arm = real_arm("fanuc_crx10ia_l")
    q = np.radians([20, 0, 90, 30, 40, 50])  # axes 1 and 4 coincide
    solutions = arm.ik_all(arm.fk(q), [0.8, 0, 1.5, 0, 0.7, 0.9])
    assert_sound(arm, arm.fk(q), solutions)
    assert solutions[0, 0] == 0.8
    assert solutions[0, [1, 2, 4, 5]] == pytest.approx(q[[1, 2, 4, 5]], abs=1e-6)


def test_a_free_joint_leaves_the_seed_if_a_limit_makes_it():
    arm = rx90(limits={5: (-0.2, 0.2)})
    q = np.array([0.3, 0.6, 0.2, 1.5, 0, 0])
    solutions = arm.ik_all(arm.fk(q), [0.3, 0.6, 0.2, 0, 0, 0])
    assert_sound(arm, arm.fk(q), solutions)
    assert solutions[0, :3] == pytest.approx(q[:3])
    assert 1.3 - 1e-9 <= solutions[0, 3] < 1.45


@pytest.mark.parametrize("name", real_names())
def test_the_all_zero_home(name):
    arm = real_arm(name)
    home = np.zeros(arm.dof)
    solutions = arm.ik_all(arm.fk(home), home, limits=False)
    assert_sound(arm, arm.fk(home), solutions)
    assert solutions[0] == pytest.approx(home, abs=1e-6)
    assert len(arm.ik_all(arm.fk(home), home + 0.3, limits=False)) > 0


@pytest.mark.parametrize("name", real_names(lambda entry: entry["dof"] == 6))
def test_poses_beside_a_singularity_always_have_an_exact_solution(name):
    arm, count, rng = real_arm(name), sample_size(40, 1000), np.random.default_rng(1)
    nudges = rng.normal(size=(count, 6)) * 10 ** rng.uniform(-12, -3, (count, 1))
    for pose in arm.fk(round_configurations(arm, count) + nudges):
        solutions = arm.ik_all(pose, limits=False)
        assert len(solutions) > 0
        assert_sound(arm, pose, solutions)


@pytest.mark.parametrize("name", real_names(lambda entry: entry["dof"] <= 6))
def test_joints_exactly_at_their_limits(name):
    arm = real_arm(name)
    inside = random_configurations(arm, sample_size(30, 1000))
    choice = np.random.default_rng(2).integers(3, size=inside.shape)
    corners = np.choose(choice, [inside, arm.lower, arm.upper])
    for q in np.where(np.isfinite(corners), corners, inside):
        solutions = arm.ik_all(arm.fk(q), q + 1e-3)
        assert ((arm.lower <= solutions) & (solutions <= arm.upper)).all()
        assert_sound(arm, arm.fk(q), solutions)
        assert len(solutions) > 0, q.tolist()
        assert contains(arm, solutions, q) or lies_on_curve(arm, q), q.tolist()
