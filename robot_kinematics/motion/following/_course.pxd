# A tool path as one chain sees it: the joint positions and rates that keep the tool on it.

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, Geometry
from robot_kinematics.motion._quintic cimport Knots
from robot_kinematics.tasks._task cimport TaskSpec

cdef struct Course:
    const Geometry* chain
    const TaskSpec* task
    const Knots* path  # x, y, z and a quaternion of any length, against the distance s
    double position_tolerance, orientation_tolerance
    double row_weight[6]
    double ease[MAX_JOINTS]  # each joint's share of a motion that several could make
    double lower[MAX_JOINTS]
    double upper[MAX_JOINTS]
    # The rates that spare freedoms should have, fading from the first to the second.
    double drift[2][MAX_JOINTS]
    double drift_start, drift_end
    # The piece of the path in use, which is extrapolated past its ends.
    Py_ssize_t piece
    double piece_start, piece_end
    double coefficients[7][6]


cdef void select_piece(Course* course, double s) noexcept nogil
# How far the tool is from the path's pose at s, as a share of the tolerances.
cdef double miss(const Course* course, double s, const double* q) noexcept nogil
# Damped Newton steps onto the path; returns whether they converged.
cdef bint project(
    const Course* course, double s, double* q, double damping, int steps
) noexcept nogil
# dq/ds and d²q/ds² at a point of the path.
cdef void derivatives(
    const Course* course, double s, const double* q, double* first, double* second
) noexcept nogil
