import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.motion import PlanCancelled
from robot_kinematics.motion.inputs import MAX_WAYPOINTS
from support.motion import (
    assert_follows_line,
    assert_playable,
    distances_to_polyline,
    line_errors,
    tool_motion,
)
from support.robots import (
    bundled_arm,
    home,
    random_configurations,
    real_arm,
    real_names,
    sample_size,
)

ARM = bundled_arm("ur5e")
HOME = home(ARM)
START = ARM.fk(HOME)
HERE = START[:3, 3]
SQUARE = HERE + np.array([[0, 0.15, 0], [-0.15, 0.15, 0], [-0.15, 0, 0], [0, 0, 0]])


def moved(shift=(0, 0, 0), rpy=(0, 0, 0)):
    return START @ rk.pose(shift, rpy=rpy)


@pytest.mark.parametrize("name", real_names())
def test_lines_on_real_arms_hold_the_limits_and_the_tolerance(name):
    arm, rng, arrived = real_arm(name), np.random.default_rng(0), 0
    task = "pose" if arm.dof >= 6 else "position"
    starts = random_configurations(arm, sample_size(4, 100))
    for index, q in enumerate(0.7 * starts + 0.3 * arm.chain.middle):
        step = rng.normal(size=arm.dof) * np.where(arm.chain.prismatic, 0.02, 0.25)
        goal = arm.fk(np.clip(q + step, arm.lower, arm.upper))
        speed, smooth = (0.1, 0.25, math.inf)[index % 3], bool(index % 2)
        try:
            move = rk.plan_linear(arm, q, goal, speed, task=task, smooth=smooth)
        except rk.PathError as error:
            move = error.reached
        else:
            arrived += 1
            assert max(rk.Task(task).distance(arm.fk(move.end), goal)) < 1e-6
        assert np.array_equal(move.start, q)
        if task == "pose":
            assert_follows_line(arm, move, goal, speed, smooth)
        else:
            points = assert_playable(arm, move, speed, smooth)[:, :3, 3]
            assert distances_to_polyline(points, np.array([points[0], goal[:3, 3]])).max() <= 1e-4
    assert arrived >= len(starts) / 2


@pytest.mark.parametrize("speed", [0.001, 0.05, 0.25])
@pytest.mark.parametrize("smooth", [False, True])
def test_the_tool_holds_its_speed_between_the_ramps(speed, smooth):
    move = rk.plan_linear(ARM, HOME, moved((0.2, 0.1, 0)), speed, smooth=smooth)
    q, qd, _ = move.sample(np.linspace(0.25, move.duration - 0.25, 200))
    speeds = np.linalg.norm(np.einsum("kij,kj->ki", ARM.jacobian(q)[:, :3], qd), axis=1)
    np.testing.assert_allclose(speeds, speed, rtol=1e-3)
    assert move.slowdowns == ()


def test_a_pure_reorientation_keeps_the_point_and_the_angular_speed():
    goal = moved(rpy=(0.3, -0.2, 1.0))
    move = rk.plan_linear(ARM, HOME, goal, angular_speed=0.5)
    assert_follows_line(ARM, move, goal)
    assert tool_motion(ARM, move)[2].max() == pytest.approx(0.5, rel=1e-3)
    assert move.slowdowns == ()


@pytest.mark.parametrize(("turn", "travel"), [(3.0, 3.0), (3.3, 2 * np.pi - 3.3), (np.pi, np.pi)])
def test_orientation_takes_the_shortest_rotation(turn, travel):
    move = rk.plan_linear(ARM, HOME, moved(rpy=(0, 0, turn)))
    assert abs(move.end[5] - HOME[5]) == pytest.approx(travel)


def test_a_tighter_tolerance_is_met():
    goal = moved((0.3, 0.2, -0.2), (0.5, 0.5, 0))
    move = rk.plan_linear(ARM, HOME, goal, position_tolerance=1e-6, orientation_tolerance=1e-5)
    metres, radians = line_errors(tool_motion(ARM, move)[0], START, goal)
    assert metres <= 1e-6
    assert radians <= 1e-5


@pytest.mark.parametrize("angle", [0.01, 2.0, 5.0])
def test_an_arc_passes_its_via_point_and_stays_on_the_circle(angle):
    center = HERE - [0.1, 0, 0]
    via, end = (center + 0.1 * np.array([np.cos(a), np.sin(a), 0]) for a in (angle / 3, angle))
    goal = moved(rpy=(0, 0.3, 0))
    goal[:3, 3] = end
    move = rk.plan_arc(ARM, HOME, via, goal)
    poses = assert_playable(ARM, move, 0.25)
    x, y, z = (poses[:, :3, 3] - center).T
    assert np.hypot(np.hypot(x, y) - 0.1, z).max() <= 1e-4
    assert np.unwrap(np.arctan2(y, x))[-1] == pytest.approx(angle)
    np.testing.assert_allclose(poses[-1], goal, atol=1e-9)


@pytest.mark.parametrize("angle", [2 * np.pi, -9.0])
def test_a_circle_turns_by_its_angle_about_its_axis(angle):
    center = HERE - [0.1, 0, 0]
    move = rk.plan_circle(ARM, HOME, center + np.array([0, 0, 5]), [0, 0, 2], 0.2, angle)
    poses = assert_playable(ARM, move, 0.2)
    x, y, z = (poses[:, :3, 3] - center).T
    assert np.hypot(np.hypot(x, y) - 0.1, z).max() <= 1e-4
    assert np.unwrap(np.arctan2(y, x))[-1] == pytest.approx(angle)
    assert np.abs(poses[:, :3, :3] - START[:3, :3]).max() <= 1e-3


@pytest.mark.parametrize("smooth", [False, True])
def test_without_a_blend_the_tool_stops_on_each_corner(smooth):
    move = rk.plan_waypoints(ARM, HOME, SQUARE, smooth=smooth)
    points = assert_playable(ARM, move, 0.25, smooth)[:, :3, 3]
    assert distances_to_polyline(points, np.vstack([HERE, SQUARE])).max() <= 1e-4
    assert np.linalg.norm(points[:, None] - SQUARE, axis=2).min(axis=0).max() < 1e-8
    assert [slowdown.speed < 1e-6 for slowdown in move.slowdowns] == [True] * 3


@pytest.mark.parametrize(("blend", "used"), [(0.03, 0.03), (5.0, 0.075)])
def test_a_blend_rounds_each_corner_at_constant_speed(blend, used):
    move = rk.plan_waypoints(ARM, HOME, SQUARE, 0.08, blend)
    points = assert_playable(ARM, move, 0.08)[:, :3, 3]
    to_corners = np.linalg.norm(points[:, None] - SQUARE[:3], axis=2)
    np.testing.assert_allclose(to_corners.min(axis=0), 3 / 16 * used * 2**0.5, atol=1e-4)
    straight = points[to_corners.min(axis=1) > used]
    assert distances_to_polyline(straight, np.vstack([HERE, SQUARE])).max() <= 1e-4
    assert move.slowdowns == ()


def test_close_waypoints_on_a_curve_need_no_stops():
    angles = np.linspace(0, 2 * np.pi, 200)
    ring = HERE + 0.1 * np.column_stack([np.cos(angles) - 1, np.sin(angles), 0 * angles])
    move = rk.plan_waypoints(ARM, HOME, ring, 0.1)
    points = assert_playable(ARM, move, 0.1)[::7, :3, 3]
    assert distances_to_polyline(points, ring).max() <= 1e-4
    assert move.slowdowns == ()


def test_a_spline_passes_through_every_pose():
    poses = [moved((0.1, 0, 0), (0.3, 0, 0)), moved((0.1, 0.1, 0), (0, 0.3, 2)), moved((0, 0.2, 0))]
    passed = assert_playable(ARM, rk.plan_spline(ARM, HOME, poses, 0.05), 0.05)
    for pose in poses:
        assert np.abs(passed - pose).max(axis=(1, 2)).min() < 3e-4


@pytest.mark.parametrize("planner", [rk.plan_waypoints, rk.plan_spline])
def test_repeated_waypoints_count_once(planner):
    plain = planner(ARM, HOME, SQUARE)
    repeated = np.vstack([HERE + 1e-6, SQUARE[0], SQUARE, SQUARE[-1]])
    assert planner(ARM, HOME, repeated).duration == pytest.approx(plain.duration, rel=1e-3)


def test_collinear_points_in_order_give_the_line():
    points = HERE + np.outer([0.3, 0.4, 1], [0, 0.2, 0])
    line = rk.plan_linear(ARM, HOME, points[-1])
    for move in (rk.plan_arc(ARM, HOME, *points[1:]), rk.plan_waypoints(ARM, HOME, points)):
        assert move.duration == pytest.approx(line.duration, rel=1e-3)


@pytest.mark.parametrize("blend", [0.0, 0.05])
def test_there_and_back(blend):
    move = rk.plan_waypoints(ARM, HOME, [SQUARE[0], HERE], blend=blend)
    points = assert_playable(ARM, move, 0.25)[:, :3, 3]
    assert np.abs(points - HERE).max() == pytest.approx(0.15 - 3 / 8 * blend, abs=1e-4)


def test_a_path_to_nowhere_has_one_knot():
    for move in (
        rk.plan_linear(ARM, HOME, START),
        rk.plan_spline(ARM, HOME, [START, START]),
        rk.plan_circle(ARM, HOME, [0, 0, 0], [0, 0, 1], angle=0),
        rk.plan_via(ARM, HOME, [HOME]),
    ):
        assert (move.duration, move.slowdowns) == (0, ())
        assert np.array_equal(move.end, HOME)


@pytest.mark.parametrize("size", [2e-7, 1e-5, 1e-3])
def test_tiny_moves_arrive(size):
    goal = moved((size, 0, 0))
    move = rk.plan_linear(ARM, HOME, goal)
    np.testing.assert_allclose(assert_playable(ARM, move)[-1], goal, atol=1e-9)


def test_a_joint_may_rest_on_its_limit_throughout():
    arm = bundled_arm("scara")
    q = np.where(arm.chain.prismatic, arm.upper, home(arm))
    goal = arm.fk(q + np.where(arm.chain.prismatic, 0, 0.3))
    assert_follows_line(arm, rk.plan_linear(arm, q, goal), goal)


def test_a_start_just_past_a_limit_may_move_back_inside():
    arm = bundled_arm("rx90")
    q = np.append(arm.upper[0] + 1e-3, home(arm)[1:])
    goal = arm.fk(q - 0.2 * np.eye(6)[0])
    assert_follows_line(arm, rk.plan_linear(arm, q, goal), goal)


def test_a_plan_is_repeatable_across_threads_and_pickles():
    def plan(_):
        return rk.plan_waypoints(ARM, HOME, SQUARE, blend=0.01)

    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(plan, range(8))
    for move in (*others, pickle.loads(pickle.dumps(first))):
        assert all(map(np.array_equal, move.knots(), first.knots()))
        assert move.slowdowns == first.slowdowns


def test_a_long_plan_can_be_abandoned_part_way():
    answers = iter([False, False, True])
    with pytest.raises(PlanCancelled):
        rk.plan_waypoints(ARM, HOME, np.tile(SQUARE, (2000, 1)), cancelled=answers.__next__)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"poses": []}, "no waypoints"),
        ({"poses": None}, "must be a list of waypoints"),
        ({"poses": START}, r"shape \(N, 4, 4\) or \(N, 3\)"),
        ({"poses": [[0, np.nan, 0]]}, "NaN"),
        ({"poses": [[1e9, 0, 0]]}, "beyond"),
        ({"poses": [START, np.diag([2, 1, 1, 1])]}, "index 1.*not orthonormal"),
        ({"poses": [HERE] * (MAX_WAYPOINTS + 1)}, f"the limit is {MAX_WAYPOINTS}"),
        ({"q_start": HOME[:5]}, "q_start must have shape"),
        ({"speed": 0}, "speed must be positive"),
        ({"speed": -1}, "speed must be positive"),
        ({"speed": np.nan}, "speed must be a finite number"),
        ({"speed": 1e-8}, "would last"),
        ({"angular_speed": 0}, "angular_speed"),
        ({"blend": -0.1}, "blend"),
        ({"speed_scale": 2}, "speed_scale"),
        ({"position_tolerance": 0}, "position_tolerance"),
        ({"smooth": "no"}, "smooth"),
        ({"task": "plane_contact"}, "whole position"),
        ({"cancelled": True}, "cancelled"),
        ({"torque_limits": [1, 2]}, "torque_limits"),
        ({"arm": "ur5e"}, "must be an Arm"),
        ({"sped": 1}, "unknown option 'sped'"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    with pytest.raises(rk.InputError, match=message):
        rk.plan_waypoints(**{"arm": ARM, "q_start": HOME, "poses": SQUARE, **change})


@pytest.mark.parametrize(
    ("planner", "first", "second", "message"),
    [
        (rk.plan_arc, 2 * SQUARE[0] - HERE, SQUARE[0], "collinear"),
        (rk.plan_arc, SQUARE[0], HERE, "ends where it starts"),
        (rk.plan_arc, HERE, SQUARE[0], "repeats"),
        (rk.plan_circle, HERE, [0, 0, 1], "no radius"),
        (rk.plan_circle, SQUARE[0], [0, 0, 0], "axis is zero"),
    ],
)
def test_points_that_fix_no_circle_are_refused(planner, first, second, message):
    with pytest.raises(rk.InputError, match=message):
        planner(ARM, HOME, first, second)
