"""Turns candidates into joint positions, and those that are only roughly right into solutions."""

from libc.math cimport INFINITY, M_PI, copysign, fabs, remainder
from libc.string cimport memcpy

from robot_kinematics.ik.equations._loop cimport PHANTOM
from robot_kinematics.ik.search._gaps cimport gaps_at
from robot_kinematics.ik.search._polish cimport (
    closes, gap_at, is_singular, only, polish, scatter,
)
from robot_kinematics.ik.search._self_motion cimport walk_to_rest
from robot_kinematics.ik.search._solutions cimport add_solution, is_known
from robot_kinematics.spatial._algebra cimport nearest_integer
from robot_kinematics.spatial._dispatch cimport dispatched_void

cdef double ROUND_ANGLE = M_PI / 12
# In arm lengths. Nearly parallel slides have solutions further out, but too few digits to close.
cdef double FURTHEST = 1e4
cdef int LAST_STARTS = 16
cdef double[6] ASIDE = [0.01, -0.01, 0.07, -0.07, 0.5, -0.5]


cdef inline double angle_of(double x, double y) noexcept nogil:
    """atan2(y, x) to 4e-16 for a unit vector, with no branch or call, so that it vectorises."""
    # Turned back by the middle of its eighth of the circle, the vector is within π / 8 of x.
    cdef double steep = copysign(1, fabs(y) - fabs(x))
    cdef double cosine = 0.6532814824381883 - steep * 0.2705980500730985
    cdef double sine = 0.6532814824381883 + steep * 0.2705980500730985
    cdef double along = cosine * fabs(x) + sine * fabs(y)
    cdef double t = (cosine * fabs(y) - sine * fabs(x)) / (1 + along)  # tan of half of the rest
    cdef double t2 = t * t, t4 = t2 * t2, t8 = t4 * t4
    cdef double half = t + t * t2 * (
        (-1 / 3.0 + t2 * (1 / 5.0))
        + t4 * (-1 / 7.0 + t2 * (1 / 9.0))
        + t8 * (
            (-1 / 11.0 + t2 * (1 / 13.0))
            + t4 * (-1 / 15.0 + t2 * (1 / 17.0))
            + t8 * (-1 / 19.0 + t2 * (1 / 21.0))
        )
    )
    cdef double from_y = (1 - 0.5 * steep) * (M_PI / 4) - 2 * half
    return copysign(M_PI / 2 - copysign(1, x) * from_y, y)


cdef dispatched_void to_angles(
    const double* x, const double* y, int count, double* angle
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        angle[i] = angle_of(x[i], y[i])


cdef void read_candidates(
    const Query* query, const Loop* loop, const Candidates* candidates, double phantom, Trials* out
) noexcept nogil:
    cdef double angle[MAX_CANDIDATES * 6]
    cdef double amount
    cdef double* q = out.q
    cdef JointSet free
    cdef Py_ssize_t i, j, k, n = query.chain.variables
    to_angles(candidates.x, candidates.y, 6 * candidates.count, angle)
    out.count = 0
    for k in range(candidates.count):
        if query.locked:
            memcpy(q, query.rest, n * sizeof(double))
        free = 0
        for i in range(6):
            j = loop.variable[i]
            amount = candidates.x[6 * k + i] if loop.joint[i].slides else angle[6 * k + i]
            if not fabs(amount) <= (phantom if j == PHANTOM else FURTHEST):
                break
            if j >= 0:
                q[j] = loop.sign * amount * query.unit[j]
                if candidates.free[k] >> i & 1:
                    free |= only(j)
                    if fabs(remainder(q[j] - query.rest[j], 2 * M_PI)) < 1e-12:
                        q[j] = query.rest[j]
        else:
            out.free[out.count], out.unsure[out.count] = free, candidates.free[k] != 0
            out.count += 1
            q += n
    gaps_at(query, out.q, out.count, out.gap)


cdef bint add_rough(
    const Query* query, const Loop* loop, const Candidates* candidates, Solutions* found
) noexcept nogil:
    cdef Trials trials
    cdef double* q
    cdef bint simple = True
    cdef int i
    read_candidates(query, loop, candidates, INFINITY, &trials)
    for i in range(trials.count):
        q = trials.q + i * query.chain.variables
        # A regular solution has no neighbour this close.
        if not found.singular and is_known(query, found, q, 5e-4):
            simple = False
        else:
            simple &= add_start(query, q, 2, found) and trials.gap[i] < 1e-2
    return simple


cdef void add_last_resort(const Query* query, Solutions* found) noexcept nogil:
    cdef double q[MAX_JOINTS]
    cdef int start
    for start in range(LAST_STARTS):
        scattered_start(query, start, False, q)
        add_start(query, q, 2, found)


cdef bint add_start(const Query* query, double* q, int depth, Solutions* found) noexcept nogil:
    """Whether it led to a new, regular solution. `depth` bounds the search for neighbours."""
    cdef double weak[MAX_JOINTS]
    cdef double beside[MAX_JOINTS]
    cdef double gap = polish(query, q, query.locked, 5e-16)
    if not closes(query, q, gap) or is_known(query, found, q, 1e-9):
        return False
    if not is_singular(query, q, weak):
        return add_solution(query, found, q, gap)
    found.singular = True
    if walk_to_rest(query, q, &gap):
        depth = 0
    cdef int j, k
    # Near a singularity solutions come in clusters, strung out along the weak direction.
    if add_solution(query, found, q, prefer_round_angles(query, q, gap)) and depth:
        for k in range(6):
            for j in range(query.chain.variables):
                way = 0 if query.locked & only(j) else weak[j] + 0.2 * scatter(j, k + 1)
                beside[j] = q[j] + ASIDE[k] * way * query.unit[j]
            add_start(query, beside, depth - 1, found)
    return False


cdef void scattered_start(const Query* query, int index, bint inside, double* q) noexcept nogil:
    cdef double lower, upper
    cdef int j
    for j in range(query.chain.variables):
        q[j] = query.rest[j]
        if index and not query.locked & only(j):
            lower, upper = q[j] - M_PI * query.unit[j], q[j] + M_PI * query.unit[j]
            if inside:
                lower, upper = max(lower, query.chain.lower[j]), min(upper, query.chain.upper[j])
            q[j] = 0.5 * (lower + upper + (upper - lower) * scatter(j, index))


cdef void add_rest(const Query* query, Solutions* found) noexcept nogil:
    cdef double weak[MAX_JOINTS]
    cdef double gap = gap_at(query, query.rest)
    if gap <= 1e-14:
        add_solution(query, found, query.rest, gap)
        found.singular |= is_singular(query, query.rest, weak)


cdef double prefer_round_angles(const Query* query, double* q, double gap) noexcept nogil:
    cdef double rounded[MAX_JOINTS]
    cdef double nearest, furthest = 0
    cdef JointSet held = query.locked
    cdef int j
    for j in range(query.chain.variables):
        rounded[j], nearest = q[j], ROUND_ANGLE * nearest_integer(q[j] / ROUND_ANGLE)
        if q[j] == query.rest[j]:
            held |= only(j)
        elif query.chain.periodic[j] and fabs(q[j] - nearest) < 5e-3:
            rounded[j], furthest = nearest, max(furthest, fabs(q[j] - nearest))
            held |= only(j)
    if furthest < 1e-9:
        return gap
    cdef double rounded_gap = polish(query, rounded, held, 2e-16)
    if rounded_gap > max(gap, 4e-15):
        return gap
    memcpy(q, rounded, query.chain.variables * sizeof(double))
    return rounded_gap
