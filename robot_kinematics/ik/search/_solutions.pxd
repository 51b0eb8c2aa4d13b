# The distinct solutions of one query.

from libc.math cimport M_PI

from robot_kinematics.ik.search._polish cimport Query
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport nearest_integer

cdef enum:
    MAX_SOLUTIONS = 48

cdef enum Fit:
    OUTSIDE = 0
    INSIDE = 1
    MOVED = 2  # by a hair, onto a limit

cdef struct Solutions:
    int count
    bint doubtful  # some are near a singularity
    bint singular  # some may be multiple, or lie on a curve of solutions
    double gap[MAX_SOLUTIONS]
    double* q[MAX_SOLUTIONS]  # the rows of `storage`, in order
    double storage[MAX_SOLUTIONS * MAX_JOINTS]


cdef inline void add_distinct(
    const Query* query, Solutions* found, const double* q, double gap
) noexcept nogil:
    """Adds `q`, each joint on its turn nearest the seed. There must be room."""
    cdef int j, n = query.chain.variables
    cdef double* row = found.storage + n * found.count
    for j in range(n):
        row[j] = q[j]
        if query.chain.periodic[j]:
            row[j] -= 2 * M_PI * nearest_integer((q[j] - query.rest[j]) * (0.5 / M_PI))
    found.q[found.count], found.gap[found.count] = row, gap
    found.count += 1


# As `add_distinct`, unless it is there already: then False.
cdef bint add_solution(
    const Query* query, Solutions* found, const double* q, double gap
) noexcept nogil
cdef bint is_known(
    const Query* query, const Solutions* found, const double* q, double distance
) noexcept nogil
# Moves a solution by whole turns into the limits. `q` is unchanged if that cannot be done.
cdef Fit fit_limits(const Query* query, double* q) noexcept nogil
# Nearest the seed first: by the largest joint move, and among equals by the sum of squares.
cdef void sort_by_nearness(const Query* query, Solutions* found) noexcept nogil
