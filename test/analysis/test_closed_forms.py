"""The compiled models against the textbooks' formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from robot_kinematics.analysis import manipulability
from support.textbook_arms import A2, D2, D3, D4, D6, RL4, puma560, rx90, rx90_determinant

six_angles = st.lists(st.floats(-np.pi, np.pi), min_size=6, max_size=6).map(np.array)


def trigonometry(q):
    return np.cos(q), np.sin(q), np.cos(q[1] + q[2]), np.sin(q[1] + q[2])


@given(six_angles)
def test_rx90_transform(q):
    """Khalil and Dombre, example 3.3."""
    (c1, c2, _, c4, c5, c6), (s1, s2, _, s4, s5, s6), c23, s23 = trigonometry(q)
    # Each column as its parts along the arm's plane, across it and upward.
    s = c23 * (c4 * c5 * c6 - s4 * s6) - s23 * s5 * c6, s4 * c5 * c6 + c4 * s6
    n = -c23 * (c4 * c5 * s6 + s4 * c6) + s23 * s5 * s6, -s4 * c5 * s6 + c4 * c6
    a = -(c23 * c4 * s5 + s23 * c5), -s4 * s5
    p = -(s23 * RL4 - c2 * D3), 0
    expected = [
        [c1 * along - s1 * across for along, across in (s, n, a, p)],
        [s1 * along + c1 * across for along, across in (s, n, a, p)],
        [
            s23 * (c4 * c5 * c6 - s4 * s6) + c23 * s5 * c6,
            -s23 * (c4 * c5 * s6 + s4 * c6) - c23 * s5 * s6,
            -s23 * c4 * s5 + c23 * c5,
            c23 * RL4 + s2 * D3,
        ],
    ]
    assert_allclose(rx90().fk(q)[:3], expected, rtol=0, atol=1e-12)


@given(six_angles)
def test_rx90_jacobian_in_the_third_frame(q):
    """Khalil and Dombre, example 5.3."""
    (c1, c2, c3, c4, c5, _), (s1, _, s3, s4, s5, _), c23, s23 = trigonometry(q)
    third = np.array([[c1 * c23, -c1 * s23, s1], [s1 * c23, -s1 * s23, -c1], [s23, c23, 0]])
    expected = [
        [0, -RL4 + s3 * D3, -RL4, 0, 0, 0],
        [0, c3 * D3, 0, 0, 0, 0],
        [s23 * RL4 - c2 * D3, 0, 0, 0, 0, 0],
        [s23, 0, 0, 0, s4, -s5 * c4],
        [c23, 0, 0, 1, 0, c5],
        [0, 1, 1, 0, c4, s5 * s4],
    ]
    assert_allclose(np.kron(np.eye(2), third.T) @ rx90().jacobian(q), expected, rtol=0, atol=1e-12)


@given(six_angles)
def test_rx90_determinant(q):
    """Khalil and Dombre, example 5.4."""
    assert np.linalg.det(rx90().jacobian(q)) == pytest.approx(rx90_determinant(q), abs=1e-12)
    assert manipulability(rx90(), q) == pytest.approx(abs(rx90_determinant(q)), abs=1e-12)


def puma560_transform(q):
    """Duysinx and Géradin, equation 5.4.9."""
    (c1, c2, _, c4, c5, c6), (s1, s2, _, s4, s5, s6), c23, s23 = trigonometry(q)
    n = c23 * (c4 * c5 * c6 - s4 * s6) - s23 * s5 * c6, s4 * c5 * c6 + c4 * s6
    o = -c23 * (c4 * c5 * s6 + s4 * c6) + s23 * s5 * s6, -s4 * c5 * s6 + c4 * c6
    a = c23 * c4 * s5 + s23 * c5, s4 * s5
    r = c23 * c4 * s5 * D6 + s23 * (D4 + c5 * D6) + A2 * c2, s4 * s5 * D6 + D2
    return np.array(
        [
            [c1 * along - s1 * across for along, across in (n, o, a, r)],
            [s1 * along + c1 * across for along, across in (n, o, a, r)],
            [
                -s23 * (c4 * c5 * c6 - s4 * s6) - c23 * s5 * c6,
                s23 * (c4 * c5 * s6 + s4 * c6) + c23 * s5 * s6,
                -s23 * c4 * s5 + c23 * c5,
                (-s23 * c4 * s5 + c23 * c5) * D6 + c23 * D4 - A2 * s2,
            ],
        ]
    )


@given(six_angles)
def test_puma560_transform(q):
    assert_allclose(puma560().fk(q)[:3], puma560_transform(q), rtol=0, atol=1e-12)


@given(six_angles)
def test_puma560_jacobian_is_the_derivative_of_the_books_transform(q):
    rotation = puma560_transform(q)[:, :3]
    for column, step in zip(puma560().jacobian(q).T, np.eye(6), strict=True):
        rate = puma560_transform(q + 1e-30j * step).imag / 1e-30
        spin = rate[:, :3] @ rotation.T
        assert_allclose(column, [*rate[:, 3], spin[2, 1], spin[0, 2], spin[1, 0]], atol=1e-12)


@given(six_angles)
def test_puma560_determinant(q):
    (_, c2, c3, *_), (*_, s5, _), _, s23 = trigonometry(q)
    expected = abs(A2 * D4 * c3 * s5 * (A2 * c2 + D4 * s23))
    assert manipulability(puma560(), q) == pytest.approx(expected, abs=1e-12)
