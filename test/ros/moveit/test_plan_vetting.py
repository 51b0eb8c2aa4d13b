import math

import numpy as np
import pytest

from support.move_group import timed_plan

# isort: split
import robot_kinematics as rk
from robot_kinematics.ros.moveit.codes import Refusal
from robot_kinematics.ros.moveit.plan_vetting import vetted_plan
from support.robots import bundled_arm
from support.ros_commands import limit_faults

ARM = bundled_arm("ur5e")
START = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
VIA, GOAL = START + np.eye(6)[0], START + 0.5


def samples(move):
    return move.sample(np.linspace(0, move.duration, 5000))


def test_a_plan_within_the_limits_keeps_its_timing():
    move = vetted_plan(ARM, timed_plan(ARM, [START, VIA, GOAL], 5.0), START, GOAL, 1.0)
    assert move.duration == 10.0
    assert move.sample([0, 5, 10])[0] == pytest.approx(np.array([START, VIA, GOAL]))


@pytest.mark.parametrize("scale", [1.0, 0.2])
def test_a_plan_that_is_too_quick_is_slowed_just_enough_on_the_same_path(scale):
    move = vetted_plan(ARM, timed_plan(ARM, [START, VIA, GOAL], 0.05), START, GOAL, scale)
    q, qd, qdd = samples(move)
    assert limit_faults(ARM, q, qd / scale, qdd / scale**2, slack=1) == []
    assert limit_faults(ARM, q, qd / scale, qdd / scale**2, slack=0.95) != []
    assert move.sample(move.duration / 2)[0] == pytest.approx(VIA)


def test_a_plan_of_positions_alone_is_straight_between_them():
    plan = timed_plan(ARM, [START, GOAL])
    for point in plan.points:
        point.velocities = point.accelerations = []
    q, qd, qdd = samples(vetted_plan(ARM, plan, START, GOAL, 1.0))
    assert limit_faults(ARM, q, qd, qdd) == []
    assert np.ptp(q - START, axis=1).max() < 1e-12


def test_a_continuous_joint_stays_on_its_own_turn():
    arm = rk.load_arm(
        '<robot name="r"><link name="a"/><link name="b"/><joint name="j" type="continuous">'
        '<parent link="a"/><child link="b"/></joint></robot>'
    )
    start = np.array([2 * math.tau + 3.0])
    move = vetted_plan(arm, timed_plan(arm, [[3.0], [3.5]]), start, start + 0.5, 1.0)
    assert (move.start, move.end) == (start, pytest.approx(start + 0.5))


def setting(index, field, value):
    return lambda plan: getattr(plan.points[index], field).__setitem__(0, value)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda plan: plan.points.clear(), "0 points"),
        (lambda plan: plan.joint_names.__setitem__(0, "finger"), "not this arm's"),
        (lambda plan: plan.points[2].velocities.pop(), "wrong length"),
        (lambda plan: plan.points.reverse(), "not timed"),
        (setting(2, "positions", math.nan), "not finite"),
        (setting(2, "accelerations", math.inf), "not finite"),
        (setting(0, "positions", 0.0), "does not start where the arm is"),
        (setting(-1, "positions", 0.0), "does not end at the goal"),
        (setting(-1, "velocities", 0.5), "at rest"),
        (setting(2, "positions", 7.0), "'wrist_3_joint' is .* past its position limit"),
    ],
)
def test_an_unsafe_plan_is_refused(spoil, words):
    plan = timed_plan(ARM, [START, GOAL])
    spoil(plan)
    with pytest.raises(Refusal, match=words):
        vetted_plan(ARM, plan, START, GOAL, 1.0)
