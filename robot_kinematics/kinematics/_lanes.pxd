# The tool poses of `count` configurations, as row-major 4x4 matrices.

from robot_kinematics.kinematics._chain cimport Geometry


cdef void tool_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil
