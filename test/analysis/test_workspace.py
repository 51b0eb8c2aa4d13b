import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import robot_kinematics as rk
from robot_kinematics.analysis import map_workspace
from support.robots import bundled_arm
from support.textbook_arms import cuspidal_shoulder, rx90, two_link


def test_the_two_link_arm_reaches_a_ring_in_two_ways():
    found = map_workspace(two_link(), 50_000, cell=0.1)
    radii = np.linalg.norm(found.points, axis=1)
    assert found.reached.shape[2] == 1
    assert 0.4 - 0.071 < radii.min() < radii.max() < 1.6 + 0.071
    assert set(found.solutions[found.reached]) == {2}
    assert found.volume == 0
    # The manipulability peaks with the elbow at a right angle.
    assert np.nanmax(found.manipulability) == pytest.approx(0.6, abs=1e-4)
    assert radii[found.manipulability[found.reached].argmax()] == pytest.approx(1.166, abs=0.08)


def test_the_rx90_without_limits_fills_a_ball_in_eight_ways():
    found = map_workspace(rx90(), 200_000, limits=False)
    assert found.volume == pytest.approx(4 / 3 * np.pi * 0.9**3, rel=0.05)
    assert_allclose(found.bounds, [[-0.9] * 3, [0.9] * 3], atol=0.01)
    assert set(found.solutions[found.reached]) == {8}
    assert not found.solutions[~found.reached].any()
    assert_array_equal(np.isnan(found.manipulability), ~found.reached)


def test_the_cuspidal_shoulder_has_regions_of_two_and_of_four_solutions():
    found = map_workspace(cuspidal_shoulder(), 100_000, cell=0.2)
    books_point = np.rint(((2.5, 0, 0.6) - found.origin) / found.cell).astype(int)
    assert found.solutions[tuple(books_point)] == 4
    assert set(found.solutions[found.reached]) == {2, 4}


def test_at_one_orientation_the_ball_moves_by_the_tools_length():
    arm = rk.load_arm("rx90", "base", "link_6", tool=(0, 0, 0.3))
    found = map_workspace(
        arm, 100_000, cell=0.15, orientation=rk.pose(rpy=(np.pi, 0, 0)), limits=False
    )
    assert np.linalg.norm(found.points - (0, 0, -0.3), axis=1).max() <= 0.9 + 1e-9
    assert found.volume == pytest.approx(4 / 3 * np.pi * 0.9**3, rel=0.06)


def test_a_redundant_arm_has_no_counts_and_the_same_map_each_time():
    fractions = []
    first = map_workspace(bundled_arm("panda"), 30_000, progress=fractions.append)
    assert first.solutions is None
    assert_array_equal(
        first.manipulability, map_workspace(bundled_arm("panda"), 30_000).manipulability
    )
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"samples": 10}, "samples"),
        ({"samples": 10**12}, "samples"),
        ({"progress": True}, "function"),
        ({"cell": 0}, "cell"),
        ({"cell": np.nan}, "cell"),
        ({"cell": 1e-4}, "the limit is"),
        ({"orientation": [1, 2, 3]}, "3x3"),
        ({"orientation": np.zeros((3, 3))}, "rotation"),
    ],
)
def test_a_bad_request_is_refused(arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        map_workspace(rx90(), **arguments)
