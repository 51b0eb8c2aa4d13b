from robot_kinematics.ik.equations._loop cimport Loop
from robot_kinematics.ik.search._plan cimport Plan
from robot_kinematics.ik.search._polish cimport Query
from robot_kinematics.ik.search._solutions cimport Solutions


cdef void search_closed_form(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil
