# What was decided about an arm when its solver was made.

from robot_kinematics.ik.equations._closed_forms cimport Method
from robot_kinematics.ik.equations._loop cimport Cut, Loop
from robot_kinematics.ik.search._polish cimport Query, only
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Frame, compose, invert, scale, sincos, slide, turn

cdef enum:
    MAX_STAGES = MAX_JOINTS + 6
    MAX_CUTS = 6

cdef struct Plan:
    Method method
    # The chain with its virtual and phantom joints, in arm lengths. Six stages are not locked.
    int stages
    Frame fixed[MAX_STAGES + 1]
    bint slides[MAX_STAGES]
    int variable[MAX_STAGES]
    bint padded  # whether there are phantom joints
    Cut cut  # of a closed form
    double flaw  # how far the arm is from the geometry that the closed form assumes
    # For the general method, the best first. The first `clean_cuts` need no blurring.
    int cuts, clean_cuts
    Cut general_cut[MAX_CUTS]


cdef inline void close_loop(const Plan* plan, const Query* query, Loop* loop) noexcept nogil:
    """Folds the locked joints, and the goal, into the links."""
    cdef Frame first = plan.fixed[0], goal = query.goal
    cdef Frame* link = &first
    cdef double rest, sine, cosine
    cdef int i, j, k = 0
    for i in range(plan.stages):
        j = plan.variable[i]
        rest = query.rest[j] if j >= 0 else 0
        if plan.slides[i]:
            rest /= query.length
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
