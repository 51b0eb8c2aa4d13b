"""Raghavan and Roth's fourteen equations, reduced to a 16 x 16 eigenproblem.

Joint 3 does not move its own axis. Reaching that line both ways round the loop gives

    Z(q0) left(q1, q2) = right(q4, q5)

for fourteen functions of the line, each quadratic in every joint's x: tan(q / 2), or q for a slide.
Three samples of each joint therefore give all coefficients.

Together with their multiples by x1 they are 28 equations, linear in 28 unknowns: twelve monomials
of (x1, x2), and the right side's eight terms twice. Twelve equations are free of q0, and eliminate
as many unknowns. The other sixteen are linear in x0: (A + x0 B) v = 0.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy, memset

from robot_kinematics.ik.equations._eigen cimport (
    ORDER, Row, add_multiple, divide, eigenvalues, eigenvector, inner, to_hessenberg,
)
from robot_kinematics.ik.equations._loop cimport propose
from robot_kinematics.ik.equations._subproblems cimport Joint, Value, turned, value_of
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, cross, dot, invert, rotate, scale, sincos, sub, transform, vec,
)
from robot_kinematics.spatial._dispatch cimport dispatched_void

cdef enum:
    EQUATIONS = 14  # the first SCALARS are free of q0; then come four pairs of x and y
    SCALARS = 6
    TERMS = 8  # of the right side: its Lagrange basis on the 3 x 3 samples, less the first
    MONOMIALS = 9  # x1^i x2^j, at 3 i + j
    # The unknowns: x1^i x2^j at 3 i + j for i up to 3, then the terms, then x1 times the terms.
    FIRST_TERM = 12
    UNKNOWNS = 28
    CONSTRAINTS = 12
    WIDTH = 32  # of a row of unknowns, padded to whole vectors

cdef struct Line:
    Vec point, direction

cdef struct System:
    double left[MONOMIALS][EQUATIONS]
    double right[1 + TERMS][EQUATIONS]  # the constant, then each term's coefficient
    double denominator[MONOMIALS]  # which the equations have been multiplied by
    Row unknown[UNKNOWNS]  # each as a combination of the sixteen that are kept

cdef double[3] SAMPLES = [0, 1, -1]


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


cdef void fill_left(const Loop* loop, Value phase, double bend, System* system) noexcept nogil:
    cdef Line axis, line
    cdef int i, j
    cdef Frame first = loop.link[0]
    first.x, first.y = turned(phase, first.x), turned(phase, first.y)
    first.z, first.p = turned(phase, first.z), turned(phase, first.p)
    axis.point, axis.direction = loop.link[2].p, loop.link[2].z
    for j in range(3):
        line = seen_through(loop.link[1], sampled(loop.joint[2], bend, SAMPLES[j], axis))
        for i in range(3):
            line_functions(
                seen_through(first, sampled(loop.joint[1], bend, SAMPLES[i], line)),
                system.left[3 * i + j],
            )
        to_quadratic(
            system.left[j], system.left[3 + j], system.left[6 + j], curvature(loop.joint[1], bend)
        )
    for i in range(0, MONOMIALS, 3):
        to_quadratic(
            system.left[i], system.left[i + 1], system.left[i + 2], curvature(loop.joint[2], bend)
        )


cdef void fill_right(const Loop* loop, double bend, System* system) noexcept nogil:
    cdef Frame back_3 = invert(loop.link[3]), back_4 = invert(loop.link[4])
    cdef Frame back_5 = invert(loop.link[5])
    cdef Line axis, line
    cdef int i, j, e
    axis.point, axis.direction = back_3.p, back_3.z
    for i in range(3):
        line = seen_through(back_4, sampled(loop.joint[4], bend, -SAMPLES[i], axis))
        for j in range(3):
            line_functions(
                seen_through(back_5, sampled(loop.joint[5], bend, -SAMPLES[j], line)),
                system.right[3 * i + j],
            )
    for i in range(1, 1 + TERMS):
        for e in range(EQUATIONS):
            system.right[i][e] -= system.right[0][e]
    cdef double k1 = curvature(loop.joint[1], bend), k2 = curvature(loop.joint[2], bend)
    memset(system.denominator, 0, sizeof(system.denominator))
    system.denominator[0], system.denominator[2] = 1, k2 * k2
    system.denominator[6], system.denominator[8] = k1 * k1, k1 * k1 * k2 * k2


cdef void fill_constraints(const System* system, double[WIDTH]* rows) noexcept nogil:
    """right - left = 0 for the scalars."""
    cdef int e, j
    memset(rows, 0, CONSTRAINTS * WIDTH * sizeof(double))
    for e in range(SCALARS):
        for j in range(MONOMIALS):
            rows[e][j] = system.right[0][e] * system.denominator[j] - system.left[j][e]
            rows[SCALARS + e][3 + j] = rows[e][j]
        for j in range(TERMS):
            rows[e][FIRST_TERM + j] = system.right[1 + j][e]
            rows[SCALARS + e][FIRST_TERM + TERMS + j] = system.right[1 + j][e]


cdef double eliminate(System* system) noexcept nogil:
    """Gauss-Jordan on the constraints. Returns the smallest pivot.

    Any unknown may be a pivot. Where two axes meet, the terms alone are too few.
    """
    cdef double rows[CONSTRAINTS][WIDTH]
    cdef double pivot_row[WIDTH]
    cdef int pivot[CONSTRAINTS]
    cdef int kept[UNKNOWNS]
    cdef double smallest = INFINITY, largest, factor
    cdef int i, j, k, place = 0
    fill_constraints(system, rows)
    for j in range(UNKNOWNS):
        kept[j] = j
    for k in range(CONSTRAINTS):
        largest = 0
        for j in range(UNKNOWNS - k):
            if fabs(rows[k][kept[j]]) > largest:
                largest, place = fabs(rows[k][kept[j]]), j
        if not largest > 1e-14:
            return 0
        smallest, pivot[k] = min(smallest, largest), kept[place]
        kept[place] = kept[UNKNOWNS - k - 1]
        factor = 1 / rows[k][pivot[k]]
        for j in range(WIDTH):
            pivot_row[j] = factor * rows[k][j]
        for i in range(CONSTRAINTS):
            factor = rows[i][pivot[k]]
            for j in range(WIDTH):
                rows[i][j] -= factor * pivot_row[j]
        memcpy(rows[k], pivot_row, sizeof(pivot_row))
    memset(system.unknown, 0, sizeof(system.unknown))
    for j in range(ORDER):
        system.unknown[kept[j]][j] = 1
        for k in range(CONSTRAINTS):
            system.unknown[pivot[k]][j] = -rows[k][kept[j]]
    return smallest


cdef void fill_pencil(const System* system, Row* a, Row* b) noexcept nogil:
    """Z(q0 / 2) left = Z(-q0 / 2) right, for each pair, as -A v = x0 B v."""
    cdef Row constant, left, right
    cdef const Row* monomial
    cdef const Row* term
    cdef int times_x1, row, e, i, j
    for times_x1 in range(2):
        monomial = &system.unknown[3 * times_x1]
        term = &system.unknown[FIRST_TERM + TERMS * times_x1]
        memset(constant, 0, sizeof(Row))
        for i in range(MONOMIALS):
            add_multiple(constant, system.denominator[i], monomial[i])
        for e in range(SCALARS, EQUATIONS):
            for j in range(ORDER):
                left[j], right[j] = 0, system.right[0][e] * constant[j]
            for i in range(MONOMIALS):
                add_multiple(left, system.left[i][e], monomial[i])
            for i in range(TERMS):
                add_multiple(right, system.right[1 + i][e], term[i])
            row = 8 * times_x1 + e - SCALARS
            for j in range(ORDER):
                a[row][j] = right[j] - left[j]
                b[row ^ 1][j] = (1 - 2 * (row & 1)) * (left[j] + right[j])


cdef inline Value from_ratio(Joint joint, double uu, double uv, double vv) noexcept nogil:
    """The value whose x is v / u, from sums of squares that stay good as u or v vanishes."""
    if joint.slides:
        return value_of(uv / uu, 0)
    return value_of(uu - vv, 2 * uv)


cdef inline Value from_weights(
    Joint joint, double at_0, double at_1, double at_minus_1
) noexcept nogil:
    """The value at which the Lagrange basis of the three samples is proportional to these."""
    cdef double total = at_0 + at_1 + at_minus_1
    if joint.slides:
        return value_of((at_1 - at_minus_1) / total, 0)
    return value_of(at_0 * total, (at_1 - at_minus_1) * total)


cdef void read_eigenvector(
    const Loop* loop, const System* system, const double* kept, Value* q
) noexcept nogil:
    """Joints 1, 2, 4 and 5."""
    cdef double v[UNKNOWNS]
    cdef double uu = 0, uv = 0, vv = 0
    cdef int i, j
    for i in range(UNKNOWNS):
        v[i] = inner(system.unknown[i], kept)
    for i in range(MONOMIALS):
        uu, uv, vv = uu + v[i] * v[i], uv + v[i] * v[i + 3], vv + v[i + 3] * v[i + 3]
    q[1] = from_ratio(loop.joint[1], uu, uv, vv)
    # The unknowns come twice, as they are and times x1; the larger copy is the more exact.
    cdef int times_x1 = vv > uu
    uu = uv = vv = 0
    for i in range(0, FIRST_TERM, 3):
        for j in range(i, i + 2):
            uu, uv, vv = uu + v[j] * v[j], uv + v[j] * v[j + 1], vv + v[j + 1] * v[j + 1]
    q[2] = from_ratio(loop.joint[2], uu, uv, vv)

    cdef double w[1 + TERMS]  # the Lagrange basis, which sums to the denominator
    w[0] = 0
    for i in range(MONOMIALS):
        w[0] += system.denominator[i] * v[3 * times_x1 + i]
    for i in range(TERMS):
        w[1 + i] = v[FIRST_TERM + TERMS * times_x1 + i]
        w[0] -= w[1 + i]
    q[4] = from_weights(loop.joint[4], w[0] + w[1] + w[2], w[3] + w[4] + w[5], w[6] + w[7] + w[8])
    q[5] = from_weights(loop.joint[5], w[0] + w[3] + w[6], w[1] + w[4] + w[7], w[2] + w[5] + w[8])


cdef bint complete(const Loop* loop, Value* q) noexcept nogil:
    """Brings the values onto their conics and adds joint 3. False if one is at infinity."""
    cdef Vec x = vec(1, 0, 0)
    cdef double size
    cdef int i, k
    for k in range(5):
        i = (8 - k) % 6  # Z(-q3) = link3 Z(q4) ... Z(q2) link2, applied from the right
        x = rotate(loop.link[i], x)
        if loop.joint[i].slides:
            if not fabs(q[i].x) < 1e4:
                return False
            continue
        size = sqrt(q[i].x * q[i].x + q[i].y * q[i].y)
        if not size > 1e-100:
            return False
        q[i] = value_of(q[i].x / size, q[i].y / size)
        x = turned(q[i], x)
    x = rotate(loop.link[3], x)
    size = sqrt(x.x * x.x + x.y * x.y)
    if not size > 1e-100:
        return False
    q[3] = value_of(x.x / size, -x.y / size)
    return True


cdef inline bint is_multiple(
    const double* real, const double* imaginary, int i, double unit, double pivot
) noexcept nogil:
    """Whether root i may be one of several equal real roots, which rounding scatters in a ring."""
    cdef double rounding = 1e-14 / pivot, distance, near = 1e-7 * unit
    cdef int j
    if 0 < imaginary[i] < sqrt(rounding) * unit:  # a ring of two
        return True
    if imaginary[i] < sqrt(sqrt(rounding)) * unit:  # of three or four
        near = max(near, 4 * imaginary[i])
    for j in range(ORDER):
        distance = fabs(real[j] - real[i]) + fabs(imaginary[j] - imaginary[i])
        if j != i and imaginary[j] >= 0 and distance < near:
            return True
    return False


cdef void solve_general(
    Notes* notes, const Loop* loop, double phase, double bend, Candidates* found
) noexcept nogil:
    solve_vectorised(notes, loop, phase, bend, found)


cdef dispatched_void solve_vectorised(
    Notes* notes, const Loop* loop, double phase, double bend, Candidates* found
) noexcept nogil:
    cdef System system
    cdef Row a[ORDER]
    cdef Row b[ORDER]
    cdef Row reflectors[ORDER]
    cdef Row real, imaginary, v
    cdef Value q[6]
    cdef Value start = value_of(0, 0)
    sincos(phase, &start.y, &start.x)
    fill_left(loop, start, bend, &system)
    fill_right(loop, bend, &system)
    cdef double pivot = eliminate(&system)
    if pivot > 0:
        fill_pencil(&system, a, b)
        pivot = min(pivot, divide(b, a))
    notes.singular = notes.doubtful = not pivot > notes.tiny
    if pivot == 0:
        return
    to_hessenberg(a, reflectors)
    memcpy(b, a, sizeof(a))
    if not eigenvalues(b, ORDER, real, imaginary):
        notes.singular = notes.doubtful = True
        return
    cdef double x, unit
    cdef int i
    for i in range(ORDER):
        x = real[i]
        unit = 1 + x * x + imaginary[i] * imaginary[i]  # of x, for two radians of q0
        if not 0 <= imaginary[i] < notes.slack * unit:
            continue
        notes.doubtful |= is_multiple(real, imaginary, i, unit, pivot)
        eigenvector(a, reflectors, x, v)
        read_eigenvector(loop, &system, v, q)
        x_turned = turned(start, vec(1 - x * x, 2 * x, 0))
        q[0] = value_of(x_turned.x, x_turned.y)
        if complete(loop, q):
            q[0].free = imaginary[i] > 0
            propose(found, q, q + 3)
