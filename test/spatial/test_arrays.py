from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import robot_kinematics as rk
from robot_kinematics.spatial.transforms import as_pose
from support.robots import bundled_arm

Q = np.array([1.0, -2.0, 0.0, 1.0, 3.0, -1.0])


def unaligned(values):
    return np.frombuffer(b"x" + values.tobytes(), offset=1)


@pytest.mark.parametrize(
    "q",
    [
        list(Q),
        tuple(Q),
        Q.astype(int),
        Q.astype(np.float32),
        Q.astype(">f8"),
        Q.astype(np.longdouble),
        np.repeat(Q, 2)[::2],
        Q[::-1].copy()[::-1],
        unaligned(Q),
        memoryview(Q),
        [Fraction(value) for value in Q],
    ],
)
def test_any_array_like_gives_the_same_pose(q):
    arm = bundled_arm("ur5e")
    np.testing.assert_array_equal(arm.fk(q), arm.fk(Q))


def test_batches_in_any_memory_order_give_the_same_poses():
    arm, batch = bundled_arm("ur5e"), np.outer([0.1, 0.2, 0.3], Q)
    np.testing.assert_array_equal(arm.fk(np.asfortranarray(batch)), arm.fk(batch))
    np.testing.assert_array_equal(arm.fk(np.broadcast_to(Q, (3, 6))), arm.fk([Q, Q, Q]))


@pytest.mark.parametrize(
    ("q", "cause"),
    [
        (Q[:5], r"shape \(6,\) or \(N, 6\), not \(5,\)"),
        ([], "shape"),
        (1.0, "shape"),
        (np.zeros((2, 2, 6)), "shape"),
        (None, "real numbers"),
        ("012345", "real numbers"),
        (Q * 1j, "real numbers"),
        ({"joint": 1}, "real numbers"),
        ([0, 0, 0, 0, 0, None], r"q\[5\] is NaN"),
        ([0, 0, np.nan, 0, 0, 0], r"q\[2\] is NaN"),
        ([Q, [0, -np.inf, 0, 0, 0, 0]], r"q\[1, 1\] is -inf"),
        ([1e300] * 6, "too large"),
        ([10**400] * 6, "real numbers"),
        (np.broadcast_to(0.0, (10**10, 6)), "a batch holds at most"),
        (np.broadcast_to(0.0, (6 * 10**7, 6)), "a batch holds at most"),
    ],
)
def test_bad_joint_values_are_refused_by_name(q, cause):
    for call in (bundled_arm("ur5e").fk, bundled_arm("ur5e").jacobian):
        with pytest.raises(rk.InputError, match=cause):
            call(q)


@pytest.mark.parametrize("digits", [3, 4, 8])
def test_a_rounded_rotation_is_mended(digits):
    for rotation in Rotation.random(50, 0).as_matrix():
        typed = np.eye(4)
        typed[:3, :3] = rotation.round(digits)
        left, _, right = np.linalg.svd(typed[:3, :3])
        np.testing.assert_allclose(as_pose(typed)[:3, :3], left @ right, rtol=0, atol=1e-14)


@pytest.mark.parametrize(
    ("pose", "cause"),
    [
        (np.eye(3), "4x4"),
        (np.zeros((4, 4)), "last row"),
        (rk.pose([1, 2, 3]).T, "transposed"),
        (np.diag([1.1, 1, 1, 1]), "not orthonormal"),
        (np.diag([-1, 1, 1, 1]), "reflection"),
    ],
)
def test_what_is_no_pose_is_refused_by_name(pose, cause):
    with pytest.raises(rk.InputError, match=cause):
        as_pose(pose)
