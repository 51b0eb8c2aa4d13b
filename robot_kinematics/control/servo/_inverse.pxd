# The servo's Jacobian inverse: position first, then orientation with what freedom is left.
#
# Each level inverts a singular value σ as σ³ / (σ⁴ + λ⁴). Unlike plain damping this is exact to
# (λ / σ)⁴ away from a singularity, needs no switch, and ignores directions that the task or the
# arm does not have.

from robot_kinematics.control.servo._model cimport (
    Directions, Matrix, Model, Settings, add_outer, no_twist, plus, times, zero_matrix,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, pose_and_jacobian
from robot_kinematics.spatial._algebra cimport Frame, Twist, Vec, dot, scale, sub

cdef struct Inverse:
    int n
    Twist column[MAX_JOINTS]  # of the Jacobian
    Twist row[MAX_JOINTS]  # joint j's answer to a linear, then to an angular, velocity


cdef inline Frame invert_at(
    const Model* model, const Directions* task, const double* q, Inverse* inverse
) noexcept nogil:
    """Returns the tool's pose."""
    cdef const Settings* s = &model.settings
    cdef Frame tool = pose_and_jacobian(model.chain, q, inverse.column)
    cdef Vec moves[MAX_JOINTS]
    cdef Vec turns[MAX_JOINTS]
    cdef Matrix gram = zero_matrix(), coupling = zero_matrix(), remainder = zero_matrix()
    cdef int j
    inverse.n = s.n
    for j in range(s.n):
        moves[j] = times(task.linear, scale(s.unit[j] / s.length, inverse.column[j].linear))
        turns[j] = times(task.angular, scale(s.unit[j], inverse.column[j].angular))
        add_outer(&gram, moves[j], moves[j])
        add_outer(&coupling, turns[j], moves[j])
    gram = filtered_inverse(gram, 0.004)
    for j in range(s.n):
        row = times(gram, moves[j])
        inverse.row[j].linear = scale(s.unit[j] / s.length, row)
        inverse.row[j].angular = sub(turns[j], times(coupling, row))
        add_outer(&remainder, inverse.row[j].angular, turns[j])
    # The wider damping lets a wrist go straight through a near miss, not spin half a turn.
    remainder = filtered_inverse(remainder, 0.04 if s.loose_orientation else 0.02)
    for j in range(s.n):
        inverse.row[j].angular = scale(s.unit[j], times(remainder, inverse.row[j].angular))
    return tool


cdef inline Matrix filtered_inverse(Matrix a, double damping) noexcept nogil:
    """(A² + λ⁴ I)⁻¹ A for a symmetric A, by an LDL' factorisation."""
    cdef double floor = damping * damping * damping * damping
    cdef double first = 1 / (dot(a.x, a.x) + floor), xy = dot(a.x, a.y), xz = dot(a.x, a.z)
    cdef double l21 = xy * first, l31 = xz * first, yz = dot(a.y, a.z) - l21 * xz
    cdef double second = 1 / max(dot(a.y, a.y) + floor - l21 * xy, floor), l32 = yz * second
    cdef double third = 1 / max(dot(a.z, a.z) + floor - l31 * xz - l32 * yz, floor)
    cdef Vec y = sub(a.y, scale(l21, a.x))
    cdef Matrix result
    result.z = scale(third, sub(sub(a.z, scale(l31, a.x)), scale(l32, y)))
    result.y = sub(scale(second, y), scale(l32, result.z))
    result.x = sub(sub(scale(first, a.x), scale(l21, result.y)), scale(l31, result.z))
    return result


cdef inline Twist tool_twist(const Inverse* inverse, const double* qd) noexcept nogil:
    cdef Twist total = no_twist()
    cdef int j
    for j in range(inverse.n):
        total = plus(total, qd[j], inverse.column[j])
    return total


cdef inline void amend_position(const Inverse* inverse, Vec wanted, double* qd) noexcept nogil:
    cdef Vec missing = wanted
    cdef int j
    for j in range(inverse.n):
        missing = sub(missing, scale(qd[j], inverse.column[j].linear))
    for j in range(inverse.n):
        qd[j] += dot(inverse.row[j].linear, missing)


cdef inline void amend(const Inverse* inverse, Twist wanted, double* qd) noexcept nogil:
    """Changes `qd` by the least that makes it give the twist `wanted`."""
    amend_position(inverse, wanted.linear, qd)
    cdef Vec missing = wanted.angular
    cdef int j
    for j in range(inverse.n):
        missing = sub(missing, scale(qd[j], inverse.column[j].angular))
    for j in range(inverse.n):
        qd[j] += dot(inverse.row[j].angular, missing)


cdef inline void solve(const Inverse* inverse, Twist wanted, double* qd) noexcept nogil:
    cdef int j
    for j in range(inverse.n):
        qd[j] = 0
    amend(inverse, wanted, qd)
