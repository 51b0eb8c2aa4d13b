"""An independent model of a trajectory controller, and checks built on it."""

import numpy as np
from scipy.interpolate import PPoly


def controller_spline(move):
    """The quintics that a controller makes of the knots, with their times cut to nanoseconds."""
    times, q, qd, qdd = move.knots()
    nanoseconds = np.array([round(time * 1e9) for time in times])
    span = np.diff(nanoseconds)[:, None] / 1e9
    rise, v0, v1, a0, a1 = np.diff(q, axis=0), qd[:-1], qd[1:], qdd[:-1], qdd[1:]
    coefficients = [
        (12 * rise - 6 * (v0 + v1) * span + (a1 - a0) * span**2) / (2 * span**5),
        (-30 * rise + (16 * v0 + 14 * v1) * span + (3 * a0 - 2 * a1) * span**2) / (2 * span**4),
        (20 * rise - (12 * v0 + 8 * v1) * span + (a1 - 3 * a0) * span**2) / (2 * span**3),
        a0 / 2,
        v0,
        q[:-1],
    ]
    return PPoly(np.array(coefficients), nanoseconds / 1e9)


def control_times(move):
    """A 1 kHz clock, thinned on very long moves."""
    return np.arange(0.0, move.duration, max(1e-3, move.duration / 20_000))


def limit_shares(arm, move):
    """The greatest share of its velocity, acceleration and jerk limit that any joint uses."""
    spline, clock = controller_spline(move), control_times(move)
    knots = move.knots()[0]
    times = np.concatenate([clock, knots, knots[:-1] + 0.3 * np.diff(knots)])
    q = spline(times)
    assert (q >= np.minimum(arm.lower, move.start) - 1e-8).all()
    assert (q <= np.maximum(arm.upper, move.start) + 1e-8).all()
    jerk = np.diff(spline(clock, 2), axis=0) / np.diff(clock)[:, None]
    return np.array(
        [
            np.abs(spline(times, 1) / arm.max_velocity).max(),
            np.abs(spline(times, 2) / arm.max_acceleration).max(),
            np.abs(jerk / arm.max_jerk).max(initial=0.0),
        ]
    )


def assert_ends_at_rest(move):
    _, _, qd, qdd = move.knots()
    assert not qd[-1].any()
    assert not qdd[-1].any()
