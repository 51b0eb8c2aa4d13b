"""Forward kinematics vectorised across configurations."""

from libc.math cimport fabs

from robot_kinematics.kinematics._chain cimport Geometry
from robot_kinematics.spatial._algebra cimport (
    Frame, compose, frame, moderate_angle, moderate_sincos, slide, store_frame, turn, vec,
)

cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define FOR_EACH_PROCESSOR __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
    #else
    #define FOR_EACH_PROCESSOR
    #endif
    """
    # A function of this type is compiled once per instruction set, and chosen when it is loaded.
    ctypedef void dispatched_void "FOR_EACH_PROCESSOR void"

cdef enum:
    LANES = 32

cdef struct Frames:
    double entry[12][LANES]


cdef inline Frame lane(const Frames* f, Py_ssize_t k) noexcept nogil:
    return frame(
        vec(f.entry[0][k], f.entry[1][k], f.entry[2][k]),
        vec(f.entry[3][k], f.entry[4][k], f.entry[5][k]),
        vec(f.entry[6][k], f.entry[7][k], f.entry[8][k]),
        vec(f.entry[9][k], f.entry[10][k], f.entry[11][k]),
    )


cdef inline void set_lane(Frames* f, Py_ssize_t k, Frame pose) noexcept nogil:
    f.entry[0][k], f.entry[1][k], f.entry[2][k] = pose.x.x, pose.x.y, pose.x.z
    f.entry[3][k], f.entry[4][k], f.entry[5][k] = pose.y.x, pose.y.y, pose.y.z
    f.entry[6][k], f.entry[7][k], f.entry[8][k] = pose.z.x, pose.z.y, pose.z.z
    f.entry[9][k], f.entry[10][k], f.entry[11][k] = pose.p.x, pose.p.y, pose.p.z


cdef dispatched_void block_of_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil:
    cdef Frames frames
    cdef Frame following = chain.fixed[0]
    cdef double amount[LANES]
    cdef double sine, cosine
    cdef Py_ssize_t i, k, large, width = chain.variables
    for k in range(LANES):
        set_lane(&frames, k, following)
        amount[k] = 0
    for i in range(chain.motions):
        following = chain.fixed[i + 1]
        for k in range(count):
            amount[k] = chain.multiplier[i] * q[k * width + chain.source[i]] + chain.offset[i]
        if chain.slides[i]:
            for k in range(LANES):
                set_lane(&frames, k, compose(slide(lane(&frames, k), amount[k]), following))
            continue
        large = 0
        for k in range(LANES):
            large += fabs(amount[k]) >= 1e5
        if large:
            for k in range(LANES):
                amount[k] = moderate_angle(amount[k])
        for k in range(LANES):
            moderate_sincos(amount[k], &sine, &cosine)
            set_lane(&frames, k, compose(turn(lane(&frames, k), sine, cosine), following))
    for k in range(count):
        store_frame(lane(&frames, k), poses + 16 * k)


cdef void tool_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil:
    cdef Py_ssize_t done = 0
    while done < count:
        block_of_poses(
            chain, q + done * chain.variables, min(count - done, LANES), poses + 16 * done
        )
        done += LANES
