"""The time derivative of a chain's geometric Jacobian."""

cimport numpy as cnp
from libc.string cimport memset

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel, Geometry, joint_frames
from robot_kinematics.kinematics._states cimport SINGLE, Rows, join_batch, new_matrices, row
from robot_kinematics.spatial._algebra cimport Frame, Vec, add, cross, scale, sub, vec
from robot_kinematics.spatial._arrays cimport data

cnp.import_array()


def jacobian_rate(ChainKernel kernel not None, q, qd):
    cdef Py_ssize_t n = kernel.geometry.variables, batch = SINGLE, i
    cdef Rows positions, speeds
    q = join_batch(q, n, "q", &positions, &batch)
    qd = join_batch(qd, n, "qd", &speeds, &batch)
    cdef cnp.ndarray rates = new_matrices(batch, 6, n)
    cdef double* out = data(rates)
    if batch == SINGLE:
        store_rate(&kernel.geometry, positions.first, speeds.first, out)
        return rates
    with nogil:
        for i in range(batch):
            store_rate(&kernel.geometry, row(positions, i), row(speeds, i), out + 6 * n * i)
    return rates


cdef void store_rate(
    const Geometry* chain, const double* q, const double* qd, double* out
) noexcept nogil:
    """A column turns with the joints before it, and its lever changes with those from it on."""
    cdef Frame frames[MAX_JOINTS]
    cdef Vec axes[MAX_JOINTS]
    cdef Vec sweeps[MAX_JOINTS]  # the tool's velocity per unit speed, through this motion alone
    cdef Vec tool = joint_frames(chain, q, frames).p, spin = vec(0, 0, 0), onward = vec(0, 0, 0)
    cdef int i, n = chain.variables
    for i in range(chain.motions):
        axis = scale(chain.multiplier[i], frames[i].z)
        axes[i] = vec(0, 0, 0) if chain.slides[i] else axis
        sweeps[i] = axis if chain.slides[i] else cross(axis, sub(tool, frames[i].p))
        onward = add(onward, scale(qd[chain.source[i]], sweeps[i]))
    memset(out, 0, 6 * n * sizeof(double))
    for i in range(chain.motions):
        column = out + chain.source[i]
        accumulate(column, n, add(cross(spin, sweeps[i]), cross(axes[i], onward)))
        accumulate(column + 3 * n, n, cross(spin, axes[i]))
        spin = add(spin, scale(qd[chain.source[i]], axes[i]))
        onward = sub(onward, scale(qd[chain.source[i]], sweeps[i]))


cdef inline void accumulate(double* column, int stride, Vec v) noexcept nogil:
    column[0] += v.x
    column[stride] += v.y
    column[2 * stride] += v.z
