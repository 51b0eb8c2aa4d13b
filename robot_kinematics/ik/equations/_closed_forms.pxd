from robot_kinematics.ik.equations._loop cimport Candidates, Loop
from robot_kinematics.ik.equations._subproblems cimport Notes

cdef enum Method:
    SPHERICAL = 0  # the last three joints are revolute, and their axes meet in a point
    PLANAR = 1  # the last three joints move in one plane, and the very last is revolute
    CARTESIAN = 2  # three joints are prismatic, and the first is not one of them
    # These two have no closed form.
    GENERAL = 3
    MANY_STARTS = 4

cdef void solve_closed_form(
    Method method, Notes* notes, const Loop* loop, Candidates* found
) noexcept nogil
