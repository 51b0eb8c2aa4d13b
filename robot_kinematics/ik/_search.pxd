# From a goal to its checked, distinct solutions, by the method that was chosen for the arm.

from robot_kinematics.ik._loop cimport Candidates, Cut, Loop
from robot_kinematics.ik._polish cimport Query
from robot_kinematics.ik._solutions cimport Solutions
from robot_kinematics.ik._subproblems cimport Notes
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Frame

cdef enum:
    MAX_STAGES = MAX_JOINTS + 6
    MAX_CUTS = 3

cdef enum Method:
    SPHERICAL, PLANAR, CARTESIAN, GENERAL, MANY_STARTS

cdef struct Plan:
    Method method
    # The chain with its virtual and phantom joints, in arm lengths. Six stages are not locked.
    int stages
    Frame fixed[MAX_STAGES + 1]
    bint slides[MAX_STAGES]
    int variable[MAX_STAGES]
    bint padded  # whether there are phantom joints
    Cut cut  # of a closed form
    double flaw  # how far the arm is from the geometry that the closed form assumes
    # For the general method, the best first. The first `clean_cuts` need no blurring.
    int cuts, clean_cuts
    Cut general_cut[MAX_CUTS]

cdef void search(const Plan* plan, const Query* query, Solutions* found) noexcept nogil
# Polishes candidates that are all but solutions, and treats them as `search` treats its own.
cdef void refine(
    const Query* query, const double* candidates, Py_ssize_t count, Solutions* found
) noexcept nogil
# How far from the seed the nearest unpolished root of a cut is; infinite if any is in doubt.
cdef double cut_error(const Plan* plan, const Query* query, Cut cut, int blur) noexcept nogil
