import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import robot_kinematics as rk
from robot_kinematics.control import (
    Tracker,
    analytical_jacobian,
    null_space_projector,
    prioritized_velocity,
)
from robot_kinematics.spatial import convert_rotation, pose_distance
from robot_kinematics.tasks import Task, make_objective
from robot_kinematics.tasks.task import TASK_NAMES
from support.differences import derivative, gradient
from support.linkages import awkward_arm, random_state, sway
from support.robots import bundled_arm, home

ERRORS = ["euler", "relative_euler", "angle_axis", "quaternion"]
seeds = st.integers(0, 2**32)


def moving_goal(pose, twist):
    def pose_at(time):
        moved = pose.copy()
        moved[:3, :3] = Rotation.from_rotvec(time * twist[3:]).as_matrix() @ pose[:3, :3]
        moved[:3, 3] += time * twist[:3]
        return moved

    return pose_at


def follow(tracker, q, goal_at, duration, period=0.004):
    """The configurations, a period apart, of an arm that obeys; `goal_at` gives pose and twist."""
    path = [q]
    for time in np.arange(round(duration / period)) * period:
        path.append(path[-1] + period * tracker.velocity(path[-1], *goal_at(time)))
    return np.array(path)


def circle(arm, radius=0.2, lap=1.0):
    start = arm.fk(home(arm))

    def goal_at(time):
        sine, cosine = np.sin(2 * np.pi * time / lap), np.cos(2 * np.pi * time / lap)
        pose = rk.pose(radius * np.array([0, sine, cosine - 1])) @ start
        return pose, 2 * np.pi * radius / lap * np.array([0, cosine, -sine, 0, 0, 0])

    return goal_at


def orientation_error(name, tool, goal):
    tool, goal = Rotation.from_matrix(tool[:3, :3]), Rotation.from_matrix(goal[:3, :3])
    if name == "euler":
        return np.angle(np.exp(1j * (goal.as_euler("XYZ") - tool.as_euler("XYZ"))))
    if name == "relative_euler":
        return (tool.inv() * goal).as_euler("XYZ")
    turn = (goal * tool.inv()).as_rotvec()
    return turn * np.sinc(np.linalg.norm(turn) / np.pi)


@pytest.mark.parametrize("name", ["euler", "relative_euler", "angle_axis"])
@given(seeds)
def test_each_error_obeys_its_linear_equation_while_the_goal_moves(name, seed):
    arm, random = bundled_arm("ur5e"), np.random.default_rng(seed)
    q, twist = home(arm), random.normal(size=6)
    goal_at = moving_goal(arm.fk(q + random.uniform(-0.2, 0.2, 6)), twist)
    tracker = Tracker(arm, gain=2, orientation_gain=3, orientation_error=name, inverse="exact")
    qd = tracker.velocity(q, goal_at(0), twist)

    def error(time):
        tool, goal = arm.fk(q + time * qd), goal_at(time)
        return np.concatenate([(goal - tool)[:3, 3], orientation_error(name, tool, goal)])

    assert_allclose(derivative(error, 1e-4), -np.repeat([2, 3], 3) * error(0), atol=1e-7)


@given(seeds, st.floats(0.01, 3.1))
def test_the_quaternion_error_shrinks_from_any_angle_while_the_goal_moves(seed, angle):
    arm, random = bundled_arm("ur5e"), np.random.default_rng(seed)
    q, twist, axis = home(arm), random.normal(size=6), random.normal(size=3)
    turn = np.concatenate([np.zeros(3), axis / np.linalg.norm(axis)])
    goal_at = moving_goal(moving_goal(arm.fk(q), turn)(angle), twist)
    qd = Tracker(arm, gain=3).velocity(q, goal_at(0), twist)
    rate = derivative(lambda t: pose_distance(arm.fk(q + t * qd), goal_at(t))[1], 1e-5)
    assert rate == pytest.approx(-6 * np.sin(angle / 2), abs=1e-6)


@pytest.mark.parametrize("name", ERRORS)
def test_feed_forward_removes_the_lag(name):
    arm = bundled_arm("rx90")
    motion, tracker = sway(arm, frequency=2.0), Tracker(arm, gain=50, orientation_error=name)

    def goal_at(time, forward):
        q, qd, _ = motion(time)
        return arm.fk(q), arm.jacobian(q) @ qd if forward else None

    def final_error(forward):
        q = follow(tracker, home(arm) + 0.1, lambda time: goal_at(time, forward), 0.6)[-1]
        return max(pose_distance(arm.fk(q), goal_at(0.6, False)[0]))

    assert final_error(True) < 1e-4 < 3e-3 < final_error(False)


def test_only_the_plain_euler_error_fails_at_a_goal_in_gimbal_lock():
    arm = bundled_arm("ur5e")
    goal = rk.pose((0.5, 0.1, 0.4), rpy=(0, np.pi / 2, 0))
    q = arm.ik(goal, home(arm)).q + 0.05
    with pytest.raises(rk.InputError, match="singular"):
        Tracker(arm, orientation_error="euler").velocity(q, goal)
    for options in [{"orientation_error": name} for name in ERRORS[1:]] + [
        {"orientation_error": "euler", "euler_axes": "rzyz"}
    ]:
        end = follow(Tracker(arm, gain=100, **options), q, lambda time: (goal,), 0.3)[-1]
        assert max(pose_distance(arm.fk(end), goal)) < 1e-8


def test_the_angle_axis_error_refuses_to_turn_the_wrong_way():
    arm = bundled_arm("ur5e")
    goal = arm.fk(home(arm)) @ rk.pose(rpy=(0, 0, 2))
    with pytest.raises(rk.InputError, match="below 90"):
        Tracker(arm, orientation_error="angle_axis").velocity(home(arm), goal)


def test_the_transpose_converges_with_no_inversion_and_never_grows_the_error():
    arm = bundled_arm("ur5e")
    goal = arm.fk(home(arm) + 0.2)
    tracker = Tracker(arm, gain=100, inverse="transpose")
    path = follow(tracker, home(arm), lambda time: (goal,), 2.0)
    errors = [np.hypot(*pose_distance(pose, goal)) for pose in arm.fk(path)]
    assert np.diff(errors).max() < 0
    assert errors[-1] < 1e-4


@pytest.mark.parametrize("task", [*TASK_NAMES, Task(weights=[1, 0, 2, 0.5, 0, 1])], ids=str)
def test_a_virtual_joint_stays_closed_as_its_goal_moves_however_far_its_freedoms_have_gone(task):
    arm, twist = bundled_arm("panda"), np.array([0.1, -0.2, 0.1, 0.5, 0.3, -0.4])
    task = task if isinstance(task, Task) else Task(task)
    tracker = Tracker(arm, task=task, gain=200)
    goal_at = moving_goal(arm.fk(home(arm) + 0.15), twist)
    q = follow(tracker, home(arm), lambda time: (goal_at(0),), 0.15)[-1]
    assert max(task.distance(arm.fk(q), goal_at(0))) < 1e-10
    qd = tracker.velocity(q, goal_at(0), twist)
    drift = derivative(lambda t: task.linearize(arm.fk(q + t * qd), goal_at(t))[0], 1e-4)
    assert_allclose(drift, 0, atol=1e-7)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("joint_limits", {"gain": 20}),
        ("joint_limits_pnorm", {"gain": 20}),
        ("manipulability", {"gain": 50}),
        ("obstacles", {"spheres": [(-0.1, 0.15, 0.6, 0.05)]}),
        ("posture", {"rest": [1, 0, 0, -2, 0, 2, 0]}),
    ],
)
def test_an_objective_improves_while_the_tool_stays(name, options):
    arm = bundled_arm("panda")
    q, objective = (
        home(arm) + np.array([0.3, -0.3, 0.5, 0, 0.4, 0, 0]),
        make_objective(arm, name, **options),
    )
    goal, tracker = arm.fk(q), Tracker(arm, objective=objective)
    assert_allclose(arm.jacobian(q) @ tracker.velocity(q, goal), 0, atol=1e-12)
    path = follow(tracker, q, lambda time: (goal,), 0.4)
    assert np.diff([objective.cost(each) for each in path[::10]]).max() < 0
    assert np.abs(path[-1] - q).max() > 0.005
    assert np.abs(arm.fk(path) - goal).max() < 1e-4


@pytest.mark.parametrize("task", ["pose", "position"])
def test_the_extended_jacobian_is_cyclic_and_optimal_where_the_pseudoinverse_drifts(task):
    arm = bundled_arm("panda")
    start, goal_at = home(arm), circle(arm)
    objective = make_objective(arm, "posture", rest=start)
    extended = Tracker(
        arm, task=task, gain=100, objective=objective, redundancy="extended_jacobian"
    )
    drifted = follow(Tracker(arm, task=task, gain=100), start, goal_at, 1.0)
    cyclic = follow(extended, start, goal_at, 1.0)
    stopped = follow(extended, cyclic[-1], lambda time: goal_at(0)[:1], 0.15)
    assert np.abs(drifted[-1] - start).max() > 5e-3
    assert np.abs(stopped[-1] - start).max() < 1e-7
    rows = 6 if task == "pose" else 3
    for q in cyclic[::25]:
        slope = null_space_projector(arm.jacobian(q)[:rows]) @ objective.gradient(q)
        assert np.abs(slope).max() < 5e-4


def test_the_extended_jacobian_of_a_redundant_arm_has_an_exact_inverse():
    arm = bundled_arm("panda")
    q, goal = home(arm), arm.fk(home(arm) + 0.1)
    options = {"objective": "posture", "redundancy": "extended_jacobian"}
    exact = Tracker(arm, inverse="exact", **options).velocity(q, goal)
    assert_allclose(exact, Tracker(arm, **options).velocity(q, goal), atol=1e-10)


def test_the_extended_jacobian_changes_nothing_on_an_arm_with_no_joint_to_spare():
    arm = bundled_arm("ur5e")
    q, goal = home(arm), arm.fk(home(arm) + 0.1)
    extended = Tracker(arm, objective="joint_limits", redundancy="extended_jacobian")
    assert_allclose(extended.velocity(q, goal), Tracker(arm).velocity(q, goal), atol=1e-12)


def test_trackers_stack_into_priorities():
    arm = bundled_arm("panda")
    q, out_of_reach = home(arm), rk.pose((0.4, 0, 2.0), rpy=(np.pi, 0, 0))
    upright = Tracker(arm, task=Task(weights=[0, 0, 0, 1, 1, 0])).equations(q, out_of_reach)
    there = Tracker(arm, task="position", gain=1).equations(q, out_of_reach)
    qd = prioritized_velocity([upright, there])
    for jacobian, wanted in (upright, there):
        assert_allclose(jacobian @ qd, wanted, atol=1e-10)


def test_wrist_weights_keep_the_tool_on_its_line_through_a_straight_wrist():
    arm = bundled_arm("rx90")
    q = home(arm)
    q[3:5] = 0.7, 0.0
    axes = arm.jacobian(q)[3:]
    twist = np.concatenate([np.zeros(3), 0.3 * np.cross(axes[:, 3], axes[:, 4])])
    goal_at = moving_goal(arm.fk(q), twist)

    def straying(weights):
        tracker = pickle.loads(pickle.dumps(Tracker(arm, task_weights=weights)))
        path = follow(tracker, q, lambda time: (goal_at(time), twist), 0.2)
        return np.linalg.norm((arm.fk(path) - goal_at(0))[:, :3, 3], axis=1).max()

    assert straying("wrist") < 0.2 * straying(None)


@pytest.mark.parametrize("form", ["rpy", "rzyz", "rxyz", "quaternion", "rotation_vector"])
@pytest.mark.parametrize("chain", ["offsets", "reversed"])
def test_the_analytical_jacobian_is_the_derivative_of_the_coordinates(form, chain):
    arm = awkward_arm(chain)

    def coordinates(q):
        return np.concatenate([arm.fk(q)[:3, 3], convert_rotation(arm.fk(q), "matrix", form)])

    q = random_state(arm)[0]
    assert_allclose(analytical_jacobian(arm, q, form), gradient(coordinates, q, 1e-4).T, atol=1e-8)


@pytest.mark.parametrize(
    ("cause", "options"),
    [
        ("gain", {"gain": -1}),
        ("orientation error", {"orientation_error": "rpy"}),
        ("euler_axes", {"euler_axes": "xyz"}),
        ("gimbal lock", {"orientation_error": "relative_euler", "euler_axes": "rzyz"}),
        ("inverse", {"inverse": None}),
        ("3x3", {"task": "position", "task_weights": np.ones(6)}),
        ("'wrist'", {"task": "position", "task_weights": "wrist"}),
        ("needs an objective", {"redundancy": "extended_jacobian"}),
    ],
)
def test_bad_options_are_named(cause, options):
    with pytest.raises(rk.InputError, match=cause):
        Tracker(bundled_arm("panda"), **options)
