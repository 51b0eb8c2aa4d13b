import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import robot_kinematics as rk
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.following._tracker import Tracker
from robot_kinematics.motion.timing import _caps, _playback
from robot_kinematics.motion.timing._grid import Grid
from robot_kinematics.motion.timing._reachability import fastest_phases
from support.motion import controller_spline
from support.robots import bundled_arm, home

ARM = bundled_arm("ur5e")
HOME = home(ARM)
REST = np.zeros((2, 6))
seeds = given(st.integers(0, 2**32 - 1))


def between(start, end, duration, qd=REST):
    return rk.Trajectory(ARM.joint_names, [0, duration], [start, end], qd, REST)


@seeds
def test_the_extremes_of_the_quintics_are_exact(seed):
    move = rk.Trajectory("ab", [0, 0.7], *np.random.default_rng(seed).normal(size=(3, 2, 2)))
    curve, spline, times = (
        Quintics(*move.knots()),
        controller_spline(move),
        np.linspace(0, 0.7, 4001),
    )
    q = spline(times)
    np.testing.assert_allclose(curve.ranges()[:, 0], [q.min(axis=0), q.max(axis=0)], atol=1e-5)
    peaks = [np.abs(spline(times, order)).max() for order in (1, 2, 3)]
    np.testing.assert_allclose(1e-3 * curve.excess(np.full((3, 2), 1e-3))[:, 0], peaks, rtol=1e-5)


def test_limit_excess_sees_what_happens_between_knots():
    turned, edge = HOME + np.eye(6)[0], np.where(np.eye(6)[2], ARM.upper, HOME)
    assert between(HOME, turned, 5).limit_excess(ARM) is None
    assert "'shoulder_pan_joint' is at" in between(HOME, turned, 0.1).limit_excess(ARM)
    assert "acceleration" in between(HOME, turned, 0.8).limit_excess(ARM)
    bulging = between(edge, edge, 1, np.outer([0.1, -0.1], np.eye(6)[2]))
    assert "past its position limit" in bulging.limit_excess(ARM)


@pytest.mark.parametrize(
    ("times", "message"), [([1, 2], "starts at 0"), ([0, 0], "increase"), ([0, 1, 2], "shape")]
)
def test_bad_knots_are_refused(times, message):
    with pytest.raises(rk.InputError, match=message):
        rk.Trajectory(ARM.joint_names, times, REST, REST, REST)


@seeds
def test_kernels_answer_or_refuse_whatever_they_are_given(seed):
    rng = np.random.default_rng(seed)

    def odd(*shape, positive=False):
        values = rng.normal(size=shape) * rng.choice([0, 1e-300, 1e14, *[1] * 12], shape)
        if rng.random() < 0.03:
            return [None, values[::2], values * np.nan, values * 1e290, "text"][rng.integers(5)]
        return np.abs(values) if positive and rng.random() < 0.9 else values

    def scalar():
        return rng.choice([0, -1, np.nan, np.inf, 1e-300, *[1e-3, 1.0] * 5])

    def curve(width):
        breaks = np.sort(rng.random(4)) if rng.random() < 0.7 else odd(4)
        return Quintics(breaks, odd(4, width), odd(4, width), odd(4, width))

    with contextlib.suppress(rk.InputError):
        limits = ARM.lower, ARM.upper, odd(6, positive=True)
        sizes = scalar(), scalar(), scalar()
        tracker = Tracker(ARM.chain.kernel, rk.Task().kernel, curve(7), *limits, *sizes)
        assert tracker.follow(odd(6), scalar(), scalar())[0].shape[1] == 19
        assert tracker.project(odd(6), scalar(), scalar())[0].shape == (6,)
        tracker.accepts(curve(6))
    with contextlib.suppress(rk.InputError):
        grid = Grid(
            curve(6), ARM.max_velocity, odd(6, positive=True), scalar(), rng.integers(-1, 50)
        )
        if grid.count < 5000:
            caps = _caps.node_caps(grid, odd(2 * grid.count + 1), scalar())
            terms = *grid.states[1:], None, odd(6, positive=True)
            phases = fastest_phases(grid, np.nan_to_num(caps, posinf=1), *terms, odd(grid.count))
            phases = np.nan_to_num(phases) if rng.random() < 0.5 else odd(5, 5, positive=True)
            times, states, _ = _playback.play(grid, phases, odd(6), scalar(), 1e-4, True)
            assert states.shape == (3, len(times), 6)
