from robot_kinematics.ik.search._polish cimport Query


# `gap_at` for each row of `q`, on a chain without mimic joints. A small gap may be √2 too large.
cdef void gaps_at(const Query* query, const double* q, int count, double* gaps) noexcept nogil
