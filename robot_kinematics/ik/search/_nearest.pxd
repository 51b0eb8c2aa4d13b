from robot_kinematics.ik._newton cimport Miss, Problem
from robot_kinematics.ik.search._polish cimport Query
from robot_kinematics.ik.search._plan cimport Plan


# The solution inside the limits that is nearest the seed. False if none meets the tolerances.
cdef bint nearest(
    const Plan* plan, const Query* query, const Problem* problem, double* q, Miss* miss
) noexcept nogil
