"""Spare joints keep the tool going, and pursue an objective only while it moves."""

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.analysis import manipulability
from support.robots import bundled_arm
from support.servoing import Run, limited_arm, linear

Q = np.array([0.2, 0.4, 0.1, -1.9, 0.2, 2.2, 0.6])
SIDEWAYS = linear(0, 0.1, 0)


@pytest.mark.parametrize(
    "limit", [{"max_position": 0.22}, {"max_position": 0.2}, {"max_velocity": 0.01}]
)
def test_other_joints_take_over_from_one_at_its_limit(limit):
    assert Run(bundled_arm("panda"), Q).twist(SIDEWAYS, 1.5).last.q[0] > 0.3
    run = Run(limited_arm("panda", panda_joint1=limit), Q).twist(SIDEWAYS, 1.5).check_limits()
    assert run.speeds[-400:].min() > 0.099
    assert run.off_line([0, 1, 0]) < 1e-5
    assert run.tilt() < 1e-4


def test_a_free_roll_makes_a_six_joint_arm_redundant():
    arm = limited_arm("ur5e", wrist_3_joint={"min_position": -0.02, "max_position": 0.02})
    q = [0, -1.2, 1.5, -1.87, -1.57, 0]
    assert Run(arm, q).twist(SIDEWAYS, 1).travel([0, 1, 0]) < 0.02
    assert Run(arm, q, task="revolute").twist(SIDEWAYS, 1).travel([0, 1, 0]) > 0.095


def back_and_forth(q, **settings):
    run = Run(bundled_arm("panda"), q, 0.004, **settings)
    run.twist(lambda time: linear(0, 0, 0.1 if time % 2 < 1 else -0.1), 6).check_limits()
    assert run.off_line([0, 0, 1]) < 1e-5
    return run.last.q


def test_by_default_a_joint_is_eased_away_from_its_limit():
    q = np.array([2.8, *Q[1:]])
    assert back_and_forth(q)[0] < back_and_forth(q, objective=lambda _: 0.0)[0] - 0.1


def test_an_objective_is_given_by_name_or_as_a_cost():
    arm, twisted = bundled_arm("panda"), np.array([1.0, 0.7, -1.0, -1.9, 0.8, 2.0, 0.6])
    plain = back_and_forth(twisted)
    dexterous = back_and_forth(
        twisted, objective=rk.tasks.make_objective(arm, "manipulability", gain=20)
    )
    assert manipulability(arm, dexterous) > manipulability(arm, plain) + 1e-3
    assert back_and_forth(twisted, objective=lambda q: 5 * q[2] ** 2)[2] > plain[2] + 0.3


@pytest.mark.parametrize("objective", [None, "joint_limits", "manipulability"])
def test_no_objective_moves_an_arm_that_is_told_to_hold(objective):
    arm, q = bundled_arm("panda"), np.array([2.8, *Q[1:]])
    run = Run(arm, q, objective=objective).twist(np.zeros(6), 0.1).pose(arm.fk(q), 0.1)
    assert (run.q == q).all()
