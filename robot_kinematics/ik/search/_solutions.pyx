"""Duplicates, turns, limits and order."""

from libc.math cimport M_PI, ceil, fabs
from libc.string cimport memcpy

from robot_kinematics.ik.search._polish cimport JointSet, closes, only, polish
from robot_kinematics.spatial._algebra cimport nearest_integer

cdef double TURN = 2 * M_PI
# Solutions this close are always one; up to MAYBE_SAME, only if the way between them solves too.
cdef double SAME = 1.5e-6
cdef double MAYBE_SAME = 1e-2
# A multiple root is known to about this, so one that far past a limit may really be on it.
cdef double BRINK = 1e-4


cdef inline double difference(const Query* query, int j, double a, double b) noexcept nogil:
    """a - b, the short way round."""
    if query.chain.periodic[j]:
        return (a - b) - TURN * nearest_integer((a - b) * (1 / TURN))
    return a - b


cdef inline bint are_within(
    const Query* query, const double* a, const double* b, double distance
) noexcept nogil:
    cdef int j
    for j in range(query.chain.variables - 1, -1, -1):
        if fabs(difference(query, j, a[j], b[j])) > distance:
            return False
    return True


cdef bint merge(
    const Query* query, Solutions* found, int i, const double* q, double gap
) noexcept nogil:
    """Whether `q` is solution i: they are two only if the gap rises on the way between them."""
    cdef double middle[MAX_JOINTS]
    cdef double bent[MAX_JOINTS]
    cdef double half, widest = 0
    cdef int j, leader = 0, n = query.chain.variables
    cdef double* known = found.q[i]
    for j in range(n):
        half = 0.5 * difference(query, j, q[j], known[j])
        middle[j] = known[j] + half
        if fabs(half) > widest:
            widest, leader = fabs(half), j
    if widest < 1e-10:
        return True
    # The way may bend, but not so far as to stray onto a third solution.
    cdef double level = 2 * max(gap, found.gap[i]) + 1e-15
    memcpy(bent, middle, n * sizeof(double))
    cdef double bent_gap = polish(query, bent, query.locked | only(leader), level)
    if not (
        bent_gap <= level
        and closes(query, bent, bent_gap)
        and are_within(query, bent, middle, 10 * widest * widest + 1e-7)
    ):
        return 2 * widest <= SAME
    if gap < found.gap[i] - 1e-14 and not (
        has_resting_joint(query, known) or is_known(query, found, q, SAME)
    ):
        for j in range(n):
            known[j] += difference(query, j, q[j], known[j])
        found.gap[i] = gap
    return True


cdef inline bint has_resting_joint(const Query* query, const double* q) noexcept nogil:
    cdef int j
    for j in range(query.chain.variables):
        if q[j] == query.rest[j] and not query.locked & only(j):
            return True
    return False


cdef bint add_solution(
    const Query* query, Solutions* found, const double* q, double gap
) noexcept nogil:
    cdef int i
    for i in range(found.count):
        if are_within(query, q, found.q[i], MAYBE_SAME) and merge(query, found, i, q, gap):
            return False
    if found.count == MAX_SOLUTIONS:
        return False
    add_distinct(query, found, q, gap)
    return True


cdef bint is_known(
    const Query* query, const Solutions* found, const double* q, double distance
) noexcept nogil:
    cdef int i
    for i in range(found.count):
        if are_within(query, q, found.q[i], distance):
            return True
    return False


cdef inline bint turn_into_limits(
    const Query* query, const double* q, double brink, double* out, JointSet* clipped
) noexcept nogil:
    cdef double value, lower, upper
    cdef int j
    for j in range(query.chain.variables):
        value, lower, upper = q[j], query.chain.lower[j], query.chain.upper[j]
        if not lower <= value <= upper:
            if query.chain.periodic[j] and value > upper + brink:
                value -= TURN * ceil((value - upper - brink) / TURN)
            elif query.chain.periodic[j] and value < lower - brink:
                value += TURN * ceil((lower - brink - value) / TURN)
            if not lower - brink <= value <= upper + brink:
                return False
            if not lower <= value <= upper:
                value = min(max(value, lower), upper)
                clipped[0] |= only(j)
        out[j] = value
    return True


cdef Fit fit_limits(const Query* query, double* q) noexcept nogil:
    cdef double fitted[MAX_JOINTS]
    cdef JointSet held = 0, before = 0
    cdef bint fits = turn_into_limits(query, q, BRINK, fitted, &held)
    # Joints a hair past a limit stop there, if the others can make up for it.
    while fits and held != before:
        before = held
        if not closes(query, fitted, polish(query, fitted, held | query.locked, 1e-14)):
            fits = turn_into_limits(query, q, 0, fitted, &held)
            break
        fits = turn_into_limits(query, fitted, BRINK, fitted, &held)
    if not fits:
        return OUTSIDE
    memcpy(q, fitted, query.chain.variables * sizeof(double))
    return MOVED if held else INSIDE


cdef void sort_by_nearness(const Query* query, Solutions* found) noexcept nogil:
    """Counts the nearer solutions to place each one; a branch on so few keys would mispredict."""
    cdef double distance[MAX_SOLUTIONS]
    cdef double* rows[MAX_SOLUTIONS]
    cdef double largest, squares, move
    cdef Py_ssize_t i, j, place
    for i in range(found.count):
        rows[i], largest, squares = found.q[i], 0, 0
        for j in range(query.chain.variables):
            move = fabs(rows[i][j] - query.seed[j])
            largest, squares = max(move, largest), squares + move * move
        distance[i] = largest + 1e-12 * squares
    for i in range(found.count):
        place = 0
        for j in range(found.count):
            place += (distance[j] < distance[i]) | ((distance[j] == distance[i]) & (j < i))
        found.q[place] = rows[i]
