from robot_kinematics.ik.search._plan cimport Plan
from robot_kinematics.ik.search._polish cimport Query
from robot_kinematics.ik.search._solutions cimport Solutions


# The checked, distinct solutions, nearest the seed first.
cdef void search(const Plan* plan, const Query* query, Solutions* found) noexcept nogil
# The same, from candidates that are all but solutions.
cdef void refine(
    const Query* query, const double* candidates, Py_ssize_t count, Solutions* found
) noexcept nogil
