"""Candidates come from algebra; only those that close on the real chain become solutions.

Most poses take one pass. Near a singularity the algebra reports doubt, and further passes follow.
"""

from libc.math cimport INFINITY, M_PI, atan2, fabs, fmod, remainder, sqrt
from libc.string cimport memcpy

from robot_kinematics.ik._closed_forms cimport solve_cartesian, solve_planar, solve_spherical
from robot_kinematics.ik._general cimport solve_general
from robot_kinematics.ik._loop cimport PHANTOM, cut_loop
from robot_kinematics.ik._polish cimport JointSet, gap_at, only, polish
from robot_kinematics.ik._self_motion cimport walk_into_limits, walk_to_rest
from robot_kinematics.ik._solutions cimport add_solution, fit_limits, sort_by_nearness
from robot_kinematics.ik._subproblems cimport Value
from robot_kinematics.spatial._algebra cimport (
    compose, invert, rotation_from_vector, scale, sincos, slide, turn, vec,
)

# Gaps at which polishing stops: for a simple root, and for one that may be multiple.
cdef double SHARP = 1e-12
cdef double SHARPEST = 2e-16
cdef double BLUR = 1e-4
cdef int BLURS = 4
cdef int STARTS = 96


cdef void search(const Plan* plan, const Query* query, Solutions* found) noexcept nogil:
    cdef Loop loop
    found.count, found.doubtful, found.singular = 0, False, False
    if plan.method == MANY_STARTS:
        search_from_starts(query, found)
    else:
        close_loop(plan, query, &loop)
        if plan.method != GENERAL:
            search_closed_form(plan, query, &loop, found)
        elif not search_simple_roots(plan, query, &loop, found):
            add_rest(query, found)
            search_blurred(plan, query, &loop, found)
    if query.limits:
        keep_inside_limits(query, found)
    sort_by_nearness(query, found)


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
        if SHARP < gap < 1e-3:
            gap = polish(query, q, 0, SHARP)
        if gap <= query.tolerance:
            add_solution(query, found, q, gap)
    if query.limits:
        keep_inside_limits(query, found)
    sort_by_nearness(query, found)


cdef void close_loop(const Plan* plan, const Query* query, Loop* loop) noexcept nogil:
    """Folds the locked joints, and the goal, into the links."""
    cdef Frame first = plan.fixed[0], goal = query.goal
    cdef Frame* link = &first
    cdef double rest, sine, cosine
    cdef int i, j, k = 0
    for i in range(plan.stages):
        j = plan.variable[i]
        rest = query.rest[j] / query.unit[j] if j >= 0 else 0
        if j < 0 or not query.locked & only(j):
            loop.joint[k].slides, loop.joint[k].rest, loop.variable[k] = plan.slides[i], rest, j
            link = loop.link + k
            link[0] = plan.fixed[i + 1]
            k += 1
        elif plan.slides[i]:
            link[0] = compose(slide(link[0], rest), plan.fixed[i + 1])
        else:
            sincos(rest, &sine, &cosine)
            link[0] = compose(turn(link[0], sine, cosine), plan.fixed[i + 1])
    goal.p = scale(1 / query.length, goal.p)
    link[0] = compose(link[0], compose(invert(goal), first))


cdef inline Notes fresh_notes(double tiny, double slack) noexcept nogil:
    cdef Notes notes
    notes.tiny, notes.slack = tiny, slack
    notes.doubtful = notes.singular = notes.unfinished = notes.approximate = False
    return notes


cdef inline double read_candidate(
    const Query* query, const Loop* loop, const Value* value, double* q, JointSet* free
) noexcept nogil:
    """Returns how far the phantom joints are from zero."""
    cdef double amount, phantom = 0
    cdef int i, j
    memcpy(q, query.rest, query.chain.variables * sizeof(double))
    free[0] = 0
    for i in range(6):
        j = loop.variable[i]
        if j >= 0 or j == PHANTOM:
            amount = value[i].x if loop.joint[i].slides else atan2(value[i].y, value[i].x)
            if j == PHANTOM:
                phantom = max(phantom, fabs(amount))
                continue
            q[j] = loop.sign * amount * query.unit[j]
            if value[i].free and fabs(remainder(q[j] - query.rest[j], 2 * M_PI)) < 1e-9:
                q[j] = query.rest[j]
                free[0] |= only(j)
    return phantom


cdef void add_rest(const Query* query, Solutions* found) noexcept nogil:
    """An arm that is at the goal already is an answer, however singular its posture."""
    cdef double q[MAX_JOINTS]
    memcpy(q, query.rest, query.chain.variables * sizeof(double))
    cdef double gap = gap_at(query, q)
    if gap <= 1e-14:
        add_solution(query, found, q, gap)


cdef void add_rough(
    const Query* query, const Loop* loop, const Candidates* candidates, Solutions* found
) noexcept nogil:
    """For candidates that may be far off, multiple roots, or anywhere on a curve of solutions."""
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef JointSet free
    cdef int i
    found.singular = True
    for i in range(candidates.count):
        read_candidate(query, loop, candidates.value[i], q, &free)
        gap = polish(query, q, query.locked, SHARPEST)
        if gap <= query.tolerance:
            add_solution(query, found, q, walk_to_rest(query, q, gap))


cdef inline void solve_closed_form(
    Method method, Notes* notes, const Loop* loop, Candidates* candidates
) noexcept nogil:
    candidates.count = 0
    if method == SPHERICAL:
        solve_spherical(notes, loop, candidates)
    elif method == PLANAR:
        solve_planar(notes, loop, candidates)
    else:
        solve_cartesian(notes, loop, candidates)


cdef void search_closed_form(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef Notes notes = fresh_notes(1e-6, max(1e-6, sqrt(plan.flaw)))
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef JointSet free
    cdef int i
    cut_loop(whole, plan.cut, &loop)
    solve_closed_form(plan.method, &notes, &loop, &candidates)
    cdef double enough = 1e-15 if notes.doubtful else SHARP
    if notes.doubtful:
        add_rest(query, found)
    for i in range(candidates.count):
        if read_candidate(query, &loop, candidates.value[i], q, &free) > 1e-2:
            continue
        gap = gap_at(query, q)
        if gap > enough:
            gap = polish(query, q, query.locked | free, enough)
        if gap <= query.tolerance:
            add_solution(query, found, q, gap)
        else:
            notes.unfinished |= notes.singular
    found.doubtful, found.singular = notes.doubtful, notes.singular
    if notes.unfinished or (plan.padded and notes.singular):
        search_free_values(plan, query, &loop, notes.slack, found)
    if notes.doubtful and (notes.approximate or plan.flaw > 1e-14):
        search_blurred(plan, query, whole, found)


cdef void search_free_values(
    const Plan* plan, const Query* query, Loop* loop, double slack, Solutions* found
) noexcept nogil:
    """A joint taken as free was not quite so, or its rest led nowhere: tries other values."""
    cdef Candidates candidates
    cdef Notes notes
    cdef int i, attempt
    for attempt in range(9):
        notes = fresh_notes(1e-6 if attempt else 1e-13, slack)
        solve_closed_form(plan.method, &notes, loop, &candidates)
        add_rough(query, loop, &candidates, found)
        for i in range(6):
            loop.joint[i].rest += M_PI / 4 if attempt else 0


cdef Notes solve_cut(
    const Loop* whole, Cut cut, int blur, Loop* loop, Candidates* candidates
) noexcept nogil:
    """The general method, on the loop itself if `blur` is 0, or else on one a little distorted.

    Special geometry and round angles make the eigenproblem singular or its roots repeated. No
    distorted loop is special, and its solutions lie beside the true ones. Odd and even `blur`
    distort in opposite ways, so a double root that one turns complex the other splits in two.
    """
    cdef Notes notes = fresh_notes(1e-7, 1e-4 if blur == 0 else 0.03)
    cdef double size = 0 if blur == 0 else BLUR if blur % 2 else -BLUR
    cdef double noise[6]
    cdef Frame distortion
    cdef int i, k
    cut_loop(whole, cut, loop)
    for i in range(6 if blur else 0):
        for k in range(6):
            noise[k] = size * scatter(6 * i + k, 1 + (blur - 1) // 2)
        distortion = rotation_from_vector(vec(noise[0], noise[1], noise[2]))
        distortion.p = vec(noise[3], noise[4], noise[5])
        loop.link[i] = compose(loop.link[i], distortion)
    candidates.count = 0
    solve_general(&notes, loop, 0.37 + 1.9 * blur, size, candidates)
    return notes


cdef bint search_simple_roots(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil:
    """False, with nothing found, unless some cut gives well separated and accurate roots."""
    cdef Loop loop
    cdef Candidates candidates
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef JointSet free
    cdef int i, k
    for k in range(plan.clean_cuts):
        if solve_cut(whole, plan.general_cut[k], 0, &loop, &candidates).doubtful:
            continue
        for i in range(candidates.count):
            if read_candidate(query, &loop, candidates.value[i], q, &free) > 1e-2:
                continue
            gap = gap_at(query, q)
            if SHARP < gap < 1e-5:
                gap = polish(query, q, query.locked, SHARP)
            if gap > SHARP or not add_solution(query, found, q, gap):
                found.count = 0
                break
        else:
            return True
    return False


cdef void search_blurred(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef int blur
    if plan.cuts == 0:
        return
    for blur in range(BLURS + 1):
        solve_cut(whole, plan.general_cut[(blur - 1) // 2 % plan.cuts], blur, &loop, &candidates)
        add_rough(query, &loop, &candidates, found)


cdef double cut_error(const Plan* plan, const Query* query, Cut cut, int blur) noexcept nogil:
    cdef Loop whole, loop
    cdef Candidates candidates
    cdef double q[MAX_JOINTS]
    cdef double error, least = INFINITY
    cdef JointSet free
    cdef int i, j
    close_loop(plan, query, &whole)
    if solve_cut(&whole, cut, blur, &loop, &candidates).doubtful and blur == 0:
        return INFINITY
    for i in range(candidates.count):
        error = read_candidate(query, &loop, candidates.value[i], q, &free)
        for j in range(query.chain.variables):
            error = max(error, fabs(remainder((q[j] - query.rest[j]) / query.unit[j], 2 * M_PI)))
        least = min(least, error)
    return least


cdef inline double scatter(int dimension, int index) noexcept nogil:
    """Point `index` of a sequence that fills -1 to 1 evenly in every dimension."""
    return 2 * fmod(index * sqrt(2 + dimension * (dimension + M_PI)), 1) - 1


cdef void search_from_starts(const Query* query, Solutions* found) noexcept nogil:
    cdef double q[MAX_JOINTS]
    cdef double gap, lower, upper
    cdef int j, start
    for start in range(STARTS):
        for j in range(query.chain.variables):
            q[j] = query.rest[j]
            if start and not query.locked & only(j):
                lower, upper = q[j] - M_PI * query.unit[j], q[j] + M_PI * query.unit[j]
                if query.limits:
                    lower = max(lower, query.chain.lower[j])
                    upper = min(upper, query.chain.upper[j])
                q[j] = 0.5 * (lower + upper + (upper - lower) * scatter(j, start))
        gap = polish(query, q, query.locked, 1e-15)
        if gap <= query.tolerance:
            add_solution(query, found, q, gap)


cdef void keep_inside_limits(const Query* query, Solutions* found) noexcept nogil:
    cdef double q[MAX_JOINTS]
    cdef double gap
    cdef int i, count = found.count, n = query.chain.variables
    found.count = 0
    for i in range(count):
        if not found.singular:
            if fit_limits(query, found.q[i]):
                found.q[found.count] = found.q[i]
                found.count += 1
            continue
        # Two solutions may walk to the same place, so they are added afresh.
        memcpy(q, found.q[i], n * sizeof(double))
        gap = found.gap[i]
        if (
            fit_limits(query, q) or walk_into_limits(query, q, gap)
        ) and add_solution(query, found, q, gap):
            found.count -= not fit_limits(query, found.q[found.count - 1])
