"""On an arm that lags, sags or is noisy, and on one that does not follow at all."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import bundled_arm, real_arm, real_names
from support.servoing import Run, angular, linear, roomy_posture

POOR = {"lag": 0.08, "delay": 0.03, "sag": 0.01, "noise": 1e-3}
Q = np.array([0, -1.2, 1.5, -1.87, -1.57, 0])


@pytest.mark.parametrize("name", real_names())
def test_a_poor_arm_gets_the_same_commands_as_a_perfect_one(name):
    arm = real_arm(name)
    poor = {**POOR, "sag": np.where(arm.chain.prismatic, 0.002, 0.01)}
    runs = [Run(arm, roomy_posture(arm), 0.004, plant) for plant in (None, poor)]
    for run in runs:
        run.twist(np.zeros(6), 0.2).twist(linear(0.6, 0.3, 0.3), 0.6).twist(linear(-1, 0, 0), 0.6)
    assert (runs[1].q[:50] == runs[1].start).all()
    np.testing.assert_array_equal(runs[0].q, runs[1].q)


def test_a_continuous_joint_may_be_reported_within_one_turn():
    arm = real_arm("ur3e")
    servo, q = rk.Servo(arm, 0.01), Q
    for _ in range(500):
        q = servo.follow_twist(angular(0, 0, 2), (q + np.pi) % (2 * np.pi) - np.pi, "tool").q
    assert q[5] == pytest.approx(9.6, abs=0.02)


def test_a_blocked_arm_stops_the_commands_until_it_catches_up():
    arm = bundled_arm("ur5e")
    run = Run(arm, Q, plant={"lag": 1e9}).twist(linear(0, 0.2, 0), 2).check_limits()
    assert (run.last.status, run.last.at_rest, run.last.scale) == ("following_error", True, 0)
    assert run.last.limiter in arm.joint_names
    assert 0.1 < np.abs(run.last.q - Q).max() < 0.2
    run.plant.q = run.last.q
    assert run.twist(linear(0, 0.2, 0), 0.3).check_limits().last.status == "ok"


def test_a_measurement_that_jumps_in_motion_brakes_and_is_not_followed():
    run = Run(bundled_arm("ur5e"), Q, plant={}).twist(linear(0, 0.2, 0), 0.3)
    run.plant.apply = lambda command: None
    run.plant.q = run.plant.q + 0.5
    assert run.twist(linear(0, 0.2, 0), 0.5).check_limits().last.status == "following_error"


@pytest.mark.parametrize(("angle", "calls_meanwhile"), [(0.5, 0), (0.5, 100), (0.05, 100)])
def test_an_arm_moved_during_a_pause_starts_from_where_it_is(angle, calls_meanwhile):
    run = Run(bundled_arm("ur5e"), Q, plant={}).twist(linear(0, 0.1, 0), 0.3).stop()
    moved = run.last.q + np.array([angle, 0, 0, 0, 0, 0])
    for q in np.linspace(run.last.q, moved, calls_meanwhile):
        run.servo.brake(q)
    run.plant.q, before = moved, len(run.commands)
    run.twist(linear(0, 0, 0.1), 0.3)
    np.testing.assert_allclose(run.commands[before].q, moved, atol=1e-4)
    assert run.last.q[0] == pytest.approx(moved[0], abs=1e-6)
    assert run.last.status == "ok"


def test_a_sagging_arm_does_not_ratchet_down_over_many_jogs():
    run = Run(bundled_arm("ur5e"), Q, 0.004, {**POOR, "sag": 0.025})
    for sign in (1, -1) * 4:
        run.twist(np.zeros(6), 0.6).twist(linear(0, sign * 0.2, 0), 0.4)
    assert run.check_limits().off_line([0, 1, 0]) < 1e-5


def test_an_arm_that_sinks_from_a_held_pose_is_not_followed_down():
    arm = bundled_arm("ur5e")
    run = Run(arm, Q, plant={"lag": 0.1, "sag": 0.2}).pose(arm.fk(Q), 1)
    assert (run.q == Q).all()
    assert run.last.status == "following_error"
