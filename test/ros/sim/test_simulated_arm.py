import math

import numpy as np
import pytest
from scipy.interpolate import BPoly

import robot_kinematics as rk
from robot_kinematics.analysis import near_singularity
from robot_kinematics.ros.sim.playback import rejection
from robot_kinematics.ros.sim.simulated_arm import SimulatedArm
from robot_kinematics.ros.sim.start import roomy_start
from support.motion_bench import trajectory
from support.robots import bundled_arm, real_arm, real_names
from support.ros_commands import position_faults, trajectory_faults, velocity_faults

JOINTS = ["a", "b"]
Q = [[0.0, 0.0], [1.0, 2.0]]


def with_efforts():
    message = trajectory(JOINTS, [1, 2], Q)
    message.points[0].effort = [1.0, 1.0]
    return message


@pytest.fixture
def plant():
    return SimulatedArm(JOINTS, [0.0, 0.0], now=10.0)


@pytest.mark.parametrize(
    ("cause", "message"),
    [
        ("no points", trajectory(JOINTS, [], [])),
        ("no joint 'c'", trajectory(["a", "c"], [1, 2], Q)),
        ("'b' is missing", trajectory(["a"], [1], [[1.0]])),
        ("strictly increasing", trajectory(JOINTS, [1, 1], Q)),
        ("one position", trajectory(JOINTS, [1, 2], [[0.0, 0.0], []])),
        ("wrong number", trajectory(JOINTS, [1, 2], Q, [[0.0], [0.0, 0.0]])),
        ("not zero", trajectory(JOINTS, [1, 2], Q, [[0.0, 0.0], [0.0, 2e-7]])),
        ("in the past", trajectory(JOINTS, [1, 2], Q, start=7.0)),
        ("efforts", with_efforts()),
    ],
)
def test_what_the_controller_rejects_leaves_the_last_trajectory_playing(plant, cause, message):
    plant.command_trajectory(trajectory(["b", "a"], [1], [[4.0, 2.0]]), 10.0)
    with pytest.raises(rk.InputError, match=cause):
        plant.command_trajectory(message, 10.25)
    plant.advance(10.5)
    assert plant.q.tolist() == [1, 2]


@pytest.mark.parametrize("derivatives", [0, 1, 2])
def test_interpolation_is_linear_cubic_or_quintic(plant, derivatives):
    rows = np.random.default_rng(0).normal(size=(1 + derivatives, 3, 2))
    rows[1:, -1] = 0
    times = [0.0, 0.7, 2.0]
    reference = BPoly.from_derivatives(times, np.swapaxes(rows, 0, 1))
    plant.command_trajectory(trajectory(JOINTS, times, *rows), 10.0)
    for time in (0.2, 0.9, 1.9):
        plant.advance(10.0 + time)
        assert plant.q == pytest.approx(reference(time))
        assert plant.qd == pytest.approx(reference(time, 1))


def test_a_stamp_sets_the_start(plant):
    plant.command_trajectory(trajectory(JOINTS, [0, 2], Q, start=9.0), 10.0)
    plant.advance(10.5)
    assert plant.q == pytest.approx([0.75, 1.5])


def test_omitted_joints_hold_if_that_is_allowed():
    plant = SimulatedArm(JOINTS, [0.5, 0.5], 0.0, allow_partial=True)
    plant.command_trajectory(trajectory(["b"], [1], [[1.5]]), 0.0)
    plant.advance(2.0)
    assert plant.q.tolist() == [0.5, 1.5]


def test_nan_passes_the_controller_but_never_reaches_the_joints(plant):
    message = trajectory(JOINTS, [1], [[math.nan, 1.0]])
    assert rejection(message, JOINTS, 10.0) == ""
    plant.command_trajectory(message, 10.0)
    with pytest.raises(rk.InputError, match="not finite"):
        plant.advance(10.1)
    assert plant.q.tolist() == [0, 0]


def test_lag_is_first_order(plant):
    plant.lag = 0.1
    plant.command_positions([1.0, 0.0])
    for time in np.linspace(10.01, 10.1, 10):
        plant.advance(time)
    assert plant.q[0] == pytest.approx(1 - 1 / math.e)


@pytest.mark.parametrize("name", real_names())
def test_every_real_arm_starts_inside_its_limits_and_clear_of_singularities(name):
    arm = real_arm(name)
    q = roomy_start(arm)
    assert ((arm.lower < q) & (q < arm.upper)).all()
    assert near_singularity(arm, q, within=0.05) is None


def test_the_command_checker_finds_each_kind_of_fault():
    arm, zero = bundled_arm("ur5e"), np.zeros(6)
    move = rk.plan_joint(arm, zero, np.ones(6))
    q, qd, _ = move.sample(np.arange(0, move.duration, 0.01))
    assert position_faults(arm, q, 0.01, zero) == velocity_faults(arm, qd, 0.01) == []
    assert "acceleration" in position_faults(arm, q[::2], 0.01, zero)[-1]
    assert "position nan" in position_faults(arm, [zero + math.nan], 0.01)[0]
    assert "position 7" in position_faults(arm, [zero + 7], 0.01)[0]
    assert "velocity" in velocity_faults(arm, [zero + 4], 10.0)[0]
    message = trajectory(arm.joint_names, *move.knots())
    assert trajectory_faults(arm, [(5.0, message)]) == []
    assert "position jumps" in trajectory_faults(arm, [(5.0, message), (5.3, message)])[0]
    hasty = trajectory(arm.joint_names, [0.1], [np.ones(6)], [zero], [zero])
    assert "velocity" in trajectory_faults(arm, [(5.0, hasty)], zero)[0]
