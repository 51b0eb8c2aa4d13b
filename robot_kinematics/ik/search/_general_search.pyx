"""Most poses take one eigenproblem. Special geometry and round angles can make that singular, or
repeat its roots; then the loop is blurred. A loop that is distorted at random is never special,
and its solutions lie beside the true ones.
"""

from libc.math cimport INFINITY, M_PI, fabs, remainder

from robot_kinematics.ik.equations._general cimport solve_general
from robot_kinematics.ik.equations._loop cimport Candidates, cut_loop
from robot_kinematics.ik.equations._subproblems cimport Notes, fresh_notes
from robot_kinematics.ik.search._candidates cimport (
    Trials, add_last_resort, add_rest, add_rough, read_candidates,
)
from robot_kinematics.ik.search._plan cimport close_loop
from robot_kinematics.ik.search._polish cimport closes, polish, scatter
from robot_kinematics.ik.search._solutions cimport add_distinct, is_known
from robot_kinematics.spatial._algebra cimport Frame, compose, rotation_from_vector, vec

cdef double SHARP = 2e-13
cdef enum:
    SHARP_CUTS = 3
    BLURS = 10
# In opposite pairs: a double root that one of a pair turns complex, the other splits in two.
# The last two are the loop itself.
cdef double[BLURS] BLUR = [1e-4, -1e-4, 1e-2, -1e-2, 1e-3, -1e-3, 1e-6, -1e-6, 0, 0]
# How far from real an eigenvalue may be and still be tried. A fourfold root scatters widely.
cdef double[BLURS] SLACK = [0.03, 0.3, 0.3, 0.3, 0.1, 0.1, 0.3, 0.03, 0.3, 0.03]
# By rank. A cut that is best at most poses can fail at a special one, where a poorer cut does well.
cdef int[BLURS] CUT = [0, 1, 2, 3, 4, 5, 1, 0, 0, 2]


cdef void search_general(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef Trials trials
    cdef int k, expected = -1  # how many roots a regular eigenproblem has on or near the real axis
    for k in range(min(plan.clean_cuts, SHARP_CUTS)):
        notes = solve_sharp(query, whole, plan.general_cut[k], &trials)
        if not notes.doubtful and add_simple_roots(query, &trials, found):
            return
        found.count = 0
        if not notes.singular:
            expected = max(expected, count_roots(&trials))
    # Often the roots are simple, and merely share the eigenvalue's angle.
    solve_blurred(whole, plan.general_cut[0], 0, &loop, &candidates)
    add_rest(query, found)
    if not (add_rough(query, &loop, &candidates, found) and found.count == expected):
        search_blurred(plan, query, whole, 1, found)


cdef inline int count_roots(const Trials* trials) noexcept nogil:
    cdef int i, count = 0
    for i in range(trials.count):
        count += 2 if trials.unsure[i] else 1
    return count


cdef Notes solve_sharp(const Query* query, const Loop* whole, Cut cut, Trials* out) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef Notes notes = fresh_notes(1e-8, 0.01)
    cut_loop(whole, cut, &loop)
    candidates.count = 0
    solve_general(&notes, &loop, 0.37, 0, &candidates)
    read_candidates(query, &loop, &candidates, 1e-2, out)
    return notes


cdef bint add_simple_roots(const Query* query, Trials* trials, Solutions* found) noexcept nogil:
    """False unless every root is accurate and well apart from the others."""
    cdef double* q
    cdef double gap
    cdef int i
    for i in range(trials.count):
        q, gap = trials.q + i * query.chain.variables, trials.gap[i]
        if trials.unsure[i]:
            if gap > 1e-3:
                continue  # complex, and in some joint very much so
            return False
        if SHARP < gap < 1e-6:
            gap = polish(query, q, query.locked, 0.1 * SHARP)
        if not (gap <= SHARP and closes(query, q, gap)) or is_known(query, found, q, 1e-3):
            return False
        add_distinct(query, found, q, gap)
    # With no real root to show how accurate the roots are, a nearly real one is not dismissed.
    return found.count > 0 or trials.count == 0


cdef void solve_blurred(
    const Loop* whole, Cut cut, int attempt, Loop* loop, Candidates* candidates
) noexcept nogil:
    cdef Notes notes = fresh_notes(0 if BLUR[attempt] else 1e-8, SLACK[attempt])
    cdef double noise[6]
    cdef Frame distortion
    cdef int i, k
    cut_loop(whole, cut, loop)
    for i in range(6):
        for k in range(6):
            noise[k] = BLUR[attempt] * scatter(6 * i + k, 1 + attempt // 2)
        distortion = rotation_from_vector(vec(noise[0], noise[1], noise[2]))
        distortion.p = vec(noise[3], noise[4], noise[5])
        loop.link[i] = compose(loop.link[i], distortion)
    candidates.count = 0
    solve_general(&notes, loop, 2.3 + 1.9 * attempt, BLUR[attempt], candidates)


cdef void search_blurred(
    const Plan* plan, const Query* query, const Loop* whole, int first, Solutions* found
) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef int attempt
    for attempt in range(first, BLURS if plan.cuts else 0):
        cut = plan.general_cut[CUT[attempt] % plan.cuts]
        solve_blurred(whole, cut, attempt, &loop, &candidates)
        add_rough(query, &loop, &candidates, found)
    if found.count == 0:  # near a curve of solutions, every blurred root may be complex
        add_last_resort(query, found)


cdef double cut_error(const Plan* plan, const Query* query, Cut cut, bint blurred) noexcept nogil:
    cdef Loop whole, loop
    cdef Candidates candidates
    cdef Trials trials
    cdef double error, least = INFINITY
    cdef int i, j, n = query.chain.variables
    close_loop(plan, query, &whole)
    if blurred:
        solve_blurred(&whole, cut, 0, &loop, &candidates)
        read_candidates(query, &loop, &candidates, INFINITY, &trials)
    elif solve_sharp(query, &whole, cut, &trials).doubtful:
        return INFINITY
    for i in range(trials.count):
        if not (blurred or trials.unsure[i]) and trials.gap[i] > 1e-6:
            return INFINITY
        error = 0
        for j in range(n):
            apart = (trials.q[i * n + j] - query.rest[j]) / query.unit[j]
            error += fabs(remainder(apart, 2 * M_PI))
        least = min(least, error)
    return least
