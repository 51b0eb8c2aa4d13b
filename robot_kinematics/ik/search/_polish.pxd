# Newton's method on the chain as written, down to rounding errors. Every answer comes through it.

from libc.math cimport M_PI, fmod, sqrt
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
    double tolerance  # a gap that is within the closure even if all of it is in the position


cdef inline JointSet only(int joint) noexcept nogil:
    return <JointSet>1 << joint


cdef inline double scatter(int dimension, int index) noexcept nogil:
    """Point `index` of a sequence that fills -1 to 1 evenly in every dimension."""
    return 2 * fmod(index * sqrt(2 + dimension * (dimension + M_PI)), 1) - 1


cdef inline bint closes(const Query* query, const double* q, double gap) noexcept nogil:
    """Whether `q` is a solution: within 1e-9 m and 1e-9 rad of the goal."""
    return gap <= query.tolerance or barely_closes(query, q, gap)


cdef bint barely_closes(const Query* query, const double* q, double gap) noexcept nogil
# The distance from the goal, in radians and arm lengths.
cdef double gap_at(const Query* query, const double* q) noexcept nogil
# Moves the joints not `held` until the gap is `enough` or shrinks no more, and returns the gap.
cdef double polish(const Query* query, double* q, JointSet held, double enough) noexcept nogil
# Whether some unit `motion` of the unlocked joints nearly leaves the tool where it is.
cdef bint is_singular(const Query* query, const double* q, double* motion) noexcept nogil
# The part of a unit move of `joint` that leaves the tool where it is, in joint units.
cdef void null_motion(
    const Query* query, const double* q, JointSet held, int joint, double* motion
) noexcept nogil
