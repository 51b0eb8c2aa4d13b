import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import robot_kinematics as rk
from robot_kinematics.ik.numerical import NumericalSolver
from robot_kinematics.spatial import pose_distance
from support.chains import random_urdf
from support.oracle import oracle_of
from support.robots import (
    bundled_arm,
    limited,
    random_configurations,
    real_arm,
    real_names,
    sample_size,
)


@pytest.fixture(params=["arm.ik", "numerical"])
def ik(request):
    """The promises hold for whichever solver `arm.ik` picks, and for the numerical one alone."""
    if request.param == "arm.ik":
        return lambda arm, pose, seed: arm.ik(pose, seed)
    return lambda arm, pose, seed: NumericalSolver(arm.chain).solve(pose, seed, rk.Task())


def assert_solves(arm, found, pose, fk=None):
    assert found.success, found.reason
    assert max(pose_distance((fk or arm.fk)(found.q), pose)) <= 1e-6
    assert np.all((arm.lower <= found.q) & (found.q <= arm.upper))


@pytest.mark.parametrize("name", real_names())
def test_reachable_poses_are_solved_from_mid_range(name):
    arm = real_arm(name)
    solver, task = NumericalSolver(arm.chain), rk.Task()
    poses = arm.fk(random_configurations(arm, sample_size(1000, 20_000)))
    for solve in (arm.ik, lambda pose: solver.solve(pose, arm.chain.middle, task)):
        results = [solve(pose) for pose in poses]
        solved = np.array([found.success for found in results])
        q = np.array([found.q for found in results])
        assert solved.mean() >= 0.999
        assert np.abs(arm.fk(q) - poses)[solved].max() <= 1e-6
        assert np.all((arm.lower <= q) & (q <= arm.upper))


@given(st.text("RCPFrp", max_size=8).map("R".__add__), st.integers(0, 10**6))
def test_any_chain_is_solved_and_pinocchio_agrees(kinds, seed):
    arm = rk.load_arm(random_urdf(kinds, seed), "link0", f"link{len(kinds)}")
    oracle = oracle_of(arm)
    pose = oracle.pose(random_configurations(arm, 1, seed)[0])
    assert_solves(arm, arm.ik(pose), pose, oracle.pose)


@pytest.mark.parametrize("size", [0.003, 30])
def test_the_size_of_the_arm_does_not_matter(ik, size):
    arm = rk.load_arm(random_urdf("RRPRRRR", size=size))
    for pose in arm.fk(random_configurations(arm, 50)):
        assert_solves(arm, ik(arm, pose, arm.chain.middle), pose)


def test_prismatic_and_mimic_joints_never_give_a_false_success(ik):
    arm = rk.load_arm(random_urdf("RPrRp"))
    for pose in arm.fk(random_configurations(arm, 10)):
        off = pose @ rk.pose([1e-4, 0, 0])
        found = ik(arm, off, arm.chain.middle)
        errors = pose_distance(arm.fk(found.q), off)
        assert not found.success
        assert (found.position_error, found.orientation_error) == pytest.approx(errors)
        assert max(errors) <= 1e-4


@pytest.mark.parametrize("name", ["ur5e", "panda", "rx90", "scara"])
def test_the_answer_stays_near_the_seed(ik, name):
    arm, rng = bundled_arm(name), np.random.default_rng(1)
    for q in random_configurations(arm, 200):
        seed = np.clip(q + rng.uniform(-0.01, 0.01, arm.dof), arm.lower, arm.upper)
        found = ik(arm, arm.fk(q), seed)
        assert found.success
        assert np.abs(found.q - seed).max() < 0.2


def test_no_needless_full_turn(ik):
    arm = bundled_arm("ur5e")
    goals, seeds = random_configurations(arm, 200), random_configurations(arm, 200, seed=1)
    for pose, seed in zip(arm.fk(goals), seeds, strict=True):
        q = ik(arm, pose, seed).q
        nearer = q - 2 * np.pi * np.sign(q - seed)
        allowed = (arm.lower <= nearer) & (nearer <= arm.upper)
        assert np.all(np.abs(q - seed)[allowed] <= np.pi)


def test_seven_joints_follow_a_line_in_millimetre_steps_without_a_jump(ik):
    arm, q = bundled_arm("panda"), np.array([0, -0.5, 0, -2.2, 0, 1.8, 0.8])
    start = arm.fk(q)
    for step in range(1, 301):
        pose = rk.pose([0, step / 1000, 0]) @ start
        found = ik(arm, pose, q)
        assert_solves(arm, found, pose)
        assert np.abs(found.q - q).max() < 0.005
        q = found.q


def test_continuous_joints_get_a_finite_answer_near_a_far_seed(ik):
    arm = rk.load_arm(random_urdf("CCCCCC"))
    for pose in arm.fk(random_configurations(arm, 50)):
        found = ik(arm, pose, np.full(6, 100.0))
        assert_solves(arm, found, pose)
        assert np.abs(found.q - 100).max() <= np.pi


def test_a_seed_outside_the_limits_still_gives_a_solution(ik):
    arm = bundled_arm("panda")
    for pose in arm.fk(random_configurations(arm, 20)):
        for seed in (np.zeros(7), arm.upper + 1e-9, arm.lower - 50):
            assert_solves(arm, ik(arm, pose, seed), pose)


@pytest.mark.parametrize("name", ["rx90", "ur5e"])
def test_a_binding_limit_is_named(ik, name):
    base = bundled_arm(name).joint_names[0]
    arm = limited(name, **{base: (-0.5, 0.5)})
    found = ik(arm, arm.fk([1.5, -0.4, 0.5, 0.3, 0.6, 0]), np.zeros(6))
    assert not found
    assert "limit" in found.reason
    assert base in found.reason
    assert abs(found.q[0]) <= 0.5


def test_a_pose_out_of_reach_gives_the_closest_approach(ik):
    arm, pose = bundled_arm("ur5e"), rk.pose([1.5, 0.3, 0.4], rpy=[0, 1.5, 0])
    found = ik(arm, pose, arm.chain.middle)
    assert not found.success
    assert "out of reach" in found.reason

    def cost(q):
        return np.sum(np.square(pose_distance(arm.fk(q), pose)))

    best = min(minimize(cost, start).fun for start in random_configurations(arm, 5))
    assert cost(found.q) <= 1.02 * best


def test_position_only_and_weighted_goals():
    arm = bundled_arm("scara")
    goal = arm.fk(arm.chain.middle + 0.05) @ rk.pose(rpy=[0.5, 0, 0])
    assert not arm.ik(goal)
    for found in (arm.ik(goal, task="position"), arm.ik(goal, weights=[1, 1, 1, 0, 0, 0])):
        assert found.success
        assert np.linalg.norm((arm.fk(found.q) - goal)[:3, 3]) <= 1e-6


def test_weights_set_the_compromise():
    arm, pose = bundled_arm("ur5e"), rk.pose([1.0, 0, 0.2], rpy=[0, -1.5, 0])
    position_first = arm.ik(pose, weights=[1, 1, 1, 0.01, 0.01, 0.01])
    orientation_first = arm.ik(pose, weights=[0.01, 0.01, 0.01, 1, 1, 1])
    assert position_first.position_error < orientation_first.position_error / 2
    assert orientation_first.orientation_error < position_first.orientation_error / 2


def test_tolerances_are_honoured():
    arm = bundled_arm("panda")
    for pose in arm.fk(random_configurations(arm, 50)):
        found = arm.ik(pose, position_tolerance=1e-12, orientation_tolerance=1e-12)
        assert found.success
        assert max(pose_distance(arm.fk(found.q), pose)) <= 1e-12


def test_a_spent_budget_is_given_as_the_reason():
    found = bundled_arm("panda").ik(rk.pose([0, 0, 1.3], rpy=[3, 0, 0]), timeout=1e-9)
    assert not found.success
    assert "in time" in found.reason


def test_the_same_call_gives_the_same_answer():
    arm = bundled_arm("panda")
    poses = arm.fk(random_configurations(arm, 100))
    first = [arm.ik(pose).q for pose in poses]
    np.testing.assert_array_equal([arm.ik(pose).q for pose in poses[::-1]], first[::-1])


@pytest.mark.parametrize("option", ["timeout", "position_tolerance", "orientation_tolerance"])
@pytest.mark.parametrize("value", [0, -1, np.nan, np.inf, "1"])
@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_bad_options_are_refused_by_name(name, option, value):
    arm = bundled_arm(name)
    with pytest.raises(rk.InputError, match=option):
        arm.ik(arm.fk(arm.chain.middle), **{option: value})
