from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot_kinematics import load_arm
from robot_kinematics.description.robot import Joint, JointLimits, Link, Robot
from robot_kinematics.errors import InputError
from robot_kinematics.motion import plan_joint, plan_stop
from support.motion import assert_ends_at_rest, controller_spline, limit_shares

seeds = given(st.integers(0, 2**32 - 1))
quick = settings(max_examples=60, deadline=None, derandomize=True)


def arm_with(names, lower, upper, velocity, acceleration, jerk):
    links = ["base", *(f"after_{name}" for name in names)]
    limits = np.transpose(np.broadcast_arrays(lower, upper, velocity, acceleration, jerk)).tolist()
    joints = {
        name: Joint(name, "revolute", parent, child, limits=JointLimits(*row))
        for name, (parent, child), row in zip(names, pairwise(links), limits, strict=True)
    }
    robot = Robot("arm", links[0], {name: Link(name) for name in links}, joints)
    return load_arm(robot, links[0], links[-1])


def random_limits(rng, count=6):
    acceleration = rng.uniform(1, 20, count)
    return arm_with(
        [f"joint_{i}" for i in range(count)],
        lower=-rng.uniform(0.5, 3, count),
        upper=rng.uniform(0.5, 3, count),
        velocity=rng.uniform(0.5, 4, count),
        acceleration=acceleration,
        jerk=acceleration * 10 ** rng.uniform(0, 2.7, count),
    )


def random_goal(rng, arm):
    """A third of the joints end on a limit."""
    return np.clip(rng.uniform(1.5 * arm.lower, 1.5 * arm.upper), arm.lower, arm.upper)


@pytest.fixture
def arm():
    return arm_with("ab", lower=[-3, -3], upper=[3, 3], velocity=1, acceleration=2, jerk=10)


def test_a_long_move_lasts_as_the_closed_form_says(arm):
    move = plan_joint(arm, [0, 0], [2, -1])
    assert move.duration == pytest.approx(2 / 1 + 1 / 2 + 2 / 10, rel=1e-4)
    q = move.sample(np.linspace(0, move.duration, 50))[0]
    np.testing.assert_allclose(q[:, 0], -2 * q[:, 1], atol=1e-12)


@quick
@seeds
def test_rest_to_rest_is_within_two_percent_of_ruckig(seed):
    ruckig = pytest.importorskip("ruckig")
    rng = np.random.default_rng(seed)
    arm = random_limits(rng)
    start = random_goal(rng, arm)
    goal = start + (random_goal(rng, arm) - start) * 10 ** rng.uniform(-5, 0)
    request, reference = ruckig.InputParameter(6), ruckig.Trajectory(6)
    request.current_position, request.target_position = start, goal
    request.max_velocity, request.max_acceleration = arm.max_velocity, arm.max_acceleration
    request.max_jerk = arm.max_jerk
    ruckig.Ruckig(6).calculate(request, reference)
    assert 1 <= plan_joint(arm, start, goal).duration / reference.duration <= 1.011


@quick
@seeds
def test_rest_to_rest_keeps_the_limits_and_the_joints_arrive_together(seed):
    rng = np.random.default_rng(seed)
    arm = random_limits(rng)
    start, goal = rng.uniform(arm.lower, arm.upper), random_goal(rng, arm)
    move = plan_joint(arm, start, goal)
    assert (limit_shares(arm, move) <= 1 + 1e-4).all()
    assert np.array_equal(move.start, start)
    assert np.array_equal(move.end, goal)
    assert_ends_at_rest(move)
    assert (move.sample(0.99 * move.duration)[1] * (goal - start) > 0).all()


@quick
@seeds
def test_retargeting_again_and_again_is_continuous_and_keeps_the_limits(seed):
    rng = np.random.default_rng(seed)
    arm = random_limits(rng)
    move = plan_joint(arm, random_goal(rng, arm), random_goal(rng, arm))
    for _ in range(5):
        q, qd, qdd = state = move.sample(rng.uniform(0, move.duration))
        goal = move.end if rng.random() < 0.3 else random_goal(rng, arm)
        scale = rng.choice([1.0, 1.0, 0.3])
        move = plan_joint(arm, q, goal, qd_start=qd, qdd_start=qdd, speed_scale=scale)
        for planned in (move, plan_stop(arm, *state)):
            assert np.array_equal(planned.sample(0.0), state)
            assert (limit_shares(arm, planned) <= 1.001).all()
            assert_ends_at_rest(planned)
        assert np.array_equal(move.end, goal)


def test_sampling_agrees_with_the_controller(arm):
    move = plan_joint(arm, [0, 1], [2, -1], qd_start=[-0.5, 0.2], qdd_start=[1, 0])
    times = np.linspace(0, move.duration, 500)
    for order, sampled in enumerate(move.sample(times)):
        np.testing.assert_allclose(sampled, controller_spline(move)(times, order), atol=1e-9)


def test_speed_scale_plays_the_same_move_slower(arm):
    full, slow = (plan_joint(arm, [0, 0], [2, 0.3], speed_scale=s) for s in (1, 0.25))
    assert slow.duration == pytest.approx(4 * full.duration)
    np.testing.assert_allclose(slow.sample(4.0)[0], full.sample(1.0)[0], atol=1e-8)


def test_a_move_to_where_the_arm_is_has_one_knot(arm):
    for move in (plan_joint(arm, [1, 2], [1, 2]), plan_stop(arm, [1, 2], [0, 0])):
        assert move.duration == 0
        np.testing.assert_array_equal(move.sample(1.0), [[1, 2], [0, 0], [0, 0]])


@pytest.mark.parametrize("size", [1e-300, 1e-16, 1e-12, 1e-8])
def test_tiny_distances_and_velocities_give_brief_gentle_moves(arm, size):
    for move in (
        plan_joint(arm, [0, 1], [size, 1 + size]),
        plan_joint(arm, [0, 1], [0, 1], qd_start=[size, -size]),
        plan_stop(arm, [0, 1], [size, 0], [0, size]),
    ):
        assert 0 < move.duration < 0.01 or np.allclose(move.end, [0, 1], rtol=0, atol=1e-15)
        assert move.duration == 0 or (limit_shares(arm, move) <= 1.001).all()


@pytest.mark.parametrize("size", [1e-12, 1e-10, 1e-8])
def test_a_tiny_move_holds_the_jerk_limit_between_samples_too(arm, size):
    move = plan_joint(arm, [2, 1], [2 + size, 1 - size / 3])
    assert np.abs(controller_spline(move)(np.linspace(0, move.duration, 500), 3)).max() <= 10.01


def test_a_start_outside_the_limits_is_brought_back(arm):
    move = plan_joint(arm, [3.1, 0], [0, 0], qd_start=[0, 1.5])
    assert limit_shares(arm, move)[0] == pytest.approx(1.5)
    np.testing.assert_array_equal(move.end, [0, 0])


def test_a_stop_keeps_the_direction_of_travel(arm):
    move = plan_stop(arm, [0, 0], [1, -0.25])
    assert move.duration == pytest.approx(1 / 2 + 2 / 10, rel=1e-4)
    q = move.sample(np.linspace(0, move.duration, 50))[0]
    np.testing.assert_allclose(q[:, 0], -4 * q[:, 1], atol=1e-9)


def test_the_jerk_limit_yields_to_position_and_velocity_limits(arm):
    for state in (([2.7, 0], [1, 0], [0, 0]), ([0, 0], [0.95, 0], [2, 0])):
        velocity, acceleration, jerk = limit_shares(arm, plan_stop(arm, *state))
        assert max(velocity, acceleration) <= 1.0001 < jerk


def test_a_joint_that_cannot_stop_in_time_is_named_but_still_braked(arm):
    with pytest.raises(InputError, match=r"'a'.*cannot stop"):
        plan_joint(arm, [2.9, 0], [0, 0], qd_start=[1, 0])
    assert plan_stop(arm, [2.9, 0], [1, 0]).end[0] == pytest.approx(2.9 + 1 / 4, abs=1e-3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"q_goal": [0, 3.1]}, "joint 'b' at 3.1, outside"),
        ({"q_goal": [0, np.nan]}, r"q_goal\[1\] is NaN"),
        ({"q_start": [0]}, "q_start must have shape"),
        ({"q_start": "up"}, "q_start must be an array of real numbers"),
        ({"qd_start": [1e9, 0]}, "qd_start holds a value beyond"),
        ({"speed_scale": 0}, "speed_scale"),
        ({"speed_scale": 1.5}, "speed_scale"),
        ({"speed_scale": np.nan}, "speed_scale"),
        ({"speed_scale": 1e-6}, "would last"),
    ],
)
def test_bad_input_is_refused_by_name(arm, change, message):
    with pytest.raises(InputError, match=message):
        plan_joint(arm, **{"q_start": [0, 0], "q_goal": [1, 1], **change})
