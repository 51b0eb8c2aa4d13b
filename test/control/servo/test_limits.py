"""No limit is broken, and a limit that binds slows the tool along its path."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import robot_kinematics as rk
from support.robots import BUNDLED, bundled_arm, real_arm, real_names, sample_size
from support.servoing import Run, angular, limited_arm, linear, roomy_posture


def thrash(run, seed, commands):
    """Twists of any size and frame, white noise, and poses anywhere."""
    random = np.random.default_rng(seed)
    for _ in range(commands):
        kind, seconds = random.random(), random.choice([run.period, 0.05, 0.3, 1.5])
        if kind < 0.6:
            twist = random.normal(size=6) * 10 ** random.uniform(-2, 2) * (random.random(6) < 0.7)
            run.twist(twist, seconds, frame=str(random.choice(["base", "tool"])))
        elif kind < 0.7:
            run.twist(lambda _: random.normal(size=6), seconds)
        else:
            run.pose(run.arm.fk(random.uniform(-3, 3, run.arm.dof)), seconds)
    return run.stop()


@pytest.mark.parametrize("name", real_names())
def test_no_input_breaks_a_limit_or_enters_a_zone(name):
    arm = real_arm(name)
    q, size = roomy_posture(arm), min(arm.chain.length, 1.5)
    point = arm.fk(q)[:3, 3]
    floor = rk.KeepOutPlane(point - (0, 0, 0.1 * size), (0, 0, 1))
    ball = rk.KeepOutSphere(point + np.array([0.12 * size, 0, 0]), 0.08 * size)
    run = Run(arm, q, 0.004, keep_out=[floor, ball], max_linear_speed=0.5)
    thrash(run, 0, sample_size(25, 500)).check_limits()
    assert run.points[:, 2].min() >= floor.point[2]
    assert np.linalg.norm(run.points - ball.center, axis=1).min() >= ball.radius
    assert run.speeds.max() <= 0.505


@settings(max_examples=sample_size(15, 300))
@given(
    st.sampled_from(BUNDLED),
    st.sampled_from([0.001, 0.004, 0.02, 0.1]),
    st.lists(st.floats(-1e15, 1e15), min_size=6, max_size=6),
    st.lists(st.sampled_from([-0.01, 0, 1e-9, 0.3, 0.5, 1]), min_size=7, max_size=7),
)
def test_limits_hold_from_any_start_at_any_period(name, period, twist, shares):
    arm = bundled_arm(name)
    q = arm.lower + (arm.upper - arm.lower) * np.array(shares[: arm.dof])
    Run(arm, q, period).twist(twist, 0.6).twist(-np.array(twist), 0.6).stop().check_limits()


@pytest.mark.parametrize("name", real_names(lambda entry: entry["dof"] >= 6))
def test_a_line_is_held_to_wherever_it_ends(name):
    arm = real_arm(name)
    for direction in np.random.default_rng(2).normal(size=(sample_size(2, 20), 3)):
        twist = linear(*0.8 * direction / np.linalg.norm(direction))
        run = Run(arm, roomy_posture(arm), 0.004).twist(twist, 4).check_limits()
        assert run.travel(direction) > 0.02
        assert run.off_line(direction) < 2e-3
        assert run.tilt() < 0.06


def test_it_brakes_for_a_joint_limit_along_the_line_and_can_back_away():
    arm = limited_arm("ur5e", shoulder_pan_joint={"max_position": 0.3})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0]).twist(linear(0, 0.6, 0), 2).check_limits()
    assert (run.last.status, run.last.limiter) == ("position_limit", "shoulder_pan_joint")
    assert run.last.q[0] == pytest.approx(0.3, abs=1e-6)
    assert run.off_line([0, 1, 0]) < 1e-5
    assert run.tilt() < 1e-5
    assert run.twist(linear(0, -0.1, 0), 0.3).speeds[-1] == pytest.approx(0.1, rel=1e-3)


def test_a_slow_joint_slows_the_tool_without_turning_it():
    arm = limited_arm("ur5e", elbow_joint={"max_velocity": 0.1})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0]).twist(linear(-0.3, 0.1, 0.1), 1).check_limits()
    assert (run.last.status, run.last.limiter) == ("velocity_limit", "elbow_joint")
    assert abs(run.last.qd[2]) == pytest.approx(0.1, rel=1e-3)
    assert run.speeds[-1] == pytest.approx(run.last.scale * np.sqrt(0.11), rel=1e-3)
    assert run.off_line([-3, 1, 1]) < 1e-6


def test_a_stop_from_full_speed_stays_on_the_line():
    arm = bundled_arm("ur5e")
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0]).twist(linear(0, -1, 0), 0.4).stop()
    assert run.check_limits().speeds.max() > 0.6
    assert run.off_line([0, 1, 0]) < 1e-5


def test_tool_speed_limits_scale_the_whole_twist():
    arm = bundled_arm("ur5e")
    run = Run(arm, roomy_posture(arm), max_linear_speed=0.05, max_angular_speed=0.2)
    for twist, expected in (([0.5, 0, 0, 0, 0, 0.5], 0.1), ([0, 0.1, 0, 2, 0, 0], 0.1)):
        command = run.twist(twist, 0.5).last
        assert (command.status, command.scale) == ("tool_speed_limit", pytest.approx(expected))
        achieved = arm.jacobian(command.q) @ command.qd
        np.testing.assert_allclose(achieved, expected * np.array(twist), atol=2e-4)


def test_limits_lowered_in_motion_are_reached_by_braking():
    arm = limited_arm("ur5e", wrist_3_joint={"max_position": 2.0})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0]).twist(angular(0, 0, 3), 0.7, frame="tool")
    assert run.last.qd[5] > 2
    run.servo.configure(acceleration_scale=0.05, velocity_scale=0.1, max_angular_speed=0.2)
    run.twist(angular(0, 0, 3), 3, frame="tool").check_limits()
    assert run.last.q[5] == pytest.approx(2.0, abs=0.01)
    run.twist(angular(0, 0, -3), 2, frame="tool")
    assert run.last.qd[5] == pytest.approx(-0.2, rel=1e-3)


def test_a_joint_outside_its_range_only_comes_back():
    arm = limited_arm("ur5e", wrist_3_joint={"max_position": 1.0})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 1.2]).twist(angular(0, 0, 1), 0.2, frame="tool")
    assert run.last.q[5] == 1.2
    assert run.twist(angular(0, 0, -1), 0.6, frame="tool").check_limits().last.q[5] < 0.8


def test_a_margin_that_grows_past_a_moving_joint_brakes_it():
    arm = limited_arm("ur5e", wrist_3_joint={"max_position": 1.0})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0]).twist(angular(0, 0, 1), 0.8, frame="tool")
    run.servo.configure(joint_margin=0.4)
    assert run.twist(angular(0, 0, 1), 0.5, frame="tool").check_limits().last.at_rest


def test_the_joint_margin_is_kept():
    arm = limited_arm("ur5e", wrist_3_joint={"max_position": 0.5})
    run = Run(arm, [0, -1.2, 1.5, -1.9, -1.57, 0], joint_margin=0.1)
    assert run.twist(angular(0, 0, 1), 1.5, frame="tool").q[:, 5].max() == pytest.approx(0.4)
