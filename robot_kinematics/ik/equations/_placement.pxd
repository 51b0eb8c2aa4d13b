# The first three joints of a loop carry a point, or a plane, to where it must be:
#     Z(q0) link0 Z(q1) link1 Z(q2) start = end.
# Each returns the count, which is at most MAX_PLACEMENTS.

from robot_kinematics.ik.equations._loop cimport Loop
from robot_kinematics.ik.equations._subproblems cimport Notes, Value
from robot_kinematics.spatial._algebra cimport Vec

cdef enum:
    MAX_PLACEMENTS = 8

# The points x with normal · x = offset.
cdef struct Plane:
    Vec normal
    double offset

cdef int place_point(
    Notes* notes, const Loop* loop, Vec start, Vec end, Value[3]* out
) noexcept nogil
cdef int place_plane(
    Notes* notes, const Loop* loop, Plane start, Plane end, Value[3]* out
) noexcept nogil
