# Each adds a loop's solutions to `found`.

from robot_kinematics.ik.equations._loop cimport Candidates, Loop
from robot_kinematics.ik.equations._subproblems cimport Notes

# The last three joints are revolute and their axes meet in a point.
cdef void solve_spherical(Notes* notes, const Loop* loop, Candidates* found) noexcept nogil
# The last three joints move in one plane, and the very last is revolute.
cdef void solve_planar(Notes* notes, const Loop* loop, Candidates* found) noexcept nogil
# Three joints are prismatic, and the first is not one of them.
cdef void solve_cartesian(Notes* notes, const Loop* loop, Candidates* found) noexcept nogil
