from robot_kinematics.ik.equations._loop cimport Cut, Loop
from robot_kinematics.ik.search._plan cimport Plan
from robot_kinematics.ik.search._polish cimport Query
from robot_kinematics.ik.search._solutions cimport Solutions


cdef void search_general(
    const Plan* plan, const Query* query, const Loop* whole, Solutions* found
) noexcept nogil
# The thorough part of that, from its `first` attempt on. It also backs up the closed forms.
cdef void search_blurred(
    const Plan* plan, const Query* query, const Loop* whole, int first, Solutions* found
) noexcept nogil
# How far from the rest the nearest unpolished root of a cut is; infinite if any is in doubt.
cdef double cut_error(const Plan* plan, const Query* query, Cut cut, bint blurred) noexcept nogil
