import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

import robot_kinematics as rk
from support.motion import assert_playable, dense_times, limit_shares
from support.robots import bundled_arm, home, sample_size

ARM = bundled_arm("ur5e")
HOME = home(ARM)


def toppra_duration(arm, breaks, points, torques=None, grid=None):
    toppra = pytest.importorskip("toppra")
    bounds = toppra.constraint

    def both_ways(limits):
        return np.column_stack([-limits, limits])

    limits = [
        bounds.JointVelocityConstraint(both_ways(arm.max_velocity)),
        bounds.JointAccelerationConstraint(both_ways(arm.max_acceleration)),
    ]
    if torques is not None:
        limits.append(
            bounds.JointTorqueConstraint(arm.inverse_dynamics, both_ways(torques), 0 * torques)
        )
    path = toppra.SplineInterpolator(breaks, points, bc_type="natural")
    grid = np.linspace(0, breaks[-1], 1500) if grid is None else grid
    timing = toppra.algorithm.TOPPRA(limits, path, grid, parametrizer="ParametrizeConstAccel")
    return timing.compute_trajectory().duration


def chord_lengths(points):
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


@settings(max_examples=sample_size(10, 200), deadline=None)
@given(st.integers(0, 2**32 - 1))
def test_via_points_are_timed_as_quickly_as_by_toppra(seed):
    rng = np.random.default_rng(seed)
    points = HOME + rng.uniform(-1, 1, (rng.integers(3, 7), 6)) * 10 ** rng.uniform(-2, -0.1)
    move = rk.plan_via(ARM, points[0], points[1:])
    assert_playable(ARM, move)
    assert 0.99 <= move.duration / toppra_duration(ARM, chord_lengths(points), points) <= 1.02


@pytest.mark.parametrize("offset", [0.02, 0.1, 0.8])
def test_a_line_near_a_singularity_is_timed_as_quickly_as_by_toppra(offset):
    arm, q = bundled_arm("rx90"), np.array([0.2, 0.5, -1.2, 0.0, 0.3, 0.0])
    move = rk.plan_linear(arm, q, arm.fk(q + np.array([offset, 0, 0, 0, -0.6, 0])), math.inf)
    points = move.sample(np.linspace(0, move.duration, 300))[0]
    breaks = chord_lengths(points)
    grid = np.interp(np.linspace(0, 299, 3000), np.arange(300), breaks)
    assert 0.98 <= move.duration / toppra_duration(arm, breaks, points, grid=grid) <= 1.04


@pytest.mark.parametrize("distance", [0.01, 1.0, 4.0])
def test_one_joint_takes_the_time_of_a_trapezoid(distance):
    velocity, acceleration = ARM.max_velocity[0], ARM.max_acceleration[0]
    peak = min(velocity, math.sqrt(distance * acceleration))
    move = rk.plan_via(ARM, HOME, [HOME + distance * np.eye(6)[0]])
    assert move.duration == pytest.approx(distance / peak + peak / acceleration, rel=3e-3)


def test_a_via_path_is_the_natural_spline():
    points = HOME + np.outer([0, 0.3, 0.5, 1.0], np.eye(6)[0])
    points[:, 1] += [0, 0.2, -0.1, 0]
    move = rk.plan_via(ARM, HOME, points[1:])
    q = move.sample(dense_times(move))[0]
    breaks = chord_lengths(points)
    spline = CubicSpline(breaks, points, bc_type="natural")(np.linspace(0, breaks[-1], 10_000))
    np.testing.assert_allclose(q[:, 1], np.interp(q[:, 0], *spline.T[:2]), atol=1e-6)


@pytest.mark.parametrize("smooth", [False, True])
def test_via_points_on_a_limit_are_met_without_overshoot(smooth):
    points = np.tile(HOME, (5, 1))
    points[:, 2] = ARM.upper[2] - np.array([0, 0, 0.01, 0, 1])
    move = rk.plan_via(ARM, HOME, points, smooth=smooth)
    assert_playable(ARM, move, smooth=smooth)
    assert move.limit_excess(ARM, 0) is None
    assert move.sample(dense_times(move))[0][:, 2].max() == pytest.approx(ARM.upper[2], abs=1e-5)


def test_a_via_point_outside_the_limits_is_named():
    with pytest.raises(rk.InputError, match=r"points\[1\] puts joint 'elbow_joint'"):
        rk.plan_via(ARM, HOME, [HOME, HOME + 5 * np.eye(6)[2]])


def test_the_smooth_option_holds_the_jerk_limit_at_little_cost():
    goal = ARM.fk(HOME + 0.5)
    sharp, smooth = (rk.plan_linear(ARM, HOME, goal, 1.0, smooth=on) for on in (False, True))
    assert limit_shares(ARM, smooth)[2] <= 1.0001 < limit_shares(ARM, sharp)[2]
    rise = (ARM.max_acceleration / ARM.max_jerk).max()
    assert smooth.duration < sharp.duration + 2.5 * rise


def test_velocity_and_acceleration_scale_apart_or_together():
    goal = [HOME + 3 * np.eye(6)[0]]
    full, half = (rk.plan_via(ARM, HOME, goal, speed_scale=scale) for scale in (1, 0.5))
    assert half.duration == pytest.approx(2 * full.duration, rel=1e-3)
    move = rk.plan_via(ARM, HOME, goal, speed_scale=0.2, acceleration_scale=0.7)
    np.testing.assert_allclose(limit_shares(ARM, move)[:2], [0.2, 0.7], rtol=3e-3)


def test_each_kind_of_slowdown_names_its_cause():
    along = ARM.fk(HOME)[:3, 3] + [0, 0.3, 0]
    (slow,) = rk.plan_linear(ARM, HOME, along, speed_scale=0.05, acceleration_scale=1).slowdowns
    assert slow.cause == "velocity"
    assert 0 < slow.speed < 0.2
    (short,) = rk.plan_linear(ARM, HOME, along, 5.0).slowdowns
    assert (short.cause, short.start) == ("acceleration", 0)
    turned = ARM.fk(HOME) @ rk.pose([0.1, 0, 0], rpy=[0, 0, 1])
    (turning,) = rk.plan_linear(ARM, HOME, turned, angular_speed=0.5).slowdowns
    assert (turning.cause, turning.joint) == ("angular_speed", None)
    assert turning.speed == pytest.approx(0.05, rel=1e-2)


@pytest.mark.parametrize("smooth", [False, True])
def test_torque_limits_are_held_and_used(smooth):
    points = HOME + np.array([[0] * 6, [0.8, 0.3, -0.4, 0, 0, 0], [1.6, -0.3, 0.2, 0.5, 0, 0]])
    free = rk.plan_via(ARM, HOME, points[1:], smooth=smooth)
    gravity = ARM.dynamics.gravity_torques(free.knots()[1])
    limits = np.abs(gravity).max(axis=0) + 1.5
    move = rk.plan_via(ARM, HOME, points[1:], torque_limits=limits, smooth=smooth)
    assert_playable(ARM, move, smooth=smooth)
    torques = ARM.inverse_dynamics(*move.sample(dense_times(move)))
    assert 0.99 < np.abs(torques / limits).max() <= 1.001
    assert move.duration > 1.2 * free.duration
    if not smooth:
        assert move.duration <= 1.02 * toppra_duration(ARM, chord_lengths(points), points, limits)


def test_a_pose_that_cannot_be_held_is_refused_with_the_joint():
    goal = ARM.fk(HOME)[:3, 3] * [1.3, 1.3, 1]
    limits = np.full(6, np.inf)
    limits[1] = 1.1 * abs(ARM.dynamics.gravity_torques(HOME)[1])
    with pytest.raises(rk.PathError, match="torque") as caught:
        rk.plan_linear(ARM, HOME, goal, torque_limits=limits)
    error = caught.value
    assert (error.cause, error.joint) == ("torque_limit", "shoulder_lift_joint")
    held = abs(ARM.dynamics.gravity_torques(error.reached.end)[1])
    assert 0.98 * limits[1] < held < limits[1]
    assert rk.plan_linear(ARM, HOME, goal, torque_limits=True).duration > 0
