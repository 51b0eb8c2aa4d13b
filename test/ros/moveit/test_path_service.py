"""compute_cartesian_path over DDS."""

import math

import numpy as np
import pytest

from support.move_group import Codes, MoveGroup, by_name, explains, path_request, window

# isort: split
from moveit_msgs.msg import Constraints, DisplayTrajectory
from moveit_msgs.srv import GetCartesianPath

import robot_kinematics as rk
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.messages import seconds
from support.robots import bundled_arm
from support.ros_commands import trajectory_faults

ARM = bundled_arm("ur5e")
Q = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
START, TOOL = by_name(ARM, Q), ARM.fk(Q)

needs_jazzy = pytest.mark.skipif(
    not hasattr(GetCartesianPath.Request(), "max_cartesian_speed"),
    reason="this distribution's request has no fields on speed",
)


def shifted(x=0.0, y=0.0, z=0.0):
    return rk.pose((x, y, z)) @ TOOL


@pytest.fixture(scope="module")
def served(shared_graph):
    shared_graph.start("service_node", {"description": "ur5e", "moveit_timeout": 30})
    return shared_graph


@pytest.fixture(scope="module")
def moveit(served):
    with MoveGroup(served, ARM) as stand_in:
        served.wait_for(lambda: "available" in str(served.diagnostics("service_node")))
        yield stand_in


@pytest.fixture
def ask(served):
    def call(waypoints, start=START, frame=ARM.base, **fields):
        request = path_request(waypoints, start, frame, **fields)
        return served.call(GetCartesianPath, "service_node/compute_cartesian_path", request)

    return call


def executable(response):
    """The reply's trajectory, after checking that a controller can play it within the limits."""
    assert response.error_code.val == Codes.SUCCESS, response.error_code
    message = response.solution.joint_trajectory
    assert trajectory_faults(ARM, [(0.0, message)], Q, step=0.01) == []
    rows = [(p.positions, p.velocities, p.accelerations) for p in message.points]
    times = [seconds(point.time_from_start) for point in message.points]
    return Trajectory(message.joint_names, times, *np.moveaxis(rows, 1, 0))


def tool_points(move):
    return ARM.fk(move.sample(np.linspace(0, move.duration, 500))[0])[:, :3, 3]


def top_speed(move, arm=ARM):
    q = move.sample(np.linspace(0, move.duration, 500))[0][:, : arm.dof]
    return np.linalg.norm(np.diff(arm.fk(q)[:, :3, 3], axis=0), axis=1).max() * 499 / move.duration


@pytest.mark.parametrize("max_step", [0.001, 0.05])
def test_two_lines_are_followed_in_steps_of_at_most_max_step(ask, max_step):
    response = ask([shifted(z=-0.1), shifted(y=0.1, z=-0.1)], max_step=max_step)
    move = executable(response)
    assert response.fraction == 1.0
    assert ARM.fk(move.end) == pytest.approx(shifted(y=0.1, z=-0.1), abs=1e-6)
    points = ARM.fk(move.knots()[1])[:, :3, 3]
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).max() <= max_step
    x, y, z = (tool_points(move) - TOOL[:3, 3]).T
    assert np.abs(x).max() < 1e-4
    assert np.minimum(np.abs(y), np.abs(z + 0.1)).max() < 5e-4
    assert list(response.start_state.joint_state.position) == list(Q)


def test_waypoints_in_the_links_own_frame_are_each_relative_to_the_last(ask):
    step = rk.pose((0.02, 0, 0.03), rpy=(0, 0, 0.2))
    move = executable(ask([step, step], frame=ARM.tip))
    assert ARM.fk(move.end) == pytest.approx(TOOL @ step @ step, abs=1e-6)


def test_a_partial_path_succeeds_with_its_fraction_counted_in_waypoints(ask):
    response = ask([shifted(z=-0.01), shifted(x=2.0, z=-0.01), TOOL, TOOL])
    reached = ARM.fk(executable(response).end)[0, 3] - TOOL[0, 3]
    assert 0.1 < reached < 0.5
    assert response.fraction == pytest.approx((1 + reached / 2.0) / 4, abs=1e-3)
    assert getattr(response.error_code, "message", "a reason")


def test_no_waypoints_and_a_waypoint_at_the_start(ask):
    empty, still = ask([]), ask([TOOL])
    assert (empty.error_code.val, empty.fraction) == (Codes.SUCCESS, 0.0)
    assert (still.fraction, executable(still).duration) == (1.0, 0.0)


@needs_jazzy
def test_the_scaling_factors_act_apart(ask):
    line = [shifted(y=0.3)]
    full = executable(ask(line))
    assert executable(ask(line, max_velocity_scaling_factor=7.0)).duration == full.duration
    times = np.linspace(0, 1, 2000)
    for field, order, limits in (
        ("max_velocity_scaling_factor", 1, ARM.max_velocity),
        ("max_acceleration_scaling_factor", 2, ARM.max_acceleration),
    ):
        move = executable(ask(line, **{field: 0.1}))
        peak = np.abs(move.sample(times * move.duration)[order] / limits).max()
        assert 0.09 < peak <= 0.1001


@needs_jazzy
@pytest.mark.parametrize("link", ["", "forearm_link"])
def test_the_cartesian_speed_limit_holds_for_its_link(ask, link):
    fields = {"max_cartesian_speed": 0.05, "cartesian_speed_limited_link": link}
    move = executable(ask([shifted(x=0.2)], **fields))
    assert 0.045 < top_speed(move, rk.load_arm("ur5e", ARM.base, link or ARM.tip)) <= 0.05005


@pytest.mark.parametrize("field", [{"jump_threshold": 1.5}, {"revolute_jump_threshold": 0.06}])
def test_a_jump_threshold_cuts_the_path_where_the_elbow_whips_straight(ask, field):
    line = [shifted(x=0.5)]
    free, cut = ask(line), ask(line, **field)
    assert 0.1 < cut.fraction < free.fraction - 0.01
    reached = ARM.fk(executable(cut).end)[0, 3] - TOOL[0, 3]
    assert reached == pytest.approx(0.5 * cut.fraction, abs=1e-5)


def test_a_joint_constraint_cuts_the_path(ask):
    constraints = Constraints(joint_constraints=[window(ARM.joint_names[0], Q[0], 0.2)])
    response = ask([shifted(y=0.3)], path_constraints=constraints)
    assert 0.17 < executable(response).end[0] - Q[0] <= 0.2
    assert explains(response, ARM.joint_names[0])


def test_the_path_stops_short_of_a_collision(ask, moveit):
    moveit.collides = lambda q: ARM.fk(q)[2, 3] < TOOL[2, 3] - 0.1
    response = ask([shifted(y=0.05), shifted(y=0.05, z=-0.2)], avoid_collisions=True)
    depth = TOOL[2, 3] - tool_points(executable(response))[:, 2].min()
    assert 0.089 < depth <= 0.1
    assert response.fraction == pytest.approx((1 + depth / 0.2) / 2, abs=1e-3)
    assert explains(response, "table")


def test_a_path_into_a_collision_at_once_goes_nowhere(ask, moveit):
    moveit.collides = lambda q: True
    response = ask([shifted(z=-0.2)], avoid_collisions=True)
    assert (response.fraction, executable(response).duration) == (0.0, 0.0)


def test_a_long_max_step_does_not_step_over_a_thin_wall(ask, moveit):
    moveit.collides = lambda q: 0.10 < ARM.fk(q)[1, 3] - TOOL[1, 3] < 0.12
    assert ask([shifted(y=0.3)], max_step=1.0, avoid_collisions=True).fraction <= 1 / 3


@pytest.mark.parametrize("value", [math.nan, math.inf, 1e300])
def test_a_waypoint_that_is_no_place_is_refused(served, value):
    request = path_request([TOOL, TOOL], START, ARM.base)
    request.waypoints[1].position.x = value
    response = served.call(GetCartesianPath, "service_node/compute_cartesian_path", request)
    assert response.error_code.val == Codes.INVALID_GOAL_CONSTRAINTS


def test_the_path_is_previewed(served, ask):
    previews = served.record(DisplayTrajectory, "display_planned_path")
    response = served.wait_for(lambda: (reply := ask([shifted(z=0.01)])) and previews and reply)
    assert (previews[0].model_id, previews[0].trajectory) == ("ur5e", [response.solution])
    assert list(previews[0].trajectory_start.joint_state.position) == list(Q)


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"max_step": 0.0}, Codes.FAILURE, "max_step"),
        ({"max_step": math.nan}, Codes.FAILURE, "max_step"),
        ({"max_step": 1e-12}, Codes.FAILURE, "limit"),
        ({"jump_threshold": math.nan}, Codes.FAILURE, "jump_threshold"),
        ({"link_name": "nose"}, Codes.INVALID_LINK_NAME, "nose"),
        ({"frame": "moon"}, Codes.FRAME_TRANSFORM_FAILURE, "moon"),
        ({"start": {}}, Codes.ROBOT_STATE_STALE, "joint states are missing"),
        ({"start": {**START, "elbow_joint": 4.0}}, Codes.START_STATE_INVALID, "elbow_joint"),
    ],
)
def test_what_cannot_be_honoured_gets_its_code_and_no_trajectory(ask, fields, code, words):
    response = ask([shifted(z=0.1)], **fields)
    assert (response.error_code.val, response.fraction) == (code, 0.0)
    assert explains(response, words), response.error_code
    assert not response.solution.joint_trajectory.points
