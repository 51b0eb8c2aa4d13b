# At some singular poses the solutions form a curve, along which one joint is free.

from robot_kinematics.ik.search._polish cimport Query

# Moves a solution along any such curve, until the free joint is at its rest or as near as it goes.
# Updates its gap, and returns whether there was a curve.
cdef bint walk_to_rest(const Query* query, double* q, double* gap) noexcept nogil
# Moves a solution along its curve to the nearest stretch inside the limits, if there is one.
cdef bint walk_into_limits(const Query* query, double* q) noexcept nogil
