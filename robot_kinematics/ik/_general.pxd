# Any loop whose joints 0 and 3 are revolute.

from robot_kinematics.ik._loop cimport Candidates, Loop
from robot_kinematics.ik._subproblems cimport Notes

# Adds the solutions to `found`. `phase` moves joint 0's blind spot, which is at phase + π.
# `bend` is the curvature given to every slide.
cdef void solve_general(
    Notes* notes, const Loop* loop, double phase, double bend, Candidates* found
) noexcept nogil
