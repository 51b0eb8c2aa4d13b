"""motion_node with a stand-in for move_group, and what it shows in RViz."""

import math

import numpy as np
import pytest

from support.move_group import Codes, MoveGroup

# isort: split
from moveit_msgs.msg import DisplayTrajectory
from visualization_msgs.msg import Marker

import robot_kinematics as rk
from robot_kinematics.ros.messages import pose_from_message, xyz
from support.robots import bundled_arm
from support.ros_motion import Cell
from support.rviz import HandleDisplay, MarkerDisplay

ARM = bundled_arm("ur5e")
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
NUDGE = np.array([0.1, -0.03, 0.05, 0.02, -0.04, 0.03])
SRDF = (
    '<robot name="ur5e"><group name="manipulator">'
    '<chain base_link="base_link" tip_link="tool0"/></group></robot>'
)
ROBOT = {"description": "ur5e", "robot_description_semantic": SRDF}
PLAIN = {"planner": "own", "check_collisions": False, "plan_only": False, "moveit_group": ""}


@pytest.fixture(scope="module")
def running(shared_graph):
    return Cell(shared_graph, ARM, ROBOT, sim={"initial_positions": HOME}).wait_until_ready()


@pytest.fixture
def cell(running):
    running.configure(**PLAIN, moveit_timeout=30.0)
    running.settled()
    running.forget()
    yield running
    running.settled()
    assert running.faults() == []


@pytest.fixture(scope="module")
def _moveit(running):
    with MoveGroup(running.graph, ARM) as stand_in:
        running.configure(planner="moveit", check_collisions=True, plan_only=True)
        running.graph.wait_for(
            lambda: running.outcome(running.joints(HOME)).startswith("planned"), "its discovery"
        )
        yield stand_in


@pytest.fixture
def moveit(_moveit):
    _moveit.forget()
    return _moveit


def refusal(cell, request):
    text = cell.outcome(request)
    assert text.startswith("rejected")
    assert np.array_equal(cell.settled(), cell.start)
    assert cell.sent == []
    return text


def test_an_absent_moveit_gives_a_status_and_no_motion(graph):
    alone = Cell(graph, ARM, ROBOT, motion={"moveit_timeout": 0.3}).wait_until_ready()
    for use in {"planner": "moveit"}, {"check_collisions": True}:
        alone.configure(**{**PLAIN, **use})
        assert "not available" in refusal(alone, alone.joints(alone.start + NUDGE))


def test_moveits_plan_for_the_chosen_goal_is_previewed_and_executed(cell, moveit):
    previews = cell.graph.record(DisplayTrajectory, "display_planned_path")
    cell.graph.spin_for(0.3)
    cell.configure(planner="moveit")
    moveit.via = [cell.start - NUDGE]
    assert cell.outcome(cell.pose(ARM.fk(cell.start + NUDGE))).startswith("succeeded")
    assert cell.settled() == pytest.approx(cell.start + NUDGE, abs=1e-5)
    lowest = min(cell.measured.ordered(each, "position")[0] for each in cell.measured.messages)
    assert lowest == pytest.approx(moveit.via[0][0], abs=2e-3)
    (asked,) = moveit.plans
    assert (asked.group_name, asked.allowed_planning_time) == ("manipulator", 24.0)
    (preview,) = cell.graph.wait_for(lambda: previews)
    assert preview.model_id == "ur5e"
    start = cell.measured.ordered(preview.trajectory_start.joint_state, "position")
    assert start == pytest.approx(cell.start)
    end = preview.trajectory[0].joint_trajectory.points[-1]
    assert list(end.positions) == pytest.approx(cell.start + NUDGE, abs=1e-5)


def test_a_failed_or_unsafe_plan_moves_nothing(cell, moveit):
    cell.configure(planner="moveit", moveit_group="legs")
    assert "INVALID_GROUP_NAME" in refusal(cell, cell.joints(cell.start + NUDGE))
    cell.configure(moveit_group="")
    moveit.plan_code = Codes.GOAL_IN_COLLISION
    assert "GOAL_IN_COLLISION" in refusal(cell, cell.joints(cell.start + NUDGE))
    moveit.plan_code = Codes.SUCCESS
    moveit.spoil = lambda plan: plan.points[2].positions.__setitem__(0, math.nan)
    assert "not finite" in refusal(cell, cell.joints(cell.start + NUDGE))


@pytest.mark.parametrize("use", [{"planner": "moveit"}, {"check_collisions": True}])
def test_a_slow_moveit_gives_a_status_and_its_late_reply_no_motion(cell, moveit, use):
    cell.configure(**{**use, "moveit_timeout": 0.5})
    moveit.stalled = True
    request = cell.joints(cell.start + NUDGE)
    assert "timed out" in cell.outcome(request)
    moveit.resume()
    cell.graph.spin_for(0.3)
    refusal(cell, request)


def test_a_stop_while_moveit_plans_drops_the_plan(cell, moveit):
    cell.configure(planner="moveit")
    moveit.stalled = True
    request = cell.joints(cell.start + NUDGE)
    cell.graph.wait_for(lambda: moveit.plans)
    cell.stop()
    assert cell.outcome(request).startswith("stopped")
    moveit.resume()
    cell.graph.spin_for(0.3)
    assert cell.sent == []


def test_a_new_target_during_a_move_is_planned_from_where_the_arm_stops(cell, moveit):
    cell.configure(planner="moveit")
    first = cell.joints(cell.start + 10 * NUDGE)
    cell.measured.wait_until_moving()
    assert cell.outcome(cell.joints(cell.start)).startswith("succeeded")
    assert cell.outcome(first).startswith("preempted")
    assert cell.settled() == pytest.approx(cell.start)


def test_a_free_path_is_checked_at_every_step_and_executed(cell, moveit):
    cell.configure(check_collisions=True)
    assert cell.outcome(cell.joints(cell.start - 2 * NUDGE)).startswith("succeeded")
    goal, *path = moveit.checked
    assert np.array([path[0], path[-1]]) == pytest.approx(np.array([cell.start, goal]))
    assert np.abs(np.diff(path, axis=0)).max() <= 0.0201


def test_a_path_through_an_obstacle_is_refused_though_its_ends_are_free(cell, moveit):
    cell.configure(check_collisions=True)
    tool = ARM.fk(cell.start)
    moveit.collides = lambda q: 0.05 < tool[2, 3] - ARM.fk(q)[2, 3] < 0.08
    for send in cell.pose, cell.line:
        text = refusal(cell, send(rk.pose((0, 0, -0.15)) @ tool))
        assert "'arm' collides with 'table'" in text


def test_the_goal_is_the_first_free_solution(cell, moveit):
    cell.configure(check_collisions=True, planner="moveit", plan_only=True)
    pose = ARM.fk(cell.start + NUDGE)
    solutions = ARM.ik_all(pose, cell.start)
    moveit.collides = lambda q: np.abs(q - solutions[2]).max() > 1e-6
    assert cell.outcome(cell.pose(pose)).startswith("planned")
    joints = moveit.plans[0].goal_constraints[0].joint_constraints
    assert [joint.position for joint in joints] == pytest.approx(solutions[2])
    moveit.collides = lambda q: True
    assert f"none of {len(solutions)} solutions" in refusal(cell, cell.pose(pose))


def test_dropping_the_handle_moves_the_arm_and_shows_target_solutions_and_path(cell):
    graph, goal = cell.graph, ARM.fk(cell.start + NUDGE)
    graph.start("marker_node", {**ROBOT, "joint_state_timeout": 5.0})
    shown, handle = MarkerDisplay(graph, "motion_node/markers"), HandleDisplay(graph)
    graph.wait_until_healthy("marker_node")
    handle.drag_to(goal)
    cell.measured.wait_until_at(cell.start + NUDGE, 1e-5)
    graph.wait_for(lambda: np.allclose(handle.pose, goal, atol=1e-3), "the handle to follow")
    graph.wait_for(
        lambda: shown["path"] and np.allclose(xyz(shown["path"][0].points[-1]), goal[:3, 3])
    )
    assert xyz(shown["path"][0].points[0]) == pytest.approx(ARM.fk(cell.start)[:3, 3])
    assert pose_from_message(shown["target"][0].pose) == pytest.approx(goal)
    ghosts = [marker for marker in shown["solutions"] if marker.type == Marker.LINE_STRIP]
    assert len(ghosts) == len(ARM.ik_all(goal))
