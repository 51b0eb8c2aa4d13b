"""Forward kinematics on the processor's vector lanes.

The sines and cosines of a block of poses are found together. Each pose is then built from the
tool back to the base, so that a row of its matrix is one vector and is only ever scaled and added.
"""

from libc.math cimport fabs

from robot_kinematics.kinematics._chain cimport Geometry
from robot_kinematics.spatial._algebra cimport (
    Frame, moderate_angle, moderate_sincos, store_frame,
)
from robot_kinematics.spatial._dispatch cimport dispatched_void

cdef extern from *:
    """
    typedef double matrix_row __attribute__((vector_size(32)));
    typedef double unaligned_row __attribute__((vector_size(32), aligned(8)));
    static const matrix_row LAST_ROW = {0, 0, 0, 1};
    """
    # Four doubles at once. Cython takes it for one, and C does the arithmetic on all four.
    ctypedef double Row "matrix_row"
    ctypedef double UnalignedRow "unaligned_row"
    const Row LAST_ROW
    void prefetch "__builtin_prefetch" (const void* address) nogil

cdef enum:
    LANES = 8
    # Small enough to stay in the first-level cache.
    BLOCK_POSES = 32
    BLOCK_JOINTS = 256


cdef inline void all_sincos(
    const double* angles, Py_ssize_t count, double* sines, double* cosines
) noexcept nogil:
    cdef Py_ssize_t i, k, large = 0
    for i in range((count + LANES - 1) // LANES):
        for k in range(i * LANES, i * LANES + LANES):
            large += fabs(angles[k]) >= 1e5
            moderate_sincos(angles[k], &sines[k], &cosines[k])
    if large:
        for k in range(count):
            moderate_sincos(moderate_angle(angles[k]), &sines[k], &cosines[k])


cdef inline void block_of_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil:
    cdef double amount[BLOCK_JOINTS + LANES]
    cdef double sine[BLOCK_JOINTS + LANES]
    cdef double cosine[BLOCK_JOINTS + LANES]
    cdef Row rows[BLOCK_POSES][3]
    cdef Row last[4]
    cdef Row x, y, z
    cdef Frame f
    cdef Py_ssize_t i, k, at, motions = chain.motions
    for i in range(motions):
        for k in range(count):
            amount[i * count + k] = (
                chain.multiplier[i] * q[k * chain.variables + chain.source[i]] + chain.offset[i]
            )
    for k in range(LANES):
        amount[motions * count + k] = 0
    all_sincos(amount, motions * count, sine, cosine)

    store_frame(chain.fixed[motions], <double*>last)
    for k in range(count):
        rows[k][0], rows[k][1], rows[k][2] = last[0], last[1], last[2]
        # The result's memory arrives while the products are worked out.
        prefetch(poses + 16 * k)
        prefetch(poses + 16 * k + 8)
    for i in range(motions - 1, -1, -1):
        f, slides = chain.fixed[i], chain.slides[i]
        for k in range(count):
            at, x, y, z = i * count + k, rows[k][0], rows[k][1], rows[k][2]
            if slides:
                z = z + amount[at] * LAST_ROW
            else:
                x, y = cosine[at] * x - sine[at] * y, sine[at] * x + cosine[at] * y
            rows[k][0] = f.z.x * z + f.p.x * LAST_ROW + f.x.x * x + f.y.x * y
            rows[k][1] = f.z.y * z + f.p.y * LAST_ROW + f.x.y * x + f.y.y * y
            rows[k][2] = f.z.z * z + f.p.z * LAST_ROW + f.x.z * x + f.y.z * y
    cdef UnalignedRow* out = <UnalignedRow*>poses
    for k in range(count):
        out[4 * k], out[4 * k + 1], out[4 * k + 2] = rows[k][0], rows[k][1], rows[k][2]
        out[4 * k + 3] = LAST_ROW


cdef dispatched_void all_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil:
    if count == 1:
        block_of_poses(chain, q, 1, poses)  # compiled with no loops over poses
        return
    cdef Py_ssize_t done = 0, size = min(BLOCK_POSES, BLOCK_JOINTS // max(chain.motions, 1))
    while done < count:
        block_of_poses(
            chain, q + done * chain.variables, min(count - done, size), poses + 16 * done
        )
        done += size


cdef void tool_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil:
    all_poses(chain, q, count, poses)
