# Any loop whose joints 0 and 3 are revolute.

from robot_kinematics.ik.equations._loop cimport Candidates, Loop
from robot_kinematics.ik.equations._subproblems cimport Notes

# Adds the solutions to `found`. `phase` moves joint 0's blind spot, which is at phase + π.
# `bend` is the curvature given to every slide. The real part of a complex root within the notes'
# slack is added too, with joint 0 marked as free.
cdef void solve_general(
    Notes* notes, const Loop* loop, double phase, double bend, Candidates* found
) noexcept nogil
