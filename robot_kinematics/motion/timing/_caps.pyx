"""Bounds on x = (ds/dt)² along a path, from the speeds of the joints and of the tool."""

cimport numpy as cnp
from libc.math cimport cbrt, fabs, sqrt

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel, Geometry, pose_and_jacobian
from robot_kinematics.motion.timing._grid cimport Grid, Interval
from robot_kinematics.motion._quintic cimport Knots, Quintics, evaluate_piece
from robot_kinematics.spatial._algebra cimport Twist, Vec, add, norm, scale, vec
from robot_kinematics.spatial._arrays cimport data, new_vector, read_vector

from robot_kinematics.errors import InputError

cnp.import_array()

# The shares of the limits that a smooth timing lets the path's curvature use.
cdef double CURVATURE_ACCELERATION = 0.8
cdef double CURVATURE_JERK = 0.6
cdef double LEVELLING = 1e-4


def paces(Grid grid not None, velocity):
    """At every point of the grid, the least dt/ds that the joints' speed limits allow."""
    cdef Py_ssize_t i, j, n = grid.path.knots.width, points = 2 * grid.count + 1
    cdef double[MAX_JOINTS] limit
    read_vector(velocity, n, "velocity", limit)
    cdef cnp.ndarray result = new_vector(points)
    cdef const double* first = data(grid.states) + points * n
    cdef double* pace = data(result)
    with nogil:
        for i in range(points):
            pace[i] = 1e-6
            for j in range(n):
                pace[i] = max(pace[i], fabs(first[i * n + j]) / limit[j])
    return result


def tool_paces(Grid grid not None, ChainKernel chain not None, double linear, double angular):
    """As `paces`, for bounds on the tool's linear and angular speed."""
    cdef Py_ssize_t i, n = joint_count(grid.path, chain), points = 2 * grid.count + 1
    cdef cnp.ndarray result = new_vector(points)
    cdef const double* q = data(grid.states)
    cdef double* pace = data(result)
    with nogil:
        for i in range(points):
            pace[i] = tool_share(&chain.geometry, q + i * n, q + (points + i) * n, linear, angular)
    return result


def tool_shares(
    Quintics motion not None, ChainKernel chain not None, double linear, double angular
):
    """The greatest share of those bounds that the tool uses on each piece of a timed motion."""
    joint_count(motion, chain)
    cdef const Knots* knots = &motion.knots
    cdef cnp.ndarray result = new_vector(knots.count - 1)
    cdef double* share = data(result)
    cdef double[MAX_JOINTS] q, qd, unused
    cdef Py_ssize_t piece, i
    cdef double used
    with nogil:
        for piece in range(knots.count - 1):
            share[piece] = 0
            for i in range(5):
                evaluate_piece(knots, piece, 0.2 * i, q, qd, unused)
                used = tool_share(&chain.geometry, q, qd, linear, angular)
                share[piece] = max(share[piece], used)
    return result


def curvature_paces(Grid grid not None, acceleration, jerk):
    """As `paces`, for the acceleration and jerk that a steady ds/dt gives on a curved path."""
    cdef Py_ssize_t i, j, n = grid.path.knots.width, points = 2 * grid.count + 1
    cdef double[MAX_JOINTS] max_acceleration, max_jerk
    read_vector(acceleration, n, "acceleration", max_acceleration)
    read_vector(jerk, n, "jerk", max_jerk)
    cdef cnp.ndarray result = new_vector(points)
    cdef const double* second = data(grid.states) + 2 * points * n
    cdef double* pace = data(result)
    cdef double bend, twist, half
    with nogil:
        pace[0] = 0
        for i in range(1, points):
            bend = twist = 0
            half = grid.intervals[(i - 1) // 2].length / 2
            for j in range(n):
                bend = max(bend, fabs(second[i * n + j]) / max_acceleration[j])
                twist = max(twist, fabs(second[i * n + j] - second[(i - 1) * n + j]) / max_jerk[j])
            twist = cbrt(twist / (half * CURVATURE_JERK)) if half > 0 else 0
            pace[i - 1] = max(pace[i - 1], twist)
            pace[i] = max(sqrt(bend / CURVATURE_ACCELERATION), twist)
    return result


def node_caps(Grid grid not None, paces, double window):
    """A bound on x at the ends of the intervals that, interpolated, holds in their middles too.

    Each bound also holds for half of `window` seconds either side, so an average respects it.
    """
    cdef cnp.ndarray given = new_vector(2 * grid.count + 1), result = new_vector(grid.count + 1)
    cdef double* bound = data(given)
    cdef double* cap = data(result)
    cdef Py_ssize_t i
    read_vector(paces, 2 * grid.count + 1, "paces", bound)
    with nogil:
        for i in range(2 * grid.count + 1):
            bound[i] = 1 / (bound[i] * bound[i])
        fit_under(grid.intervals, grid.count, bound, cap)
        if window > 0:
            for i in range(grid.count + 1):
                bound[i] = cap[i]
            for i in range(grid.count + 1):
                widen_dip(grid.intervals, grid.count, bound, i, window, cap)
        level(cap, grid.count + 1)
    return result


cdef void fit_under(
    const Interval* intervals, Py_ssize_t count, double* bound, double* cap
) noexcept nogil:
    cdef Py_ssize_t i
    cdef double sag
    for i in range(count):
        if intervals[i].length > 0:
            bound[2 * i] = min(bound[2 * i], 2 * bound[2 * i + 1])
            bound[2 * i + 2] = min(bound[2 * i + 2], 2 * bound[2 * i + 1])
    cap[0] = bound[0]
    for i in range(count):
        sag = 1
        if intervals[i].length > 0:
            sag = min(1, 2 * bound[2 * i + 1] / (bound[2 * i] + bound[2 * i + 2]))
        cap[i], cap[i + 1] = min(cap[i], sag * bound[2 * i]), sag * bound[2 * i + 2]


cdef void widen_dip(
    const Interval* intervals, Py_ssize_t count, const double* original, Py_ssize_t node,
    double window, double* cap,
) noexcept nogil:
    cdef double reach, length
    cdef Py_ssize_t i, side, direction
    for side in range(2):
        direction, i, reach = 2 * side - 1, node, sqrt(original[node]) * window / 2
        while 0 <= i + direction <= count:
            length = intervals[i + side - 1].length
            i += direction
            if not (0 < length <= reach and original[i] > original[node]):
                break
            reach -= length
            cap[i] = min(cap[i], original[node])


cdef void level(double* cap, Py_ssize_t size) noexcept nogil:
    """Makes a bound that only wavers exactly constant, so that a cruise needs few knots."""
    cdef double held = 0
    cdef Py_ssize_t i
    for i in range(size):
        if not held <= cap[i] <= held * (1 + 2 * LEVELLING):
            held = cap[i] * (1 - LEVELLING)
        cap[i] = held


cdef Py_ssize_t joint_count(Quintics joints, ChainKernel chain) except -1:
    if joints.knots.width != chain.geometry.variables:
        raise InputError("a joint path has one column for each joint")
    return joints.knots.width


cdef double tool_share(
    const Geometry* chain, const double* q, const double* rates, double linear, double angular
) noexcept nogil:
    cdef Twist[MAX_JOINTS] columns
    cdef Vec v = vec(0, 0, 0), w = v
    cdef int j
    pose_and_jacobian(chain, q, columns)
    for j in range(chain.variables):
        v = add(v, scale(rates[j], columns[j].linear))
        w = add(w, scale(rates[j], columns[j].angular))
    return max(norm(v) / linear, norm(w) / angular)
