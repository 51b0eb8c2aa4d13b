"""Checks eight candidates at once, one in each lane of the processor's vector unit."""

from libc.math cimport sqrt

from robot_kinematics.ik.search._polish cimport gap_at
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, dot, moderate_sincos, rotate, scale, slide, sub, transform, turn, vec,
)
from robot_kinematics.spatial._dispatch cimport dispatched_void

cdef enum:
    LANES = 8


cdef void gaps_at(const Query* query, const double* q, int count, double* gaps) noexcept nogil:
    cdef int i, n = query.chain.variables
    if query.task.rows < 6 or count < 3:
        for i in range(count):
            gaps[i] = gap_at(query, q + i * n)
    else:
        while count > 0:
            pose_gaps(query, q, min(count, LANES), gaps)
            q, gaps, count = q + LANES * n, gaps + LANES, count - LANES


cdef dispatched_void pose_gaps(
    const Query* query, const double* q, Py_ssize_t count, double* gaps
) noexcept nogil:
    """Carries the origin, x and z of each tool back to the base."""
    cdef double entry[9][LANES]
    cdef double amount[MAX_JOINTS][LANES]
    cdef double gap[LANES]
    cdef double sine, cosine
    cdef Py_ssize_t i, j, k, n = query.chain.variables
    cdef Frame link = query.chain.fixed[query.chain.motions]
    for k in range(LANES):
        set_lane(entry, k, link.p, link.x, link.z)
    for i in range(n):
        for k in range(LANES):
            amount[i][k] = q[min(k, count - 1) * n + i]
    for i in range(query.chain.motions - 1, -1, -1):
        link = query.chain.fixed[i]
        j = query.chain.source[i]
        slides = <double>query.chain.slides[i]
        for k in range(LANES):
            moderate_sincos((1 - slides) * amount[j][k], &sine, &cosine)
            moved = slide(turn(link, sine, cosine), slides * amount[j][k])
            set_lane(
                entry, k, transform(moved, lane(entry, 0, k)), rotate(moved, lane(entry, 3, k)),
                rotate(moved, lane(entry, 6, k)),
            )
    for k in range(LANES):
        p = scale(1 / query.length, sub(lane(entry, 0, k), query.goal.p))
        x, z = sub(lane(entry, 3, k), query.goal.x), sub(lane(entry, 6, k), query.goal.z)
        gap[k] = sqrt(dot(p, p) + dot(x, x) + dot(z, z))
    for k in range(count):
        gaps[k] = gap[k]


cdef inline Vec lane(double[LANES]* entry, int first, Py_ssize_t k) noexcept nogil:
    return vec(entry[first][k], entry[first + 1][k], entry[first + 2][k])


cdef inline void set_lane(double[LANES]* entry, Py_ssize_t k, Vec p, Vec x, Vec z) noexcept nogil:
    entry[0][k], entry[1][k], entry[2][k] = p.x, p.y, p.z
    entry[3][k], entry[4][k], entry[5][k] = x.x, x.y, x.z
    entry[6][k], entry[7][k], entry[8][k] = z.x, z.y, z.z
