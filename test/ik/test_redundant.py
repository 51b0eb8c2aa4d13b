"""Locked joints, the elbow angle, and the spread over a self-motion."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.geometries import dh_arm, skew_rows
from support.robots import bundled_arm, random_configurations, real_arm, real_names, sample_size
from support.solutions import assert_sound, contains, distances, round_configurations

REDUNDANT = real_names(lambda entry: entry["dof"] > 6)


@pytest.mark.parametrize("name", REDUNDANT)
def test_every_solution_with_any_joints_locked(name):
    arm, rng = real_arm(name), np.random.default_rng(0)
    for q in random_configurations(arm, sample_size(25, 1000)):
        held = rng.choice(arm.dof, arm.dof - 6, replace=False)
        locked = {arm.joint_names[j]: q[j] for j in held}
        solutions = arm.ik_all(arm.fk(q), locked=locked)
        assert_sound(arm, arm.fk(q), solutions)
        assert (solutions[:, held] == q[held]).all()
        # Locking the elbow, say, leaves the rest of the arm redundant.
        assert (
            len(solutions)
            if arm.ik_solver(locked=locked).redundant
            else contains(arm, solutions, q)
        )


@pytest.mark.parametrize("name", REDUNDANT)
def test_the_spread_covers_the_self_motion_and_starts_at_the_seed(name):
    arm = real_arm(name)
    assert arm.ik_solver().redundant
    for q in random_configurations(arm, sample_size(8, 300)):
        solutions = arm.ik_all(arm.fk(q), q)
        assert_sound(arm, arm.fk(q), solutions)
        assert ((arm.lower <= solutions) & (solutions <= arm.upper)).all()
        assert solutions[0] == pytest.approx(q, abs=1e-6)
        assert distances(arm, solutions, q).max() > 0.1
        assert len(arm.ik_all(arm.fk(q))) > 0


@pytest.mark.parametrize("name", REDUNDANT)
def test_round_angle_poses_have_a_spread(name):
    arm = real_arm(name)
    for pose in arm.fk(round_configurations(arm, sample_size(8, 300))):
        solutions = arm.ik_all(pose, limits=False)
        assert len(solutions) > 0
        assert_sound(arm, pose, solutions)


def test_a_snake_of_thirty_joints():
    arm = dh_arm(skew_rows(np.random.default_rng(0), "R" * 30))
    pose = arm.fk(random_configurations(arm, 1)[0])
    solutions = arm.ik_all(pose)
    assert len(solutions) > 0
    assert_sound(arm, pose, solutions)


def test_a_joint_without_effect_stays_at_the_seed():
    arm = real_arm("epson_gx8")
    q = random_configurations(arm, 1)[0]
    solutions = arm.ik_all(arm.fk(q), [0, 0, 0, 0.4], limits=False, task="position")
    assert solutions[:, 3].tolist() == [0.4, 0.4]


def test_locking_every_joint_only_checks_the_pose():
    arm = bundled_arm("rx90")
    q = random_configurations(arm, 1)[0]
    locked = dict(zip(arm.joint_names, q, strict=True))
    assert arm.ik_all(arm.fk(q), locked=locked).tolist() == [q.tolist()]
    assert len(arm.ik_all(arm.fk(q + 1e-6), locked=locked)) == 0


def test_eight_solutions_at_an_elbow_angle():
    arm = real_arm("iiwa14")
    for q in random_configurations(arm, sample_size(20, 1000)):
        angle = arm.elbow_angle(q)
        solutions = arm.ik_all(arm.fk(q), limits=False, elbow_angle=angle)
        assert_sound(arm, arm.fk(q), solutions)
        assert len({arm.posture(solution) for solution in solutions}) == 8
        assert contains(arm, solutions, q)
        assert np.cos([arm.elbow_angle(row) - angle for row in solutions]) == pytest.approx(1)


def test_the_elbow_angle_is_zero_with_the_elbow_up_and_turns_about_the_reach():
    arm = real_arm("iiwa14")
    q = np.array([0, 0.8, 0, -1.2, 0, 0.5, 0])  # reaching along x
    assert arm.elbow_angle(q) == pytest.approx(0, abs=1e-12)
    swung = arm.ik_all(arm.fk(q), q, elbow_angle=0.5)[0]
    assert arm.link_poses(swung)["iiwa_link_4"][1, 3] < -0.05


def test_round_angles_with_their_own_elbow_angle():
    arm = real_arm("iiwa14")
    for q in round_configurations(arm, sample_size(40, 1000)):
        solutions = arm.ik_all(arm.fk(q), q, limits=False, elbow_angle=arm.elbow_angle(q))
        assert_sound(arm, arm.fk(q), solutions)
        assert contains(arm, solutions, q), q.tolist()


@pytest.mark.parametrize(("name", "cause"), [("panda", "wrist do not meet"), ("ur5e", "seven")])
def test_other_arms_have_no_elbow_angle(name, cause):
    with pytest.raises(rk.InputError, match=cause):
        bundled_arm(name).ik_all(np.eye(4), elbow_angle=0)
