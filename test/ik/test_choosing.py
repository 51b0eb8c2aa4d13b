"""Limits, turns, order, posture labels and batches."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import robot_kinematics as rk
from support.geometries import dh_arm
from support.robots import bundled_arm, random_configurations, real_arm, real_file, real_names
from support.solutions import assert_sound, contains, round_configurations

Q = np.array([0.3, -1.1, 1.3, -0.6, 0.9, 0.4])


@pytest.mark.parametrize("name", ["rx90", "puma560", "scara"])
def test_limits_drop_exactly_the_postures_with_no_turn_inside(name):
    arm = bundled_arm(name)
    for pose in arm.fk(random_configurations(arm, 30)):
        kept, every = arm.ik_all(pose), arm.ik_all(pose, limits=False)
        assert ((arm.lower <= kept) & (kept <= arm.upper)).all()
        lowest = np.where(arm.chain.periodic, arm.lower + (every - arm.lower) % (2 * np.pi), every)
        fitting = every[((arm.lower <= lowest) & (lowest <= arm.upper)).all(axis=1)]
        assert len(kept) == len(fitting)
        assert all(contains(arm, kept, q) for q in fitting)


def test_each_joint_takes_the_turn_nearest_the_seed():
    arm = bundled_arm("ur5e")
    seed = Q + 2 * np.pi * np.array([-1, 1, 0, 1, -1, -1])
    assert arm.ik_all(arm.fk(Q), seed)[0] == pytest.approx(seed)
    far = Q + 20 * np.pi
    assert np.abs(arm.ik_all(arm.fk(Q), far, limits=False) - far).max() <= np.pi + 1e-9


def test_all_turns():
    arm = bundled_arm("ur5e")
    solutions = arm.ik_all(arm.fk(Q), Q, all_turns=True)
    assert len(np.unique(solutions.round(6), axis=0)) == len(solutions) == 8 * 2**5
    assert ((arm.lower <= solutions) & (solutions <= arm.upper)).all()
    assert np.abs(arm.fk(solutions) - arm.fk(Q)).max() < 1e-9
    assert (np.diff(np.abs(solutions - Q).max(axis=1)) >= 0).all()


def test_too_many_turns_are_refused():
    arm = dh_arm([("R", 0, 0, 0), ("R", 90, 0.3, 0)], limits={0: (-1e4, 1e4), 1: (-1e4, 1e4)})
    with pytest.raises(rk.InputError, match="all_turns would give"):
        arm.ik_all(arm.fk([0.1, 0.2]), all_turns=True)


@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_orders(name):
    arm = bundled_arm(name)
    q, seed = random_configurations(arm, 2)
    merits = {
        "nearest": lambda rows: -np.abs(rows - seed).max(axis=1),
        "margin": lambda rows: (
            0.5 - np.abs((rows - arm.chain.middle) / (arm.upper - arm.lower)).max(axis=1)
        ),
        "manipulability": lambda rows: np.linalg.det(
            arm.jacobian(rows) @ arm.jacobian(rows).swapaxes(1, 2)
        ),
    }
    for order, merit in merits.items():
        values = merit(arm.ik_all(arm.fk(q), seed, order=order))
        assert (np.diff(values) < 1e-9).all()
        assert values[0] > values[-1]


@pytest.mark.parametrize(
    "name",
    real_names(
        lambda entry: (
            entry["kind"] in ("spherical_wrist", "three_parallel", "under_6dof")
            and entry["file"] != "dobot_magician.urdf"
        )
    ),
)
def test_a_posture_picks_one_solution(name):
    arm = real_arm(name)
    for q in random_configurations(arm, 8):
        (solution,) = arm.ik_all(arm.fk(q), limits=False, posture=arm.posture(q))
        assert contains(arm, [solution], q)


@pytest.mark.parametrize("name", ["ur5e", "rx90", "puma560"])
def test_up_means_that_the_elbow_is_higher(name):
    arm = bundled_arm(name)
    shoulder_height = arm.chain.kernel.joint_frames(np.zeros(6))[1, 2, 3]
    pose = rk.pose((0.5, 0.1, shoulder_height), rpy=(np.pi, 0, 0))
    up, down = (arm.ik_all(pose, limits=False, posture=word) for word in ("up", "down"))
    heights = [[arm.chain.kernel.joint_frames(q)[2, 2, 3] for q in rows] for rows in (up, down)]
    assert len(up) == len(down) == 4
    assert min(heights[0]) > shoulder_height > max(heights[1])


def test_labels_in_words():
    assert bundled_arm("ur5e").posture(Q) == "front up noflip"
    assert bundled_arm("ur5e").posture(Q * [1, 1, 1, 1, -1, 1]) == "front up flip"
    assert bundled_arm("ur5e").posture(Q * [1, 1, 1, 1, 0, 1]) == "front up"
    assert bundled_arm("scara").posture([0, 1, 0, 0]) == "right"
    assert real_arm("ur5e_calibrated").posture(Q) == "front up noflip"
    assert real_arm("fanuc_crx10ia_l").posture(Q) == ""


def test_a_batch_matches_single_calls_whatever_the_options():
    arm = bundled_arm("ur5e")
    seeds = random_configurations(arm, 5)
    poses = arm.fk(seeds)
    for options in ({}, {"task": "position"}, {"order": "margin", "posture": "up"}):
        for batch_seed, each in ((seeds, seeds), (Q, [Q] * 5), (None, [None] * 5)):
            batch = arm.ik_all(poses, batch_seed, **options)
            for pose, seed, found in zip(poses, each, batch, strict=True):
                assert np.array_equal(found, arm.ik_all(pose, seed, **options))
        assert arm.ik_all(np.empty((0, 4, 4)), **options) == []


@pytest.mark.parametrize("name", ["ur5e", "xarm6", "iiwa14"])
def test_threads_and_pickles_give_the_same_answers(name):
    arm = real_arm(name)
    poses = arm.fk(random_configurations(arm, 24))
    expected = arm.ik_all(poses)
    arm.ik(poses[0]), arm.posture(arm.chain.middle)
    for copy in (pickle.loads(pickle.dumps(arm)), rk.Arm(arm.chain)):
        with ThreadPoolExecutor(4) as pool:
            assert all(map(np.array_equal, pool.map(copy.ik_all, poses), expected))


def test_a_pose_typed_with_four_digits():
    arm = bundled_arm("ur5e")
    solutions = arm.ik_all(arm.fk(Q).round(4).tolist(), Q.tolist())
    assert len(solutions) == 8
    assert_sound(arm, arm.fk(solutions[0]), solutions)


@pytest.mark.parametrize("name", ["ur5e", "panda"])
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"pose": np.eye(3)}, "4x4"),
        ({"pose": np.zeros((2, 3, 4))}, "4x4|4, 4"),
        ({"pose": np.full((4, 4), np.nan)}, "NaN"),
        ({"pose": [np.eye(4), 2 * np.eye(4)]}, "index 1"),
        ({"pose": None}, "pose"),
        ({"seed": [0, 0]}, "seed"),
        ({"seed": np.zeros((3, 6))}, "seed"),
        ({"task": "postion"}, "unknown task"),
        ({"limits": np.ones(6)}, "limits must be True or False"),
        ({"order": "best"}, "unknown order"),
        ({"posture": "sideways"}, "unknown posture"),
        ({"posture": 3}, "unknown posture"),
        ({"locked": {"elbow": 0}}, "no joint 'elbow'"),
        ({"locked": [1]}, "must map"),
        ({"elbow_angle": np.nan}, "elbow_angle"),
    ],
)
def test_bad_input_names_its_cause(name, arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        bundled_arm(name).ik_all(**{"pose": np.eye(4), **arguments})


def test_contradictory_requests():
    arm = bundled_arm("rx90")
    with pytest.raises(rk.InputError, match="both"):
        arm.ik_all(np.eye(4), posture="up down")
    with pytest.raises(rk.InputError, match="locked joint 'joint_2' must be at most"):
        arm.ik_all(np.eye(4), locked={"joint_2": 9})
    with pytest.raises(rk.InputError, match="too large"):
        arm.ik_all(np.eye(4), np.full(6, 1e12), limits=False)


def test_a_stanford_arm_has_a_shoulder_and_a_wrist():
    wrist = [("R", 0, 0, 0), ("R", -90, 0, 0), ("R", 90, 0, 0.1)]
    rows = [("R", 0, 0, 0.4), ("R", -90, 0, 0.15), ("P", 90, 0, 0), *wrist]
    arm = dh_arm(rows, limits={2: (0.2, 1.0)})
    labels = [arm.posture(q) for q in arm.ik_all(arm.fk([0.3, 1.1, 0.5, 0.2, 0.7, 0.1]))]
    assert sorted(labels) == ["back flip", "back noflip", "front flip", "front noflip"]


def test_a_named_posture_comes_from_the_srdf():
    files = {"srdf": real_file("panda.srdf"), "group": "panda_arm"}
    arm = rk.load_arm(real_file("panda.urdf"), **files)
    assert arm.named_posture("ready") == pytest.approx([0, -0.785, 0, -2.356, 0, 1.571, 0.785])


@pytest.mark.parametrize("name", real_names())
def test_a_stack_gets_the_labels_of_its_rows(name):
    arm = real_arm(name)
    rows = np.vstack([random_configurations(arm, 20), round_configurations(arm, 20)])
    assert arm.posture(rows) == [arm.posture(q) for q in rows]
    assert arm.posture(rows[:0]) == []
