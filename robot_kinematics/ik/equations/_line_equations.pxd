# Raghavan and Roth's equations. Joint 3 does not move its own axis. Reaching that line both ways
# round the loop gives
#     Z(q0) left(q1, q2) = right(q4, q5)
# for fourteen functions of the line, each quadratic in every joint's x: tan(q / 2), or q for a
# slide. Three samples of each joint therefore give all coefficients.

from libc.string cimport memset

from robot_kinematics.ik.equations._loop cimport Loop
from robot_kinematics.ik.equations._subproblems cimport Joint, Value, turned, value_of
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, cross, dot, invert, rotate, scale, sub, transform, vec,
)

cdef enum:
    EQUATIONS = 14  # the first SCALARS are free of q0; then come four pairs of x and y
    SCALARS = 6
    TERMS = 8  # of the right side: its Lagrange basis on the 3 x 3 samples, less the first
    MONOMIALS = 9  # of the left side: x1^i x2^j, at 3 i + j

cdef struct Line:
    Vec point, direction

cdef struct Equations:
    double left[MONOMIALS][EQUATIONS]
    double right[1 + TERMS][EQUATIONS]  # the constant, then each term's coefficient
    double denominator[MONOMIALS]  # which both sides have been multiplied by


cdef inline double sample(int index) noexcept nogil:
    return -1 if index == 2 else index


cdef inline double curvature(Joint joint, double bend) noexcept nogil:
    """A joint's functions, times 1 + (curvature x)², are quadratics in x."""
    return bend if joint.slides else 1


cdef inline Line sampled(Joint joint, double bend, double x, Line line) noexcept nogil:
    """The line after the joint has moved to x, which is 0, 1 or -1."""
    if x == 0:
        return line
    if not joint.slides:
        line.point = turned(value_of(0, x), line.point)
        line.direction = turned(value_of(0, x), line.direction)
        return line
    # A bent slide turns about an axis parallel to y, at a distance of 1 / (2 bend).
    cdef double shrink = 1 / (1 + bend * bend)
    cdef double cosine = (1 - bend * bend) * shrink, sine = 2 * bend * x * shrink
    cdef Vec p = line.point, d = line.direction
    line.point = vec(
        cosine * p.x + sine * p.z + bend * shrink, p.y, cosine * p.z - sine * p.x + x * shrink
    )
    line.direction = vec(cosine * d.x + sine * d.z, d.y, cosine * d.z - sine * d.x)
    return line


cdef inline Line seen_through(Frame link, Line line) noexcept nogil:
    line.point, line.direction = transform(link, line.point), rotate(link, line.direction)
    return line


cdef inline void line_functions(Line line, double* out) noexcept nogil:
    cdef Vec p = line.point, d = line.direction, moment = cross(p, d)
    cdef Vec mirrored = sub(scale(dot(p, p), d), scale(2 * dot(p, d), p))
    out[0], out[1] = dot(p, p), dot(p, d)
    out[2], out[3], out[4], out[5] = p.z, d.z, moment.z, mirrored.z
    out[6], out[7], out[8], out[9] = p.x, p.y, d.x, d.y
    out[10], out[11], out[12], out[13] = moment.x, moment.y, mirrored.x, mirrored.y


cdef inline void to_quadratic(
    double* at_0, double* at_1, double* at_minus_1, double k
) noexcept nogil:
    """Turns three samples of each function into its coefficients of 1, x and x²."""
    cdef double half_weight = 0.5 * (1 + k * k), odd, even
    cdef int e
    for e in range(EQUATIONS):
        odd, even = at_1[e] - at_minus_1[e], at_1[e] + at_minus_1[e]
        at_1[e], at_minus_1[e] = half_weight * odd, half_weight * even - at_0[e]


cdef inline void fill_left(
    const Loop* loop, Value phase, double bend, Equations* out
) noexcept nogil:
    cdef Line axis, line
    cdef int i, j
    cdef Frame first = loop.link[0]
    first.x, first.y = turned(phase, first.x), turned(phase, first.y)
    first.z, first.p = turned(phase, first.z), turned(phase, first.p)
    axis.point, axis.direction = loop.link[2].p, loop.link[2].z
    for j in range(3):
        line = seen_through(loop.link[1], sampled(loop.joint[2], bend, sample(j), axis))
        for i in range(3):
            line_functions(
                seen_through(first, sampled(loop.joint[1], bend, sample(i), line)),
                out.left[3 * i + j],
            )
        to_quadratic(
            out.left[j], out.left[3 + j], out.left[6 + j], curvature(loop.joint[1], bend)
        )
    for i in range(0, MONOMIALS, 3):
        to_quadratic(
            out.left[i], out.left[i + 1], out.left[i + 2], curvature(loop.joint[2], bend)
        )


cdef inline void fill_right(const Loop* loop, double bend, Equations* out) noexcept nogil:
    cdef Frame back_3 = invert(loop.link[3]), back_4 = invert(loop.link[4])
    cdef Frame back_5 = invert(loop.link[5])
    cdef Line axis, line
    cdef int i, j, e
    axis.point, axis.direction = back_3.p, back_3.z
    for i in range(3):
        line = seen_through(back_4, sampled(loop.joint[4], bend, -sample(i), axis))
        for j in range(3):
            line_functions(
                seen_through(back_5, sampled(loop.joint[5], bend, -sample(j), line)),
                out.right[3 * i + j],
            )
    for i in range(1, 1 + TERMS):
        for e in range(EQUATIONS):
            out.right[i][e] -= out.right[0][e]
    cdef double k1 = curvature(loop.joint[1], bend), k2 = curvature(loop.joint[2], bend)
    memset(out.denominator, 0, sizeof(out.denominator))
    out.denominator[0], out.denominator[2] = 1, k2 * k2
    out.denominator[6], out.denominator[8] = k1 * k1, k1 * k1 * k2 * k2
