# Two equations in two joints, f[i](a) = g[i](c): the intersection of two conics.

from robot_kinematics.ik.equations._subproblems cimport Joint, Notes, Value, Wave

cdef enum:
    MAX_PAIRS = 8  # four solutions, and as many again that are too close to call

cdef struct Side:
    Joint joint
    Wave equation[2]

# Returns the count.
cdef int intersect(Notes* notes, const Side* f, const Side* g, Value* a, Value* c) noexcept nogil
# Whether `a` drops out of some combination of the equations, and that combination's roots.
cdef bint separates(const Side* f) noexcept nogil
cdef int separated_roots(Notes* notes, const Side* f, const Side* g, Value* c) noexcept nogil
