# From a loop's candidates to the chain's joint positions.

from robot_kinematics.ik.equations._loop cimport MAX_CANDIDATES, Candidates, Loop
from robot_kinematics.ik.search._polish cimport JointSet, Query
from robot_kinematics.ik.search._solutions cimport Solutions
from robot_kinematics.kinematics._chain cimport MAX_JOINTS

cdef struct Trials:
    int count
    double q[MAX_CANDIDATES * MAX_JOINTS]  # a row of the chain's joints for each
    JointSet free[MAX_CANDIDATES]  # the joints that the equations left free
    bint unsure[MAX_CANDIDATES]  # whether any joint of the loop was marked as free
    double gap[MAX_CANDIDATES]

# Drops the candidates in which a phantom joint is further than `phantom` from zero.
cdef void read_candidates(
    const Query* query, const Loop* loop, const Candidates* candidates, double phantom, Trials* out
) noexcept nogil
# For candidates that may be far off, multiple roots, or anywhere on a curve of solutions.
# Returns whether each led to a solution of its own, close by and clear of singularities.
cdef bint add_rough(
    const Query* query, const Loop* loop, const Candidates* candidates, Solutions* found
) noexcept nogil
# A few descents, for when the algebra was in doubt and found nothing.
cdef void add_last_resort(const Query* query, Solutions* found) noexcept nogil
# The rest for index 0; the others spread over a turn about it, inside the limits if need be.
cdef void scattered_start(const Query* query, int index, bint inside, double* q) noexcept nogil
# An arm that is at the goal already is an answer, however singular its posture.
cdef void add_rest(const Query* query, Solutions* found) noexcept nogil
# Rounding hides a triple root to within 1e-5 rad. If round angles solve as well, takes those.
cdef double prefer_round_angles(const Query* query, double* q, double gap) noexcept nogil
