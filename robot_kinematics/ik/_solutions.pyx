"""Duplicates, turns, limits and order."""

from libc.math cimport M_PI, ceil, fabs
from libc.string cimport memcpy

from robot_kinematics.ik._polish cimport JointSet, gap_at, only, polish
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


cdef bint merge(const Query* query, Solutions* found, int i, double* q, double gap) noexcept nogil:
    """Whether `q` is solution i. Rounding splits a double root evenly, so the middle is best."""
    cdef double middle[MAX_JOINTS]
    cdef int j, n = query.chain.variables
    cdef double* known = found.q[i]
    if are_within(query, q, known, 1e-10):
        return True
    for j in range(n):
        middle[j] = known[j] + 0.5 * difference(query, j, q[j], known[j])
    cdef double middle_gap = gap_at(query, middle)
    if not middle_gap <= min(2 * max(gap, found.gap[i]) + 2e-15, query.tolerance):
        return are_within(query, q, known, SAME)
    if middle_gap < found.gap[i] and not are_within(query, known, query.rest, 0):
        memcpy(known, middle, n * sizeof(double))
        found.gap[i] = middle_gap
    return True


cdef bint add_solution(const Query* query, Solutions* found, double* q, double gap) noexcept nogil:
    cdef int i, j, n = query.chain.variables
    for i in range(found.count):
        if are_within(query, q, found.q[i], MAYBE_SAME) and merge(query, found, i, q, gap):
            return False
    if found.count == MAX_SOLUTIONS:
        return False
    cdef double* row = found.storage + n * found.count
    for j in range(n):
        row[j] = q[j]
        if query.chain.periodic[j]:
            row[j] -= TURN * nearest_integer((q[j] - query.rest[j]) * (1 / TURN))
    found.q[found.count], found.gap[found.count] = row, gap
    found.count += 1
    return True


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


cdef bint fit_limits(const Query* query, double* q) noexcept nogil:
    cdef double fitted[MAX_JOINTS]
    cdef JointSet held = 0, before = 0
    cdef bint fits = turn_into_limits(query, q, BRINK, fitted, &held)
    # Joints a hair past a limit stop there, if the others can make up for it.
    while fits and held != before:
        before = held
        if not polish(query, fitted, held | query.locked, 1e-14) <= query.tolerance:
            fits = turn_into_limits(query, q, 0, fitted, &held)
            break
        fits = turn_into_limits(query, fitted, BRINK, fitted, &held)
    if fits:
        memcpy(q, fitted, query.chain.variables * sizeof(double))
    return fits


cdef void sort_by_nearness(const Query* query, Solutions* found) noexcept nogil:
    cdef double distance[MAX_SOLUTIONS]
    cdef double largest, squares, move
    cdef double* row
    cdef int i, j
    for i in range(found.count):
        row, largest, squares = found.q[i], 0, 0
        for j in range(query.chain.variables):
            move = fabs(row[j] - query.seed[j])
            largest, squares = max(largest, move), squares + move * move
        largest += 1e-12 * squares
        j = i
        while j > 0 and distance[j - 1] > largest:
            distance[j], found.q[j] = distance[j - 1], found.q[j - 1]
            j -= 1
        distance[j], found.q[j] = largest, row
