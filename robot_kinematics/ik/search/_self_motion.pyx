"""Continuation along a curve of solutions: step the free joint, and polish the others."""

from libc.math cimport INFINITY, M_PI, ceil, copysign, fabs, floor, remainder
from libc.string cimport memcpy

from robot_kinematics.ik.search._polish cimport (
    JointSet, closes, is_singular, null_motion, only, polish,
)
from robot_kinematics.ik.search._solutions cimport fit_limits
from robot_kinematics.kinematics._chain cimport MAX_JOINTS

# Walks stop at whole steps from the rest, so that all along one curve end at the same point.
cdef double STEP = M_PI / 16
cdef int MAX_STEPS = 64


cdef double step_to(
    const Query* query, double* q, JointSet held, int joint, double value
) noexcept nogil:
    """Returns the new gap; or -1, with `q` unchanged, if the curve does not lead there."""
    cdef double trial[MAX_JOINTS]
    cdef double motion[MAX_JOINTS]
    cdef int j, share, n = query.chain.variables
    null_motion(query, q, held, joint, motion)
    if not motion[joint] > 1e-3:
        return -1
    cdef double amount = (value - q[joint]) / (query.unit[joint] * motion[joint])
    # Along the tangent first. Where a second direction is nearly idle too, that can mislead.
    for share in range(1, -1, -1):
        for j in range(n):
            trial[j] = q[j] + share * amount * motion[j] * query.unit[j]
        trial[joint] = value
        gap = polish(query, trial, held | only(joint), 5e-15)
        if closes(query, trial, gap):
            memcpy(q, trial, n * sizeof(double))
            return gap
    return -1


cdef bint is_free(const Query* query, const double* q, JointSet held, int joint) noexcept nogil:
    """Whether the joint can take a real step; at a double root it can only begin one."""
    cdef double trial[MAX_JOINTS]
    cdef double step = 0.3 * STEP * query.unit[joint]
    memcpy(trial, q, query.chain.variables * sizeof(double))
    return not held & only(joint) and (
        step_to(query, trial, held, joint, q[joint] + step) >= 0
        or step_to(query, trial, held, joint, q[joint] - step) >= 0
    )


cdef inline double way_to_rest(const Query* query, const double* q, int joint) noexcept nogil:
    cdef double way = query.rest[joint] - q[joint]
    return remainder(way, 2 * M_PI) if query.chain.periodic[joint] else way


cdef int free_joint(const Query* query, const double* q, JointSet held) noexcept nogil:
    """One that is at its rest already, or else the first; -1 if none is free."""
    cdef int j, resting
    for resting in range(1, -1, -1):
        for j in range(query.chain.variables):
            if (way_to_rest(query, q, j) == 0) == resting and is_free(query, q, held, j):
                return j
    return -1


cdef double walk_joint(
    const Query* query, double* q, double gap, JointSet held, int joint
) noexcept nogil:
    cdef double walker[MAX_JOINTS]
    cdef double after, way = way_to_rest(query, q, joint), rest = query.rest[joint]
    cdef double step = max(STEP * query.unit[joint], fabs(way) / MAX_STEPS)
    cdef int left, n = query.chain.variables
    memcpy(walker, q, n * sizeof(double))
    walker[joint] = rest - way
    for left in range(<int>ceil(fabs(way) / step) - 1, -1, -1):
        after = step_to(query, walker, held, joint, rest - copysign(left * step, way))
        if after < 0:
            break
        # Just beside a singularity the curve holds only roughly. It is worth following to its
        # end, but not to some point halfway.
        if left == 0 or after < 1e-13:
            memcpy(q, walker, n * sizeof(double))
            gap = after
    return gap


cdef bint walk_to_rest(const Query* query, double* q, double* gap) noexcept nogil:
    cdef JointSet held = query.locked
    cdef int joint = free_joint(query, q, held)
    while joint >= 0:
        gap[0] = walk_joint(query, q, gap[0], held, joint)
        held |= only(joint)
        joint = free_joint(query, q, held)
    return held != query.locked


cdef bint is_stuck_outside(
    const Query* query, const double* q, const double* walked
) noexcept nogil:
    """Whether a joint that the curve does not move is past a limit, on every turn."""
    cdef double above
    cdef int j
    for j in range(query.chain.variables):
        above = q[j] - query.chain.lower[j] + 1e-3
        if query.chain.periodic[j] and above < INFINITY:
            above -= 2 * M_PI * floor(above / (2 * M_PI))
        if fabs(walked[j] - q[j]) < 1e-9 and not (
            0 <= above <= query.chain.upper[j] - query.chain.lower[j] + 2e-3
        ):
            return True
    return False


cdef bint walk_into_limits(const Query* query, double* q) noexcept nogil:
    cdef double walker[2][MAX_JOINTS]
    cdef bint going[2]
    cdef int count, side, joint, n = query.chain.variables
    if not is_singular(query, q, walker[0]):
        return False
    for joint in range(n):
        if not is_free(query, q, query.locked, joint):
            continue
        for side in range(2):
            going[side] = True
            memcpy(walker[side], q, n * sizeof(double))
        for count in range(1, MAX_STEPS + 1):
            for side in range(2):
                going[side] = going[side] and 0 <= step_to(
                    query, walker[side], query.locked, joint,
                    q[joint] + (side - 0.5) * count * STEP * query.unit[joint],
                )
                if going[side] and fit_limits(query, walker[side]):
                    memcpy(q, walker[side], n * sizeof(double))
                    return True
                going[side] = going[side] and not is_stuck_outside(query, q, walker[side])
    return False
