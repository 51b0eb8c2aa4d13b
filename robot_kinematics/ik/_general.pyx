"""Raghavan and Roth's fourteen equations, reduced to a 16 x 16 eigenproblem.

Joint 3 does not move its own axis. Reaching that line both ways round the loop gives

    Z(q0) left(q1, q2) = right(q4, q5)

for fourteen functions of the line, each quadratic in every joint's x: tan(q / 2), or q for a slide.
Three samples of each joint therefore give all coefficients.

Six of the equations are free of q0, and eliminate six of the right side's eight terms. The other
eight are linear in x0, in the nine monomials of (x1, x2) and in the two remaining terms. With their
multiples by x1 they are sixteen equations in sixteen unknowns: (A + x0 B) v = 0.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy, memset

from robot_kinematics.ik._eigen cimport (
    ORDER, Row, divide, eigenvalues, eigenvector, to_hessenberg,
)
from robot_kinematics.ik._loop cimport propose
from robot_kinematics.ik._subproblems cimport Joint, Value, turned, value_of
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, cross, dot, invert, rotate, scale, sincos, sub, transform, vec,
)

cdef enum:
    EQUATIONS = 14  # the first SCALARS are free of q0; then come four pairs of x and y
    SCALARS = 6
    TERMS = 8  # of the right side: its Lagrange basis on the 3 x 3 samples, less the first
    MONOMIALS = 9  # x1^i x2^j, at 3 i + j
    COLUMNS = 18  # TERMS + MONOMIALS, padded

cdef struct Line:
    Vec point, direction

cdef struct System:
    double left[MONOMIALS][EQUATIONS]
    # Rows of right - left for the scalars, and of the right side alone for the pairs.
    double table[EQUATIONS][COLUMNS]
    int term[TERMS]  # the one that each scalar row eliminates, then the two that remain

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


cdef void fill_table(const Loop* loop, double bend, System* system) noexcept nogil:
    cdef double right[9][EQUATIONS]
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
                right[3 * i + j],
            )
    # The first sample is the constant term. Cleared of fractions, it has four monomials.
    cdef double k1 = curvature(loop.joint[1], bend), k2 = curvature(loop.joint[2], bend)
    cdef double* row
    memset(system.table, 0, sizeof(system.table))
    for e in range(EQUATIONS):
        row = system.table[e]
        for i in range(TERMS):
            row[i] = right[i + 1][e] - right[0][e]
        row[TERMS], row[TERMS + 2] = right[0][e], k2 * k2 * right[0][e]
        row[TERMS + 6], row[TERMS + 8] = k1 * k1 * row[TERMS], k1 * k1 * row[TERMS + 2]
        if e < SCALARS:
            for i in range(MONOMIALS):
                row[TERMS + i] -= system.left[i][e]


cdef double eliminate_terms(System* system) noexcept nogil:
    """Gauss-Jordan with full pivoting on the scalar rows. Returns the smallest pivot."""
    cdef double pivot_row[COLUMNS]
    cdef double smallest = INFINITY, largest, factor
    cdef int i, j, k, row = 0, place = 0
    for k in range(TERMS):
        system.term[k] = k
    for k in range(SCALARS):
        largest = 0
        for i in range(k, SCALARS):
            for j in range(k, TERMS):
                if fabs(system.table[i][system.term[j]]) > largest:
                    largest, row, place = fabs(system.table[i][system.term[j]]), i, j
        if not largest > 1e-14:
            return 0
        smallest = min(smallest, largest)
        system.term[k], system.term[place] = system.term[place], system.term[k]
        factor = 1 / system.table[row][system.term[k]]
        for j in range(COLUMNS):
            pivot_row[j] = factor * system.table[row][j]
            system.table[row][j] = system.table[k][j]
        for i in range(EQUATIONS):
            factor = system.table[i][system.term[k]]
            for j in range(COLUMNS):
                system.table[i][j] -= factor * pivot_row[j]
        memcpy(system.table[k], pivot_row, sizeof(pivot_row))
    return smallest


cdef void fill_pencil(const System* system, Row* a, Row* b) noexcept nogil:
    """Z(q0 / 2) left = Z(-q0 / 2) right, for each pair, as -A v = x0 B v.

    v holds x1^i x2^j at 3 i + j for i up to 3, then the two terms, then x1 times them.
    """
    cdef double left_x, left_y, right_x, right_y
    cdef int e, row, j, source, column, times_x1
    memset(a, 0, ORDER * sizeof(Row))
    memset(b, 0, ORDER * sizeof(Row))
    for row in range(0, 8, 2):
        e = SCALARS + row
        for j in range(MONOMIALS + 2):
            if j < MONOMIALS:
                source, column, times_x1 = TERMS + j, j, j + 3
                left_x, left_y = system.left[j][e], system.left[j][e + 1]
            else:
                source, column, times_x1 = system.term[j - 3], j + 3, j + 5
                left_x = left_y = 0
            right_x, right_y = system.table[e][source], system.table[e + 1][source]
            a[row][column] = a[row + 8][times_x1] = right_x - left_x
            a[row + 1][column] = a[row + 9][times_x1] = right_y - left_y
            b[row][column] = b[row + 8][times_x1] = -left_y - right_y
            b[row + 1][column] = b[row + 9][times_x1] = left_x + right_x


cdef inline Value from_ratio(Joint joint, double uu, double uv, double vv) noexcept nogil:
    """The value whose x is v / u, from sums of squares that stay good as u or v vanishes."""
    if joint.slides:
        return value_of(uv / uu, 0)
    return value_of(uu - vv, 2 * uv)


cdef inline Value from_weights(
    Joint joint, double bend, double at_0, double at_1, double at_minus_1
) noexcept nogil:
    """The value at which the Lagrange basis of the three samples is proportional to these."""
    cdef double total = at_0 + at_1 + at_minus_1
    if joint.slides:
        return value_of((at_1 - at_minus_1) / total, 0)
    return value_of(at_0 * total, (at_1 - at_minus_1) * total)


cdef void read_eigenvector(
    const Loop* loop, const System* system, double bend, const double* v, Value* q
) noexcept nogil:
    """Joints 1, 2, 4 and 5."""
    cdef double uu = 0, uv = 0, vv = 0
    cdef int i, j
    for i in range(MONOMIALS):
        uu, uv, vv = uu + v[i] * v[i], uv + v[i] * v[i + 3], vv + v[i + 3] * v[i + 3]
    q[1] = from_ratio(loop.joint[1], uu, uv, vv)
    # The unknowns come twice, as they are and times x1; the larger copy is the more exact.
    cdef const double* monomial = v + 3 if vv > uu else v
    cdef const double* kept = v + 14 if vv > uu else v + 12
    uu = uv = vv = 0
    for i in range(0, 12, 3):
        for j in range(i, i + 2):
            uu, uv, vv = uu + v[j] * v[j], uv + v[j] * v[j + 1], vv + v[j + 1] * v[j + 1]
    q[2] = from_ratio(loop.joint[2], uu, uv, vv)

    cdef double k1 = curvature(loop.joint[1], bend), k2 = curvature(loop.joint[2], bend), term
    cdef double w[9]
    w[0] = monomial[0] + k2 * k2 * monomial[2] + k1 * k1 * (monomial[6] + k2 * k2 * monomial[8])
    for i in range(TERMS):
        if i < SCALARS:
            term = -system.table[i][system.term[6]] * kept[0]
            term -= system.table[i][system.term[7]] * kept[1]
            for j in range(MONOMIALS):
                term -= system.table[i][TERMS + j] * monomial[j]
        else:
            term = kept[i - SCALARS]
        w[1 + system.term[i]] = term
        w[0] -= term
    q[4] = from_weights(
        loop.joint[4], bend, w[0] + w[1] + w[2], w[3] + w[4] + w[5], w[6] + w[7] + w[8]
    )
    q[5] = from_weights(
        loop.joint[5], bend, w[0] + w[3] + w[6], w[1] + w[4] + w[7], w[2] + w[5] + w[8]
    )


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
    q[3] = value_of(x.x, -x.y)
    return True


cdef void solve_general(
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
    fill_table(loop, bend, &system)
    cdef double pivot = eliminate_terms(&system)
    if pivot > 0:
        fill_pencil(&system, a, b)
        pivot = min(pivot, divide(b, a))
    notes.doubtful |= pivot < notes.tiny
    if pivot == 0:
        return
    to_hessenberg(a, reflectors)
    memcpy(b, a, sizeof(a))
    if not eigenvalues(b, ORDER, real, imaginary):
        notes.doubtful = True
        return
    cdef double x, near
    cdef int i, j
    for i in range(ORDER):
        x = real[i]
        near = notes.slack * (1 + x * x + imaginary[i] * imaginary[i])
        if not 0 <= imaginary[i] < near:
            continue
        for j in range(ORDER):
            notes.doubtful |= j != i and fabs(real[j] - x) + fabs(imaginary[j]) < near
        eigenvector(a, reflectors, x, v)
        read_eigenvector(loop, &system, bend, v, q)
        x_turned = turned(start, vec(1 - x * x, 2 * x, 0))
        q[0] = value_of(x_turned.x, x_turned.y)
        if complete(loop, q):
            propose(found, q, q + 3)
