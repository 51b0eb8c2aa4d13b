"""From a goal to its solutions, by the method that was planned for the arm."""

from libc.string cimport memcpy

from robot_kinematics.ik.equations._closed_forms cimport GENERAL, MANY_STARTS
from robot_kinematics.ik.equations._loop cimport Loop
from robot_kinematics.ik.search._candidates cimport scattered_start
from robot_kinematics.ik.search._closed_search cimport search_closed_form
from robot_kinematics.ik.search._general_search cimport search_general
from robot_kinematics.ik.search._plan cimport close_loop
from robot_kinematics.ik.search._polish cimport closes, gap_at, polish
from robot_kinematics.ik.search._self_motion cimport walk_into_limits
from robot_kinematics.ik.search._solutions cimport (
    MOVED, OUTSIDE, add_solution, fit_limits, is_known, sort_by_nearness,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS

cdef int STARTS = 96


cdef void search(const Plan* plan, const Query* query, Solutions* found) noexcept nogil:
    cdef Loop loop
    found.count, found.doubtful, found.singular = 0, False, False
    if plan.method == MANY_STARTS:
        search_from_starts(query, found)
    else:
        close_loop(plan, query, &loop)
        if plan.method == GENERAL:
            search_general(plan, query, &loop, found)
        else:
            search_closed_form(plan, query, &loop, found)
    finish(query, found)


cdef void refine(
    const Query* query, const double* candidates, Py_ssize_t count, Solutions* found
) noexcept nogil:
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef Py_ssize_t i
    found.count, found.doubtful, found.singular = 0, False, False
    for i in range(count):
        memcpy(q, candidates + i * query.chain.variables, query.chain.variables * sizeof(double))
        gap = gap_at(query, q)
        if 1e-12 < gap < 1e-3:
            gap = polish(query, q, query.locked, 1e-12)
        if closes(query, q, gap):
            add_solution(query, found, q, gap)
    finish(query, found)


cdef void search_from_starts(const Query* query, Solutions* found) noexcept nogil:
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef int start
    for start in range(STARTS):
        scattered_start(query, start, query.limits, q)
        gap = polish(query, q, query.locked, 1e-15)
        if closes(query, q, gap):
            add_solution(query, found, q, gap)


cdef inline void finish(const Query* query, Solutions* found) noexcept nogil:
    cdef double* q
    cdef bint moved = False
    cdef int i, count = found.count
    if query.limits:
        found.count = 0
        for i in range(count):
            q = found.q[i]
            # Solutions that a limit has moved may have come together.
            fit = fit_limits(query, q)
            if fit == OUTSIDE and found.singular and walk_into_limits(query, q):
                fit = OUTSIDE if is_known(query, found, q, 0.05) else MOVED
            moved |= fit == MOVED
            if fit != OUTSIDE and not (moved and is_known(query, found, q, 1.5e-6)):
                found.q[found.count] = q
                found.count += 1
    sort_by_nearness(query, found)
