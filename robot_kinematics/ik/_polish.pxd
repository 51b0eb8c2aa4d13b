# Newton's method on the chain as written, down to rounding errors. Every answer comes through it.

from libc.stdint cimport uint64_t

from robot_kinematics.kinematics._chain cimport Geometry
from robot_kinematics.spatial._algebra cimport Frame
from robot_kinematics.tasks._task cimport TaskSpec

ctypedef uint64_t JointSet

cdef struct Query:
    const Geometry* chain
    const TaskSpec* task
    Frame goal
    const double* seed
    const double* rest  # the seed, brought inside the limits if they count
    bint limits
    JointSet locked  # these stay at `rest`
    double length  # the metres that count as much as a radian: the arm's size
    const double* unit  # of each joint: a radian, or `length`
    double tolerance  # the largest gap of a solution


cdef inline JointSet only(int joint) noexcept nogil:
    return <JointSet>1 << joint


# The distance from the goal, in radians and arm lengths.
cdef double gap_at(const Query* query, const double* q) noexcept nogil
# Moves the joints not `held` until the gap is `enough` or shrinks no more, and returns the gap.
cdef double polish(const Query* query, double* q, JointSet held, double enough) noexcept nogil
# The part of a unit move of `joint` that leaves the tool where it is, in joint units.
cdef void null_motion(
    const Query* query, const double* q, JointSet held, int joint, double* motion
) noexcept nogil
