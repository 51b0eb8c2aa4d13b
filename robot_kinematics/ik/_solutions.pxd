# The distinct solutions of one query.

from robot_kinematics.ik._polish cimport Query
from robot_kinematics.kinematics._chain cimport MAX_JOINTS

cdef enum:
    MAX_SOLUTIONS = 48

cdef struct Solutions:
    int count
    bint doubtful  # some are near a singularity
    bint singular  # some may lie on a curve of solutions
    double gap[MAX_SOLUTIONS]
    double* q[MAX_SOLUTIONS]  # the rows of `storage`, in order
    double storage[MAX_SOLUTIONS * MAX_JOINTS]

# Adds `q`, each joint on its turn nearest the seed. False if it was there already.
cdef bint add_solution(const Query* query, Solutions* found, double* q, double gap) noexcept nogil
# Moves a solution by whole turns into the limits. False, and `q` unchanged, if that cannot be done.
cdef bint fit_limits(const Query* query, double* q) noexcept nogil
# Nearest the seed first: by the largest joint move, and among equals by the sum of squares.
cdef void sort_by_nearness(const Query* query, Solutions* found) noexcept nogil
