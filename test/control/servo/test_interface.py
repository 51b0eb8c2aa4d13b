"""Arguments, settings and state."""

import pickle
from types import SimpleNamespace

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.control.servo._kernel import ServoKernel
from robot_kinematics.control.servo.settings import ServoSettings, Setup
from support.robots import bundled_arm
from support.servoing import linear

Q = np.array([0, -1.2, 1.5, -1.87, -1.57, 0])
TWIST = linear(0.1, 0, 0.1)


@pytest.fixture
def servo():
    moving = rk.Servo(bundled_arm("ur5e"), period=0.002)
    moving.reset(Q)
    for _ in range(20):
        moving.follow_twist(TWIST)
    return moving


def test_the_first_measurement_stands_in_for_a_reset():
    servo = rk.Servo(bundled_arm("ur5e"))
    with pytest.raises(rk.InputError, match="reset"):
        servo.follow_twist(TWIST)
    np.testing.assert_allclose(servo.follow_twist(TWIST, measured=list(Q)).q, Q, atol=1e-4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda servo: servo.follow_twist([np.nan] * 6), "twist.*NaN"),
        (lambda servo: servo.follow_twist([1e300] * 6), "too large"),
        (lambda servo: servo.follow_twist([0, 0, 1]), "shape"),
        (lambda servo: servo.follow_twist(None), "twist"),
        (lambda servo: servo.follow_twist(TWIST, Q[:5]), "measured"),
        (lambda servo: servo.follow_twist(TWIST, Q * np.nan), "measured"),
        (lambda servo: servo.follow_twist(TWIST, frame="camera"), "camera"),
        (lambda servo: servo.follow_twist(TWIST, frame=None), "frame"),
        (lambda servo: servo.follow_twist(TWIST, frame=np.zeros((4, 4))), "frame"),
        (lambda servo: servo.follow_pose(np.ones((4, 4))), "pose"),
        (lambda servo: servo.follow_pose(np.eye(4), twist=[1]), "twist"),
        (lambda servo: servo.reset([np.inf] * 6), "not finite"),
        (lambda servo: servo.coast(np.nan), "seconds"),
        (lambda servo: servo.configure(max_linear_speed=0), "max_linear_speed"),
        (lambda servo: servo.configure(velocity_scale=2, max_lag=1), "velocity_scale"),
        (lambda servo: servo.configure(max_speed=1), "no setting 'max_speed'"),
        (lambda servo: servo.configure(max_linear_speed=0.01, task="hinge"), "unknown task"),
        (lambda servo: servo.configure(objective="beauty"), "objective"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(servo, call, cause):
    twin = pickle.loads(pickle.dumps(servo))
    with pytest.raises(rk.InputError, match=cause):
        call(servo)
    assert servo.settings == twin.settings
    np.testing.assert_array_equal(servo.follow_twist(TWIST).q, twin.follow_twist(TWIST).q)


@pytest.mark.parametrize("period", [0, -1, np.nan, "fast", 2])
def test_a_bad_period_is_refused(period):
    with pytest.raises(rk.InputError, match="period"):
        rk.Servo(bundled_arm("ur5e"), period)


def test_a_servo_needs_an_arm():
    with pytest.raises(rk.InputError, match="load_arm"):
        rk.Servo("ur5e")


def test_a_command_is_the_callers_own(servo):
    first = servo.follow_twist(TWIST)
    kept = first.q.copy()
    first.q[:] = 9
    np.testing.assert_allclose(servo.follow_twist(TWIST).q, kept, atol=1e-3)
    assert pickle.loads(pickle.dumps(first)).status is first.status


def test_coasting_moves_on_at_the_last_velocity(servo):
    before = servo.follow_twist(TWIST)
    servo.coast(0.01)
    after = servo.follow_twist(TWIST)
    np.testing.assert_allclose(after.q, before.q + 0.01 * before.qd + 0.002 * after.qd, atol=1e-12)


@pytest.mark.parametrize(
    "damage",
    [
        {"task": None},
        {"velocity": [1.0]},
        {"lower": []},
        {"joint_names": []},
        {"barriers": [SimpleNamespace(motion=99, sphere=False, size=0.0)]},
        {"barriers": [None] * 65},
    ],
)
def test_the_kernel_refuses_a_setup_that_does_not_fit(damage):
    chain = bundled_arm("ur5e").chain
    setup = Setup(chain, 0.002, ServoSettings())
    vars(setup).update(damage)
    with pytest.raises(rk.InputError):
        ServoKernel(chain.kernel, setup)
