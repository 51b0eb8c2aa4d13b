"""Most poses take one pass of a closed form. Its notes say when a singularity calls for more."""

from libc.math cimport M_PI, sqrt

from robot_kinematics.ik.equations._closed_forms cimport solve_closed_form
from robot_kinematics.ik.equations._loop cimport Candidates, cut_loop
from robot_kinematics.ik.equations._subproblems cimport Notes, fresh_notes
from robot_kinematics.ik.search._candidates cimport (
    Trials, add_last_resort, add_rest, add_rough, prefer_round_angles, read_candidates,
)
from robot_kinematics.ik.search._general_search cimport search_blurred
from robot_kinematics.ik.search._polish cimport closes, polish
from robot_kinematics.ik.search._solutions cimport add_distinct, add_solution

# A joint with a shorter lever is first tried at its rest.
cdef double TINY = 1e-6


cdef void search_closed_form(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil:
    cdef Loop loop
    cdef Candidates candidates
    cdef Trials trials
    cdef Notes notes = fresh_notes(TINY, max(1e-6, sqrt(plan.flaw)))
    cut_loop(whole, plan.cut, &loop)
    solve_closed_form(plan.method, &notes, &loop, &candidates)
    read_candidates(query, &loop, &candidates, 1e-2, &trials)
    if notes.doubtful:
        add_rest(query, found)
    add_trials(query, &trials, &notes, found)
    found.doubtful = found.singular = notes.doubtful
    if notes.unfinished or (plan.padded and notes.singular):
        search_free_values(plan, query, &loop, notes.slack, found)
    # A neglected term can split a double root, or break up a curve of solutions.
    if notes.doubtful and (notes.approximate or plan.flaw > 1e-14):
        search_blurred(plan, query, whole, 0, found)
    elif notes.singular and found.count == 0:
        add_last_resort(query, found)


cdef inline void add_trials(
    const Query* query, Trials* trials, Notes* notes, Solutions* found
) noexcept nogil:
    cdef double gap, enough = 2e-15 if notes.doubtful else 2e-11
    # Clear of singularities, exact roots are distinct; but a ball joint has two for each position.
    cdef bint distinct = not notes.doubtful and query.task.rows >= 5
    cdef double* q
    cdef int i
    for i in range(trials.count):
        q, gap = trials.q + i * query.chain.variables, trials.gap[i]
        if not gap <= enough:
            gap, distinct = polish(query, q, query.locked | trials.free[i], enough), False
        if not closes(query, q, gap):
            notes.unfinished |= notes.singular
        elif distinct:
            add_distinct(query, found, q, gap)
        else:
            if notes.doubtful:
                gap = prefer_round_angles(query, q, gap)
            add_solution(query, found, q, gap)


cdef void search_free_values(
    const Plan* plan, const Query* query, Loop* loop, double slack, Solutions* found
) noexcept nogil:
    """A joint taken as free was not quite so, or its rest led nowhere: tries other values."""
    cdef Candidates candidates
    cdef Notes notes = fresh_notes(1e-13, slack)
    cdef int i, _
    for _ in range(6):
        solve_closed_form(plan.method, &notes, loop, &candidates)
        add_rough(query, loop, &candidates, found)
        # With this much slack a branch that is out of reach still gives a start, on its edge.
        notes = fresh_notes(TINY, 10)
        for i in range(6):
            loop.joint[i].rest += 0.1 if loop.joint[i].slides else 0.4 * M_PI
