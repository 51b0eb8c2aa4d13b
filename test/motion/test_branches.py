import pickle

import numpy as np
import pytest

import robot_kinematics as rk
from support.motion import assert_follows_line, assert_playable, tool_motion
from support.robots import bundled_arm, home, limited, random_configurations, real_arm, sample_size

RX90 = bundled_arm("rx90")
BENT = np.array([0.2, 0.5, -1.2, 0.0, 0.3, 0.0])


def refusal(arm, start, goal, **options):
    with pytest.raises(rk.PathError) as caught:
        rk.plan_linear(arm, start, goal, **options)
    return caught.value


def bent(**joints):
    q = BENT.copy()
    for name, value in joints.items():
        q[int(name[1]) - 1] = value
    return q


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("offset", [0, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 0.1])
def test_a_line_through_or_close_by_the_wrist_singularity_is_followed(offset, smooth):
    goal = RX90.fk(bent(q1=0.2 + offset, q5=-0.3))
    move = rk.plan_linear(RX90, BENT, goal, 0.1, smooth=smooth)
    assert_follows_line(RX90, move, goal, 0.1, smooth)
    np.testing.assert_allclose(RX90.fk(move.end), goal, atol=1e-6)
    assert move.duration < 6


@pytest.mark.parametrize("name", ["rx90", "ur5e"])
@pytest.mark.parametrize("tilt", [0, 1e-8, 1e-6, 1e-4])
def test_within_the_tolerance_of_a_straight_wrist_the_tool_goes_straight_through(name, tilt):
    arm = bundled_arm(name)
    straight = np.append(home(arm)[:3], [0.0, 0.0, 0.0])
    bend = arm.jacobian(straight, "tool")[:, 4]
    middle = arm.fk(straight) @ rk.pose(rpy=[tilt, tilt, 0])
    start, goal = (middle @ rk.pose(a * bend[:3], rpy=a * bend[3:]) for a in (0.3, -0.23))
    q = arm.ik(start, straight + 0.3 * np.eye(6)[4]).q
    move = rk.plan_linear(arm, q, goal, 0.05, angular_speed=2)
    assert_follows_line(arm, move, goal, 0.05)
    assert np.abs(move.knots()[1][:, 3]).max() < 0.1
    assert move.slowdowns == ()


def test_a_shortcut_leaves_out_no_small_feature_of_the_path():
    poses = RX90.fk([bent(q5=angle) for angle in (0.05, 0.002, 0.002, 0.002, -0.002, -0.3)])
    poses[2, :3, 3] += 3e-4 * poses[2, :3, 2]
    poses[3:] = poses[3:] @ rk.pose(rpy=[1e-4, 0, 0])
    move = rk.plan_waypoints(RX90, BENT, poses)
    points = assert_playable(RX90, move, 0.25)[:, :3, 3]
    assert np.linalg.norm(points - poses[2, :3, 3], axis=1).min() < 1e-4


def test_close_by_a_singularity_the_result_says_that_it_slowed():
    (slowdown,) = rk.plan_linear(
        RX90, BENT, RX90.fk(bent(q1=0.25, q5=-0.3)), 0.02, angular_speed=2
    ).slowdowns
    assert slowdown.joint in ("joint_4", "joint_6")
    assert slowdown.speed < 0.005


@pytest.mark.parametrize(
    ("name", "singular", "change"),
    [
        ("rx90", bent(q5=0), [0, 0, 0, 1.0, 0.4, -1.0]),
        ("rx90", bent(q5=0), [0, 0, 0, 0, 0, 1.0]),
        ("rx90", bent(q3=-np.pi / 2), [0.1, -0.3, 0.6, 0, 0, 0]),
        ("rx90", [0, np.pi / 2, -np.pi / 2, 0, 0, 0], [0.7, -0.4, 0.6, 0.3, 0.3, 0]),
        ("ur5e", [0, -1.2, 1.5, -0.3, 0, 0], [0.1, 0, 0, 0.2, 0.3, 0]),
        ("ur5e", [0, -1.2, 1.5, -0.3, 0, 0], [0, 0.2, -0.3, 0.1, 0, 0]),
        ("ur5e", [0, -1.0, 0, -0.5, 1, 0], [0, -0.3, 0.8, 0, 0, 0]),
        ("scara", [0.3, 0, 0, 0], [-0.4, 1.0, 0, 0]),
    ],
)
def test_a_path_may_start_or_end_on_a_singularity(name, singular, change):
    arm = bundled_arm(name)
    singular = np.clip(singular, arm.lower, arm.upper)
    assert np.linalg.svd(arm.jacobian(singular), compute_uv=False)[-1] < 1e-7
    for start, end in ((singular, singular + change), (singular + change, singular)):
        move = rk.plan_linear(arm, start, arm.fk(end))
        assert_follows_line(arm, move, arm.fk(end), 0.25)
        np.testing.assert_allclose(arm.fk(move.end), arm.fk(end), atol=1e-6)


@pytest.mark.parametrize("offset", [0, 1e-6, 1e-3, 0.02])
def test_a_line_over_the_shoulder_is_followed(offset):
    start, goal = rk.pose([offset, -0.3, 0.9]), rk.pose([offset, 0.3, 0.9])
    assert_follows_line(RX90, rk.plan_linear(RX90, start, goal), goal, 0.25)


def test_out_of_reach_gives_the_place_and_the_part_reached():
    arm = bundled_arm("scara")
    start = arm.fk(home(arm))
    goal = start.copy()
    goal[:2, 3] *= 3
    error = pickle.loads(pickle.dumps(refusal(arm, home(arm), goal)))
    radius = np.hypot(*start[:2, 3])
    assert (error.cause, error.joint) == ("out_of_reach", None)
    assert error.fraction == pytest.approx((0.4 + 0.3 - radius) / (2 * radius), abs=1e-4)
    assert f"{error.fraction:.1%}" in str(error)
    assert_follows_line(arm, error.reached, goal, 0.25)
    np.testing.assert_allclose(arm.fk(error.reached.end), error.pose)


@pytest.mark.parametrize("name", ["rx90", "ur5e", "panda"])
def test_a_far_goal_is_called_out_of_reach(name):
    arm = bundled_arm(name)
    assert "out of reach" in str(refusal(arm, home(arm), [5, 0, 0.5]))


def test_a_joint_limit_is_named_and_waypoints_are_counted_as_given():
    arm = limited("rx90", joint_1=(-0.5, 0.5))
    poses = [arm.fk(bent(q1=angle)) for angle in (0.4, 0.4, 0.6, 0.0)]
    with pytest.raises(rk.PathError, match=r"'joint_1' reaches its upper limit, 0\.5") as caught:
        rk.plan_waypoints(arm, BENT, poses)
    assert (caught.value.cause, caught.value.joint) == ("joint_limit", "joint_1")
    assert caught.value.reached.end[0] == pytest.approx(0.5, abs=1e-3)
    assert caught.value.waypoints_reached == pytest.approx(2.5, abs=1e-2)


def test_a_goal_that_only_another_posture_reaches_is_a_forced_change():
    arm = bundled_arm("ur5e")
    q = np.array([0, -0.6, 0.5, 1.6, 1.5, 0])
    goal = arm.fk(q)
    goal[:2, 3] *= 1.15
    assert len(arm.ik_all(goal))
    error = refusal(arm, q, goal)
    assert error.cause == "posture_change"
    assert abs(error.reached.end[2]) < 0.02
    assert_follows_line(arm, rk.plan_linear(arm, arm.fk(q), goal), goal)


def test_too_few_joints_are_pointed_out():
    arm = bundled_arm("scara")
    tilted = arm.fk(home(arm)) @ rk.pose([0.05, 0, 0], rpy=[0.5, 0, 0])
    assert "task='position'" in str(refusal(arm, home(arm), tilted))
    move = rk.plan_linear(arm, home(arm), tilted, task="position")
    np.testing.assert_allclose(arm.fk(move.end)[:3, 3], tilted[:3, 3], atol=1e-9)


def test_a_free_start_with_no_solution_reaches_nothing():
    error = refusal(RX90, rk.pose([5, 0, 0]), [0.3, 0, 0.5])
    assert (error.cause, error.fraction, error.reached) == ("out_of_reach", 0, None)


def test_a_free_start_picks_the_turn_that_has_room():
    arm = bundled_arm("ur5e")
    q = np.append(home(arm)[:5], 1.0)
    poses = [arm.fk(q) @ rk.pose(rpy=[0, 0, angle]) for angle in np.linspace(0, 6.2, 5)]
    with pytest.raises(rk.PathError, match="wrist_3"):
        rk.plan_waypoints(arm, q, poses[1:])
    move = rk.plan_waypoints(arm, poses[0], poses[1:])
    assert abs(move.end[5] - move.start[5]) == pytest.approx(6.2)
    assert abs(move.end[5] + move.start[5]) / 2 <= np.pi


def room(arm, move):
    q = move.knots()[1]
    jacobians = arm.jacobian(q)
    jacobians[:, :3] /= arm.chain.length
    least = np.linalg.svd(jacobians, compute_uv=False).min()
    return min((q - arm.lower).min(), (arm.upper - q).min(), 10 * least)


@pytest.mark.parametrize("name", ["fanuc_crx10ia_l", "kuka_kr6_r900"])
def test_a_free_start_does_as_well_as_the_best_of_all_starts(name):
    arm, compared = real_arm(name), 0
    for q, other in random_configurations(arm, sample_size(10, 100)).reshape(-1, 2, 6):
        start, goal, rooms = arm.fk(q), arm.fk(0.7 * q + 0.3 * other), []
        for candidate in arm.ik_all(start, all_turns=True):
            try:
                rooms.append(room(arm, rk.plan_linear(arm, candidate, goal)))
            except rk.PathError:
                continue
        if rooms:
            move = rk.plan_linear(arm, start, goal)
            assert_follows_line(arm, move, goal)
            assert room(arm, move) >= 0.9 * max(rooms) - 0.01
            compared += 1
    assert compared >= 3


def test_a_seven_joint_arm_moves_along_a_line_without_jumps():
    arm = bundled_arm("panda")
    goal = arm.fk(home(arm))
    goal[1, 3] += 0.3
    move = rk.plan_linear(arm, home(arm), goal, 0.1)
    assert_follows_line(arm, move, goal, 0.1)
    every_millimetre = move.sample(np.arange(0, move.duration, 0.01))[0]
    assert np.abs(np.diff(every_millimetre, axis=0)).max() < 0.01


@pytest.mark.parametrize("smooth", [False, True])
def test_the_redundancy_steers_round_a_joint_limit(smooth):
    free = bundled_arm("panda")
    goal = free.fk(home(free))
    goal[1, 3] += 0.3
    assert rk.plan_linear(free, home(free), goal).end[0] > 0.15
    arm = limited("panda", panda_joint1=(-1.0, 0.05))
    assert_follows_line(
        arm, rk.plan_linear(arm, home(arm), goal, smooth=smooth), goal, 0.25, smooth
    )


def test_a_joint_with_no_room_at_all_is_held_while_the_others_do_the_work():
    arm = limited("panda", panda_joint3=(-1e-6, 1e-6))
    goal = arm.fk(home(arm) + np.array([0.6, 0.3, 0, 0.4, 0.3, 0, 0]))
    assert_follows_line(arm, rk.plan_linear(arm, home(arm), goal), goal, 0.25)


@pytest.mark.parametrize("free_start", [False, True])
def test_a_free_roll_completes_what_the_full_pose_cannot(free_start):
    arm = limited("rx90", joint_6=(-0.1, 0.1))
    goal = arm.fk(bent(q1=0.6, q5=0.6, q6=2.0))
    start = arm.fk(BENT) if free_start else BENT
    assert refusal(arm, start, goal).cause == "joint_limit"
    move = rk.plan_linear(arm, start, goal, task="point_axis")
    axes = assert_playable(arm, move, 0.25)[:, :3, 2]
    normal = np.cross(axes[0], goal[:3, 2])
    assert np.abs(axes @ normal).max() <= 1e-3 * np.linalg.norm(normal)
    np.testing.assert_allclose(arm.fk(move.end)[:3, 2:], goal[:3, 2:], atol=1e-6)


def test_a_weighted_task_frees_one_component_of_the_rotation():
    task = rk.Task(weights=[1, 1, 1, 1, 1, 0])
    goal = RX90.fk(bent(q1=0.6, q5=0.6, q6=1.0))
    move = rk.plan_linear(RX90, BENT, goal, task=task)
    assert max(task.distance(tool_motion(RX90, move)[0][-1], goal)) < 1e-6
