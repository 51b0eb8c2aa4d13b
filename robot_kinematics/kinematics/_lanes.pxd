# The tool poses of many configurations at once, one in each lane of the processor's vector unit.

from robot_kinematics.kinematics._chain cimport Geometry


cdef void tool_poses(
    const Geometry* chain, const double* q, Py_ssize_t count, double* poses
) noexcept nogil
