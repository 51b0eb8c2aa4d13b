"""compute_ik and compute_fk over DDS, on a robot with several groups."""

import math
import time

import numpy as np
import pytest

from support.move_group import (
    Codes,
    MoveGroup,
    by_name,
    explains,
    fk_request,
    ik_request,
    solution,
    window,
)

# isort: split
from geometry_msgs.msg import Transform
from moveit_msgs.msg import AttachedCollisionObject, Constraints, OrientationConstraint
from moveit_msgs.srv import GetPositionFK, GetPositionIK

import robot_kinematics as rk
from robot_kinematics.ros.messages import pose_from_message
from support import cell
from support.robots import random_configurations
from support.ros import joint_state, pose_stamped

LEFT = rk.load_arm(cell.URDF, srdf=cell.SRDF, group="left")
RIGHT = rk.load_arm(cell.URDF, srdf=cell.SRDF, group="right")
Q = np.array([0.4, -1.1, 1.3, -0.9, 1.2, 0.5])
Q_RIGHT = np.array([0.2, -0.4, 0.3, -2.0, 0.1, 1.8, 0.6])
POSE, BASE, SEED = LEFT.fk(Q), LEFT.base, by_name(LEFT, Q + 0.1)
MEASURED = {"rail": 0.25, **by_name(LEFT, Q - 0.1)}


def in_floor(link, positions):
    tree = LEFT.chain.tree
    return tree.poses(positions)[tree.link_index[link]]


@pytest.fixture(scope="module")
def served(shared_graph):
    shared_graph.start("service_node", {**cell.PARAMETERS, "joint_state_timeout": 3600})
    with shared_graph.stream(
        "joint_states", lambda: joint_state(MEASURED, list(MEASURED.values())), 20
    ):
        shared_graph.wait_until_healthy("service_node")
    return shared_graph


@pytest.fixture
def ik(served):
    return lambda request: served.call(GetPositionIK, "service_node/compute_ik", request)


@pytest.fixture
def fk(served):
    return lambda request: served.call(GetPositionFK, "service_node/compute_fk", request)


@pytest.fixture(scope="module")
def _moveit(served):
    with MoveGroup(served, LEFT) as stand_in:
        served.wait_for(
            lambda: "available" in str(served.diagnostics("service_node")), "the checker"
        )
        yield stand_in


@pytest.fixture
def moveit(_moveit):
    _moveit.forget()
    return _moveit


@pytest.mark.parametrize(("group", "arm"), [("left", LEFT), ("", LEFT), ("right", RIGHT)])
def test_each_group_reaches_random_poses(ik, group, arm):
    for q in random_configurations(arm, 20):
        found = solution(arm, ik(ik_request(arm.fk(q), {}, arm.base, group_name=group)))
        assert np.abs(arm.fk(found) - arm.fk(q)).max() < 2e-6
        assert ((arm.lower <= found) & (found <= arm.upper)).all()


def test_the_solution_holds_every_joint_of_the_robot(ik):
    joints = ik(ik_request(POSE, SEED, BASE, group_name="left")).solution.joint_state
    positions = dict(zip(joints.name, joints.position, strict=True))
    assert set(positions) == {name for name, joint in LEFT.robot.joints.items() if joint.moves}
    assert positions["rail"] == 0.25, "measured"
    assert positions["grip"] == pytest.approx(0.03), "mid-range, as zero is outside its limits"
    assert positions["grip_twin"] == pytest.approx(-0.02), "mimic"
    assert joints.header.frame_id == "floor"


def test_a_partial_reordered_seed_overlays_the_measured_state(ik):
    turned = Q + np.array([0, 0, 0, 0, 0, -math.tau])
    seed = {LEFT.joint_names[5]: turned[5], LEFT.joint_names[1]: Q[1]}
    assert solution(LEFT, ik(ik_request(POSE, seed, BASE))) == pytest.approx(turned, abs=1e-5)
    assert solution(LEFT, ik(ik_request(POSE, {}, BASE))) == pytest.approx(Q, abs=1e-5)


def test_the_empty_frame_is_the_root_and_the_seed_places_the_rail(ik):
    pose = in_floor("tcp", {"rail": -0.5, **by_name(LEFT, Q)})
    request = ik_request(pose, {**SEED, "rail": -0.5}, ik_link_name="tcp")
    assert solution(LEFT, ik(request)) == pytest.approx(Q, abs=1e-5)


def test_a_moving_frame_is_where_tf_has_it_whatever_the_seed(ik):
    step = rk.pose((0, 0, 0.05))
    found = solution(LEFT, ik(ik_request(step, SEED, "left_tool0")))
    assert LEFT.fk(found) == pytest.approx(LEFT.fk(Q - 0.1) @ step, abs=2e-6)


def test_two_links_of_one_group_are_solved_together(ik):
    request = ik_request(np.eye(4), SEED, group_name="both", ik_link_names=[LEFT.tip, RIGHT.tip])
    poses = [pose_stamped(POSE, BASE), pose_stamped(RIGHT.fk(Q_RIGHT), RIGHT.base)]
    request.ik_request.pose_stamped_vector = poses
    response = ik(request)
    assert solution(LEFT, response) == pytest.approx(Q, abs=1e-5)
    assert RIGHT.fk(solution(RIGHT, response)) == pytest.approx(RIGHT.fk(Q_RIGHT), abs=2e-6)


def test_joint_constraints_select_each_posture_and_turn(ik):
    for q in LEFT.ik_all(POSE, Q, all_turns=True)[::23]:
        windows = [window(*pair, 0.01) for pair in by_name(LEFT, q).items()]
        request = ik_request(POSE, SEED, BASE, constraints=Constraints(joint_constraints=windows))
        assert solution(LEFT, ik(request)) == pytest.approx(q, abs=1e-5)


@pytest.mark.parametrize("tolerance", [0.0, 1e-3])
def test_a_narrow_constraint_is_met_by_a_redundant_arm(ik, tolerance):
    constraints = Constraints(joint_constraints=[window(RIGHT.joint_names[2], 0.777, tolerance)])
    pose, seed = RIGHT.fk(Q_RIGHT), by_name(RIGHT, Q_RIGHT)
    request = ik_request(pose, seed, RIGHT.base, group_name="right", constraints=constraints)
    found = solution(RIGHT, ik(request))
    assert abs(found[2] - 0.777) <= tolerance + 1e-12
    assert RIGHT.fk(found) == pytest.approx(pose, abs=2e-6)


def constrained(*windows):
    return {"constraints": Constraints(joint_constraints=list(windows))}


ON_A_LINK = Constraints(orientation_constraints=[OrientationConstraint(link_name="tcp")])
TWO_POSES = [pose_stamped(POSE, BASE)] * 2


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"group_name": "lefft"}, Codes.INVALID_GROUP_NAME, "did you mean 'left'"),
        ({"group_name": "both"}, Codes.INVALID_LINK_NAME, "must name a link"),
        ({"ik_link_name": "nose"}, Codes.INVALID_LINK_NAME, "nose"),
        ({"ik_link_name": "finger"}, Codes.INVALID_LINK_NAME, "grip"),
        ({"ik_link_name": "carriage"}, Codes.INVALID_LINK_NAME, "carriage"),
        ({"pose_stamped_vector": TWO_POSES}, Codes.INVALID_LINK_NAME, "2 poses for 0 links"),
        (
            {"pose_stamped_vector": TWO_POSES, "ik_link_names": ["tcp", "left_tool0"]},
            Codes.INVALID_LINK_NAME,
            "share a joint",
        ),
        ({"frame": "moon"}, Codes.FRAME_TRANSFORM_FAILURE, "moon"),
        ({"pose": rk.pose((3, 0, 0))}, Codes.NO_IK_SOLUTION, "out of reach"),
        ({"seed": {"knee": 0.0}}, Codes.INVALID_ROBOT_STATE, "knee"),
        ({"seed": {"rail": math.nan}}, Codes.INVALID_ROBOT_STATE, "nan"),
        ({"seed": {"rail": 1e300}}, Codes.INVALID_ROBOT_STATE, "rail"),
        (constrained(window(LEFT.joint_names[2], 0, 0.1)), Codes.NO_IK_SOLUTION, "constraints"),
        (constrained(window(LEFT.joint_names[2], 9, 0.1)), Codes.NO_IK_SOLUTION, "no position"),
        (constrained(window("rail", 0, 0.1)), Codes.NO_IK_SOLUTION, "rail"),
        (constrained(window("knee", 0, 0.1)), Codes.INVALID_GOAL_CONSTRAINTS, "knee"),
        (constrained(window("rail", 0, -1.0)), Codes.INVALID_GOAL_CONSTRAINTS, "tolerance"),
    ],
)
def test_what_cannot_be_honoured_gets_its_code_and_no_solution(ik, fields, code, words):
    response = ik(ik_request(**{"pose": POSE, "seed": SEED, "frame": BASE, **fields}))
    assert response.error_code.val == code
    assert explains(response, words), response.error_code
    assert not response.solution.joint_state.name


def test_malformed_requests_get_their_codes(ik):
    short, moved, zero, far = (ik_request(POSE, SEED, BASE) for _ in range(4))
    short.ik_request.robot_state.joint_state.position.pop()
    moved.ik_request.robot_state.multi_dof_joint_state.transforms = [Transform()]
    assert ik(moved).error_code.val == Codes.SUCCESS, "a virtual joint at its origin"
    moved.ik_request.robot_state.multi_dof_joint_state.transforms[0].translation.x = 1.0
    turn = zero.ik_request.pose_stamped.pose.orientation
    turn.x = turn.y = turn.z = turn.w = 0.0
    far.ik_request.pose_stamped.pose.position.x = math.inf
    codes = [ik(request).error_code.val for request in (short, moved, zero, far)]
    assert codes == [Codes.INVALID_ROBOT_STATE] * 2 + [Codes.INVALID_GOAL_CONSTRAINTS] * 2


@pytest.mark.parametrize("timeout", [-1.0, 1e-9, 0.005, 3600.0])
def test_any_timeout_solves_the_easy_and_gives_up_on_the_impossible(ik, timeout):
    seed, frame = by_name(RIGHT, Q_RIGHT), RIGHT.base
    for pose, code in (RIGHT.fk(Q_RIGHT), Codes.SUCCESS), (rk.pose((3, 0, 0)), -31):
        assert ik(ik_request(pose, seed, frame, timeout, group_name="right")).error_code.val == code


def test_fk_gives_each_link_in_the_model_frame(fk):
    links, state = ["thumb", "right_panda_link4", "floor"], {"grip": 0.04, **by_name(LEFT, Q)}
    response = fk(fk_request(links, state))
    assert (response.error_code.val, response.fk_link_names) == (Codes.SUCCESS, links)
    positions = {"rail": 0.25, RIGHT.joint_names[3]: RIGHT.chain.middle[3], **state}
    for link, found in zip(links, response.pose_stamped, strict=True):
        assert found.header.frame_id == "floor"
        assert pose_from_message(found.pose) == pytest.approx(in_floor(link, positions), abs=1e-12)


def test_fk_in_another_frame(fk):
    (found,) = fk(fk_request([LEFT.tip], by_name(LEFT, Q), BASE)).pose_stamped
    assert found.header.frame_id == BASE
    assert pose_from_message(found.pose) == pytest.approx(POSE, abs=1e-12)


def test_fk_refusals(fk):
    assert fk(fk_request([], {})).error_code.val == Codes.INVALID_LINK_NAME
    assert fk(fk_request(["tcp"], {}, "moon")).error_code.val == Codes.FRAME_TRANSFORM_FAILURE
    assert fk(fk_request(["tcp"], {"knee": 1.0})).error_code.val == Codes.INVALID_ROBOT_STATE
    partly = fk(fk_request(["nose", "tcp"], {}))
    assert (partly.error_code.val, partly.fk_link_names) == (Codes.INVALID_LINK_NAME, ["tcp"])


def test_solutions_are_checked_in_order_until_one_is_free(ik, moveit):
    ordered = LEFT.ik_all(POSE, Q + 0.1)
    moveit.collides = lambda q: np.abs(q - ordered[3]).max() > 1e-4
    request = ik_request(POSE, SEED, BASE, group_name="left", avoid_collisions=True)
    request.ik_request.robot_state.attached_collision_objects = [
        AttachedCollisionObject(link_name="tcp")
    ]
    assert solution(LEFT, ik(request)) == pytest.approx(ordered[3], abs=1e-5)
    assert np.array(moveit.checked) == pytest.approx(ordered[:4], abs=1e-5)
    assert moveit.checks[0].group_name == "left"
    assert moveit.checks[0].robot_state.attached_collision_objects[0].link_name == "tcp"


def test_when_every_solution_collides_there_is_none(ik, moveit):
    moveit.collides = lambda q: True
    response = ik(ik_request(POSE, SEED, BASE, avoid_collisions=True))
    assert response.error_code.val == Codes.NO_IK_SOLUTION
    assert explains(response, "'arm' collides with 'table'")
    assert len(moveit.checked) == len(LEFT.ik_all(POSE))


def test_nothing_is_checked_unless_asked(ik, moveit):
    moveit.collides = lambda q: True
    assert solution(LEFT, ik(ik_request(POSE, SEED, BASE))) == pytest.approx(Q, abs=1e-5)
    assert moveit.checks == []


def test_moveit_judges_constraints_on_links_apart_from_collisions(ik, moveit):
    moveit.collides, moveit.meets = lambda q: True, lambda q: q[2] < 0
    assert solution(LEFT, ik(ik_request(POSE, SEED, BASE, constraints=ON_A_LINK)))[2] < 0


def test_a_stalled_checker_times_out_and_holds_up_nobody(served, ik, fk, moveit):
    moveit.stalled = True
    client = served.node.create_client(GetPositionIK, "service_node/compute_ik")
    served.wait_for(client.service_is_ready)
    began = time.monotonic()
    waiting = client.call_async(ik_request(POSE, SEED, BASE, 2.0, avoid_collisions=True))
    served.wait_for(lambda: moveit.checks)
    assert fk(fk_request(["tcp"], {})).error_code.val == Codes.SUCCESS
    assert not waiting.done()
    served.wait_for(waiting.done)
    assert waiting.result().error_code.val == Codes.TIMED_OUT
    assert time.monotonic() - began >= 2.0
    moveit.resume()
    assert ik(ik_request(POSE, SEED, BASE, avoid_collisions=True)).error_code.val == Codes.SUCCESS
