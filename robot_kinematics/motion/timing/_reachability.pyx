"""Time-optimal path parameterisation by reachability analysis (Pham and Pham's TOPP-RA).

With x = (ds/dt)² and u = d²s/dt², every limit reads |a u + b x + c| <= limit. A backward pass
finds the greatest x at each node from which the path can still be finished; a forward pass then
takes the greatest u that stays under it.
"""

cimport numpy as cnp
from libc.math cimport fabs, sqrt

from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.motion.timing._grid cimport Grid, Interval
from robot_kinematics.spatial._arrays cimport as_numbers, data, new_matrix, new_vector, read_vector

from robot_kinematics.errors import InputError

cnp.import_array()

cdef enum:
    MAX_COLUMNS = 2 * MAX_JOINTS
    MAX_LINES = 3 * MAX_COLUMNS + 1

cdef struct Problem:
    const Interval* intervals
    Py_ssize_t count, columns
    const double* a
    const double* b
    const double* c  # may be null
    const double* limit
    const double* share  # for each interval, of the room that c leaves
    const double* cap

# One interval's limits on y, the x at its end: low + slope x <= y <= high + slope x, x <= most_x,
# and y <= most_y.
cdef struct Band:
    Py_ssize_t count
    double most_x, most_y
    double low[MAX_LINES]
    double high[MAX_LINES]
    double slope[MAX_LINES]


def fastest_phases(Grid grid not None, caps, a, b, c, limits, shares):
    """The quickest motion from rest to rest, as rows of `Phase` that begin and end with a stop.

    a, b and c (or None) have a row for each point of the grid, and |c| < limits.
    """
    cdef Py_ssize_t count = grid.count, columns = len(limits), used
    cdef double[MAX_COLUMNS] limit
    if columns > MAX_COLUMNS:
        raise InputError(f"there are at most {MAX_COLUMNS} limits")
    read_vector(limits, columns, "limits", limit)
    terms = [as_numbers(term, "a term") for term in ((a, b) if c is None else (a, b, c))]
    for term in terms:
        if term.shape != (2 * count + 1, columns):
            raise InputError("a term has a row for each point and a column for each limit")
    cdef cnp.ndarray cap = new_vector(count + 1), share = new_vector(count)
    read_vector(caps, count + 1, "caps", data(cap))
    read_vector(shares, count, "shares", data(share))
    cdef Problem problem = Problem(
        grid.intervals, count, columns, data(terms[0]), data(terms[1]), NULL,
        &limit[0], data(share), data(cap),
    )
    if c is not None:
        problem.c = data(terms[2])
    cdef cnp.ndarray controllable = new_vector(count + 1), table = new_matrix(2 * count + 2, 5)
    cdef double* most = data(controllable)
    cdef Phase* phases = <Phase*>data(table)
    with nogil:
        backward_pass(&problem, most)
        used = forward_pass(&problem, most, phases)
    return table[:used]


cdef void backward_pass(const Problem* problem, double* most) noexcept nogil:
    cdef Band band
    cdef Py_ssize_t i
    most[problem.count] = 0
    for i in range(problem.count - 1, -1, -1):
        if problem.intervals[i].length > 0:
            make_band(problem, i, &band)
            most[i + 1] = min(most[i + 1], band.most_y)
            most[i] = greatest_entry(&band, min(problem.cap[i], band.most_x), most[i + 1])
        else:
            most[i] = most[i + 1] = 0


cdef Py_ssize_t forward_pass(const Problem* problem, const double* most, Phase* out) noexcept nogil:
    cdef Band band
    cdef Phase* phase = out + 1
    cdef double x = 0, y
    cdef Py_ssize_t i, k, last = problem.count - 1
    out[0] = Phase(0, 0, 0, 0, 0)
    for i in range(problem.count):
        y = most[i + 1]
        if problem.intervals[i].length > 0:
            make_band(problem, i, &band)
            for k in range(band.count):
                y = min(y, band.high[k] + band.slope[k] * x)
        phase += add_phases(problem, i, x, y, phase)
        x = y
    phase[0] = Phase(last, problem.intervals[last].length, 0, 0, 0)
    return phase + 1 - out


cdef inline void room(
    const Problem* problem, Py_ssize_t interval, Py_ssize_t at, double limit,
    double* below, double* above,
) noexcept nogil:
    cdef double offset = problem.c[at] if problem.c else 0
    below[0] = (-limit - offset) * problem.share[interval]
    above[0] = (limit - offset) * problem.share[interval]


cdef void make_band(const Problem* problem, Py_ssize_t i, Band* band) noexcept nogil:
    """The limits at the start, the middle and the end of an interval."""
    cdef double per_length = 0.5 / problem.intervals[i].length, on_x, on_y, b, below, above
    cdef Py_ssize_t point, column, at = 2 * i * problem.columns, k = 0
    band.most_x = band.most_y = 1e300
    for point in range(3):
        for column in range(problem.columns):
            b = problem.b[at]
            on_y = problem.a[at] * per_length + 0.5 * point * b
            on_x = b - on_y
            room(problem, i, at, problem.limit[column], &below, &above)
            at += 1
            if on_x * on_y < 0:
                on_y = 1 / on_y
                band.low[k], band.high[k] = min(below * on_y, above * on_y), max(
                    below * on_y, above * on_y
                )
                band.slope[k] = -on_x * on_y
                k += 1
            elif b != 0:
                # A joint reverses here. Were x and y left to share its limit, a greedy x
                # would starve y, and the acceleration would chatter.
                above = (above if b > 0 else below) / b
                band.most_x, band.most_y = min(band.most_x, above), min(band.most_y, above)
    band.count = k


cdef double greatest_entry(const Band* band, double x, double most_y) noexcept nogil:
    """The greatest x, up to the one given, that leaves some y from 0 to `most_y`.

    The gap between the bounds on y is concave in x and open at 0, so Newton's method closes it.
    """
    cdef double top, bottom, top_slope, bottom_slope, top_start, bottom_start, closed
    cdef Py_ssize_t k
    for _ in range(2 * band.count):
        top = top_start = most_y
        bottom = bottom_start = top_slope = bottom_slope = 0
        for k in range(band.count):
            if band.high[k] + band.slope[k] * x < top:
                top_start, top_slope = band.high[k], band.slope[k]
                top = top_start + top_slope * x
            if band.low[k] + band.slope[k] * x > bottom:
                bottom_start, bottom_slope = band.low[k], band.slope[k]
                bottom = bottom_start + bottom_slope * x
        closed = (top_start - bottom_start) / (bottom_slope - top_slope)
        if top >= bottom or not 0 <= closed < x:
            break
        x = closed
    return x


cdef Py_ssize_t add_phases(
    const Problem* problem, Py_ssize_t i, double x, double y, Phase* out
) noexcept nogil:
    """One phase, or two where a ramp meets the cruise: a slow tool gets there within microns."""
    cdef double length = problem.intervals[i].length, slow = min(x, y), fast = max(x, y)
    cdef double cruise = min(fast, problem.cap[i], problem.cap[i + 1]), least, most, ramp, rest
    out[0] = Phase(i, 0, length, sqrt(x), sqrt(y))
    if not (length > 0 and cruise > 1.1 * slow):
        return 1
    acceleration_range(problem, i, slow, fast, &least, &most)
    if y < x:
        least, most = -most, -least
    ramp = (cruise - slow) / (2 * most)
    rest = length - ramp
    if not (0 < ramp < 0.9 * length and 2 * least * rest <= fast - cruise <= most * rest):
        return 1
    if y < x:
        ramp, rest = rest, ramp
    out[0] = Phase(i, 0, ramp, sqrt(x), sqrt(cruise))
    out[1] = Phase(i, ramp, rest, sqrt(cruise), sqrt(y))
    return 2


cdef void acceleration_range(
    const Problem* problem, Py_ssize_t i, double slow, double fast, double* least, double* most
) noexcept nogil:
    """The u that are allowed all over an interval, at any x from `slow` to `fast`."""
    cdef Py_ssize_t k, at
    cdef double a, b, below, above
    least[0], most[0] = -1e300, 1e300
    for k in range(3 * problem.columns):
        at = 2 * i * problem.columns + k
        a, b = problem.a[at], problem.b[at]
        room(problem, i, at, problem.limit[k % problem.columns], &below, &above)
        below, above = below - min(b * slow, b * fast), above - max(b * slow, b * fast)
        if a < 0:
            below, above = -above, -below
        a = fabs(a) + 1e-300
        least[0], most[0] = max(least[0], below / a), min(most[0], above / a)
