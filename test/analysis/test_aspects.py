import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.analysis import check_aspect, map_aspects
from support.robots import bundled_arm, random_configurations
from support.textbook_arms import cuspidal_shoulder, rx90, rx90_factors, two_link

# Khalil and Dombre, section 5.7.4: the four solutions for the point (2.5, 0, 0.6).
SOLUTIONS = np.radians(
    [
        (-101.52, -158.19, 104.88),
        (-50.92, -46.17, 141.16),
        (-164.56, -170.02, -12.89),
        (10.13, -22.33, -106.28),
    ]
)
BENT = np.array([0.3, 0.4, -0.5, 0.6, 1.0, 0.2])


def test_the_two_link_arm_has_an_aspect_for_each_elbow():
    found = map_aspects(two_link(), resolution=40)
    assert (found.count, list(found.branches)) == (2, ["elbow"])
    assert_allclose(np.sin(found.branches["elbow"][:, 1]), 0, atol=0.01)
    assert len(np.unique(found.aspects[:, found.values[1] > 0])) == 1


@pytest.mark.parametrize(
    ("joints", "count", "names"),
    [(None, 4, {"shoulder", "elbow"}), (("joint_3", 4), 6, {"shoulder", "elbow", "wrist"})],
)
def test_the_rx90s_branches_are_the_zeros_of_its_determinants_factors(joints, count, names):
    found = map_aspects(rx90(), joints, BENT, resolution=80, limits=False)
    assert (found.count, set(found.branches)) == (count, names)
    for name, q in found.branches.items():
        assert np.mean(np.abs(rx90_factors(q)[name]) < 0.01) > 0.95


def test_joint_limits_cut_aspects_apart():
    assert map_aspects(rx90(), resolution=80).count > 4


def test_the_cuspidal_shoulders_solutions_pair_up_in_its_two_aspects():
    found = map_aspects(cuspidal_shoulder(), resolution=100)
    cells = [np.abs(found.values[i] - SOLUTIONS[:, [i + 1]]).argmin(axis=1) for i in (0, 1)]
    first, second, third, fourth = found.aspects[cells[0], cells[1]]
    assert found.count == 2
    assert second == third != first == fourth


def test_a_slice_with_no_singularity_is_one_aspect():
    found = map_aspects(rx90(), (0, 5), BENT, resolution=16)
    assert (found.count, found.branches) == (1, {})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"q": np.zeros(6)}, "singular all over"),
        ({"joints": (1, 1)}, "two different"),
        ({"joints": 3}, "two different"),
        ({"joints": (1, 6)}, "between 0 and 5"),
        ({"joints": ("knee", 1)}, "no joint is named 'knee'"),
        ({"resolution": 10**6}, "resolution"),
        ({"resolution": 20.5}, "whole number"),
    ],
)
def test_a_bad_map_is_refused(arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        map_aspects(rx90(), **{"resolution": 16} | arguments)


def test_a_line_stays_in_its_aspect_exactly_when_no_factor_vanishes():
    starts = random_configurations(rx90(), 60)
    ends = starts + np.random.default_rng(1).uniform(-1, 1, starts.shape)
    verdicts = []
    for start, end in zip(starts, ends, strict=True):
        factors = np.array(list(rx90_factors(np.linspace(start, end, 2001)).values()))
        crossed = np.flatnonzero((factors * factors[:, :1] <= 0).any(axis=0))
        check = check_aspect(rx90(), [start, end])
        verdicts.append(bool(check))
        assert check.stays == (len(crossed) == 0)
        if not check:
            assert check.fraction == pytest.approx(crossed[0] / 2000, abs=0.02)
    assert 15 < sum(verdicts) < 45


def test_two_crossings_between_one_pair_of_waypoints_are_seen():
    check = check_aspect(two_link(), [[0, 1], [0, 1 + 2 * np.pi]])
    assert (check.stays, check.singularity) == (False, "elbow")
    assert check.q[1] == pytest.approx(np.pi, abs=2e-3)


def test_touching_a_singularity_counts():
    assert not check_aspect(two_link(), [[0, 1], [0, 0], [0, 1]])
    check = check_aspect(two_link(), [[0, 1], [0, 0.01], [0, 1]])
    assert (check.stays, check.fraction, check.singularity) == (True, 0.5, None)


def test_a_redundant_arm_passes_where_only_one_minor_vanishes():
    start = np.array([0, -0.5, 0, -2.0, 0, 1.5, 0])
    assert check_aspect(bundled_arm("panda"), [start, start * (1, -1, 1, 1, 1, 1, 1)])


def test_one_waypoint_is_a_path():
    assert check_aspect(rx90(), [BENT])
    assert not check_aspect(rx90(), np.zeros((1, 6)))


@pytest.mark.parametrize(
    ("path", "cause"),
    [(np.zeros((0, 6)), "waypoints"), (BENT, "shape"), ([BENT, BENT + 1e9], "limit")],
)
def test_a_bad_path_is_refused(path, cause):
    with pytest.raises(rk.InputError, match=cause):
        check_aspect(rx90(), path)
