# Damped Newton descent toward a goal, inside a box of joint limits.

from robot_kinematics.kinematics._chain cimport Geometry
from robot_kinematics.spatial._algebra cimport Frame
from robot_kinematics.tasks._task cimport TaskSpec

cdef struct Problem:
    const Geometry* chain
    const TaskSpec* task
    Frame goal
    const double* lower  # equal to `upper` for a locked joint
    const double* upper
    double length  # the metres that count as much as a radian: the arm's size
    double position_tolerance, orientation_tolerance

cdef struct Miss:
    double cost  # the weighted sum of squared errors
    double position, orientation  # metres and radians, unweighted

# Each moves `q`, which starts inside the box, and returns whether it met the tolerances.
# `descend` is quick, and gives up when it stalls.
cdef bint descend(const Problem* problem, double* q, Miss* miss) noexcept nogil
# `settle` never raises the cost, and goes on to a local minimum.
cdef bint settle(const Problem* problem, double* q, Miss* miss) noexcept nogil
