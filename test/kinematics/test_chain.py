import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import robot_kinematics as rk
from support.chains import random_urdf
from support.oracle import oracle_of
from support.robots import (
    BUNDLED,
    INDEX,
    bundled_arm,
    random_configurations,
    real_arm,
    real_file,
    real_names,
)

kinds = st.text("RCPFrp", max_size=8).map("R".__add__)
seeds = st.integers(0, 10**6)


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def assert_agrees_with_pinocchio(arm, oracle, count):
    configurations = random_configurations(arm, count)
    poses = [oracle.pose(q) for q in configurations]
    jacobians = [oracle.jacobian(q) for q in configurations]
    assert_close([arm.fk(q) for q in configurations], poses)
    assert_close([arm.jacobian(q) for q in configurations], jacobians)
    assert_close(arm.fk(configurations), poses)
    assert_close(arm.jacobian(configurations), jacobians)
    for link, pose in arm.link_poses(configurations[0]).items():
        assert_close(pose, oracle.pose(configurations[0], link))


@pytest.mark.parametrize("name", real_names())
def test_makers_arms_agree_with_pinocchio(name):
    arm = real_arm(name)
    assert arm.joint_names == INDEX[name]["joints"]
    assert_agrees_with_pinocchio(arm, oracle_of(arm, real_file(f"{name}.urdf")), 70)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_arms_agree_with_pinocchio(name):
    arm = bundled_arm(name)
    assert_agrees_with_pinocchio(arm, oracle_of(arm), 40)


@given(kinds, seeds)
def test_random_chains_agree_with_pinocchio(kinds, seed):
    arm = rk.load_arm(random_urdf(kinds, seed), "link0", f"link{len(kinds)}")
    assert_agrees_with_pinocchio(arm, oracle_of(arm), 3)


@given(kinds, seeds)
def test_a_chain_run_backwards_gives_the_inverse_pose(kinds, seed):
    urdf, end = random_urdf(kinds, seed), f"link{len(kinds)}"
    forwards, backwards = rk.load_arm(urdf, "link0", end), rk.load_arm(urdf, end, "link0")
    q = random_configurations(forwards, 1, seed)[0]
    reordered = [q[forwards.joint_names.index(name)] for name in backwards.joint_names]
    assert_close(forwards.fk(q) @ backwards.fk(reordered), np.eye(4))


def test_a_chain_from_one_hand_to_the_other():
    arm = rk.load_arm(real_file("pr2.urdf"), "l_wrist_roll_link", "r_wrist_roll_link")
    oracle = oracle_of(arm)
    assert arm.dof == 14
    for q in random_configurations(arm, 5):
        assert_close(arm.fk(q), oracle.pose(q))


@given(kinds, seeds, st.sampled_from(["base", "tool"]))
def test_the_jacobian_is_the_derivative_of_the_pose(kinds, seed, axes):
    offsets = {
        "tool": rk.pose([0.1, 0, 0.2], rpy=[1, 2, 3]),
        "base_offset": rk.pose([1, 2, 3], rpy=[0.3, 0.2, 0.1]),
    }
    arm = rk.load_arm(random_urdf(kinds, seed), f"link{len(kinds)}", "link0", **offsets)
    q, step = random_configurations(arm, 1, seed)[0], 1e-6 * np.eye(arm.dof)
    ahead, behind = arm.fk(q + step), arm.fk(q - step)
    turns = Rotation.from_matrix(ahead[:, :3, :3] @ behind[:, :3, :3].transpose(0, 2, 1))
    expected = np.hstack([(ahead - behind)[:, :3, 3], turns.as_rotvec()]).T / 2e-6
    if axes == "tool":
        expected = np.kron(np.eye(2), arm.fk(q)[:3, :3].T) @ expected
    assert_close(arm.jacobian(q, axes), expected, 1e-8)


def test_offsets_stand_before_and_after_the_chain():
    mount, tool = rk.pose([1, 2, 3], rpy=[3, 0, 1]), rk.pose([0, 0.1, 0.2], rpy=[0, 1, 0])
    plain, mounted = bundled_arm("ur5e"), rk.load_arm("ur5e", base_offset=mount, tool=tool)
    q = random_configurations(plain, 1)[0]
    assert_close(mounted.fk(q), mount @ plain.fk(q) @ tool)
    assert_close(mounted.link_poses(q)[plain.tip], mount @ plain.fk(q))
    assert_close(rk.load_arm("ur5e", tool=[0, 0, 0.1]).fk(q), plain.fk(q) @ rk.pose([0, 0, 0.1]))


@given(st.floats(-1e14, 1e14) | st.floats(-10, 10))
def test_any_angle_turns_exactly(angle):
    arm = rk.load_arm(
        '<robot name="r"><link name="a"/><link name="b"/><joint name="j" type="continuous">'
        '<parent link="a"/><child link="b"/><axis xyz="0 0 1"/></joint></robot>'
    )
    for pose in (arm.fk([angle]), arm.fk([[angle]])[0]):
        assert_close(pose[:2, 0], [np.cos(angle), np.sin(angle)], 1e-15)


@pytest.mark.parametrize("count", [0, 1, 31, 32, 33, 1000])
@pytest.mark.parametrize("workers", [None, 2, 3])
def test_a_batch_of_any_size_gives_the_single_answers(count, workers):
    arm = bundled_arm("scara")
    configurations = random_configurations(arm, count)
    expected = np.reshape([arm.fk(q) for q in configurations], (count, 4, 4))
    assert_close(arm.fk(configurations, workers=workers), expected, 1e-15)


def test_link_poses_take_a_batch_and_other_joints():
    arm = rk.load_arm(random_urdf("RRRP"), "link0", "link3")
    whole = rk.load_arm(arm.robot, "link0", "link4")
    configurations = random_configurations(arm, 4)
    poses = arm.link_poses(configurations, {"joint4": 0.2})
    assert_close(poses["link4"], whole.fk(np.c_[configurations, np.full(4, 0.2)]))
    with pytest.raises(rk.InputError, match="no joint named 'elbow'"):
        arm.link_poses(configurations, {"elbow": 0.0})


def test_the_longest_chain_works_and_a_longer_one_is_refused():
    arm = rk.load_arm(random_urdf("R" * 64, size=0.05))
    assert_agrees_with_pinocchio(arm, oracle_of(arm), 2)
    with pytest.raises(rk.DescriptionError, match="65 moving joints; the limit is 64"):
        rk.load_arm(random_urdf("R" * 65))
