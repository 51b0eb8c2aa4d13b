"""An independent model of a trajectory controller, and checks built on it."""

import numpy as np
from scipy.interpolate import PPoly
from scipy.spatial.transform import Rotation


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


def dense_times(move):
    """The 1 kHz clock, and two times inside every piece, however short."""
    knots = move.knots()[0]
    inside = knots[:-1, None] + np.diff(knots)[:, None] * [0.3, 0.85]
    return np.unique(np.concatenate([control_times(move), knots, inside.ravel()]))


def tool_motion(arm, move):
    """The tool's poses, linear speeds and angular speeds, as the controller plays the move."""
    spline, times = controller_spline(move), dense_times(move)
    q = spline(times)
    twists = np.einsum("kij,kj->ki", arm.jacobian(q), spline(times, 1))
    return arm.fk(q), np.linalg.norm(twists[:, :3], axis=1), np.linalg.norm(twists[:, 3:], axis=1)


def distances_to_polyline(points, corners):
    legs, offsets = np.diff(corners, axis=0), points[:, None] - corners[:-1]
    along = np.clip((offsets * legs).sum(axis=2) / ((legs * legs).sum(axis=1) + 1e-300), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * legs, axis=2).min(axis=1)


def line_errors(poses, start, end):
    """The worst metres and radians from the line, and the shortest rotation, between two poses."""
    shift = end[:3, 3] - start[:3, 3]
    turn = Rotation.from_matrix(start[:3, :3].T @ end[:3, :3]).as_rotvec()
    moved = poses[:, :3, 3] - start[:3, 3]
    turned = Rotation.from_matrix(start[:3, :3].T @ poses[:, :3, :3])
    along = (moved @ shift + turned.as_rotvec() @ turn / 100) / (shift @ shift + turn @ turn / 100)
    along = np.clip(along, 0, 1)[:, None]
    return (
        np.linalg.norm(moved - along * shift, axis=1).max(),
        (turned.inv() * Rotation.from_rotvec(along * turn)).magnitude().max(),
    )


def assert_playable(arm, move, speed=np.inf, smooth=False):
    """From rest to rest and inside the limits; returns the tool's poses."""
    assert not np.any(move.sample(0.0)[1:])
    assert_ends_at_rest(move)
    assert (limit_shares(arm, move)[: 3 if smooth else 2] <= 1.0001).all()
    poses, speeds, _ = tool_motion(arm, move)
    assert speeds.max() <= 1.001 * speed
    return poses


def assert_follows_line(arm, move, end, speed=np.inf, smooth=False):
    poses = assert_playable(arm, move, speed, smooth)
    metres, radians = line_errors(poses, poses[0], end)
    assert metres <= 1e-4
    assert radians <= 1e-3
