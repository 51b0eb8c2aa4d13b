"""Reduces the fourteen line equations to a 16 x 16 eigenproblem.

Together with their multiples by x1 they are 28 equations, linear in 28 unknowns: twelve monomials
of (x1, x2), and the right side's eight terms twice. Twelve equations are free of q0, and eliminate
as many unknowns. The other sixteen are linear in x0: (A + x0 B) v = 0.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy, memset

from robot_kinematics.ik.equations._eigen cimport (
    ORDER, Row, add_multiple, divide, eigenvalues, eigenvector, inner, to_hessenberg,
)
from robot_kinematics.ik.equations._line_equations cimport (
    EQUATIONS, MONOMIALS, SCALARS, TERMS, Equations, fill_left, fill_right,
)
from robot_kinematics.ik.equations._loop cimport propose
from robot_kinematics.ik.equations._subproblems cimport Joint, Value, turned, value_of
from robot_kinematics.spatial._algebra cimport Vec, rotate, sincos, vec
from robot_kinematics.spatial._dispatch cimport dispatched_void

cdef enum:
    # The unknowns: x1^i x2^j at 3 i + j for i up to 3, then the terms, then x1 times the terms.
    FIRST_TERM = 12
    UNKNOWNS = 28
    CONSTRAINTS = 12
    WIDTH = 32  # of a row of unknowns, padded to whole vectors


cdef void fill_constraints(const Equations* system, double[WIDTH]* rows) noexcept nogil:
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


cdef double eliminate(const Equations* system, Row* unknown) noexcept nogil:
    """Writes each unknown as a combination of the sixteen that remain. Returns the least pivot.

    Any unknown may be a pivot: where two axes meet, the terms alone are too few.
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
    memset(unknown, 0, UNKNOWNS * sizeof(Row))
    for j in range(ORDER):
        unknown[kept[j]][j] = 1
        for k in range(CONSTRAINTS):
            unknown[pivot[k]][j] = -rows[k][kept[j]]
    return smallest


cdef void fill_pencil(
    const Equations* system, const Row* unknown, Row* a, Row* b
) noexcept nogil:
    """Z(q0 / 2) left = Z(-q0 / 2) right, for each pair, as -A v = x0 B v."""
    cdef Row constant, left, right
    cdef const Row* monomial
    cdef const Row* term
    cdef int times_x1, row, e, i, j
    for times_x1 in range(2):
        monomial = &unknown[3 * times_x1]
        term = &unknown[FIRST_TERM + TERMS * times_x1]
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
    const Loop* loop, const Equations* system, const Row* unknown, const double* kept, Value* q
) noexcept nogil:
    """Joints 1, 2, 4 and 5."""
    cdef double v[UNKNOWNS]
    cdef double uu = 0, uv = 0, vv = 0
    cdef int i, j
    for i in range(UNKNOWNS):
        v[i] = inner(unknown[i], kept)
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
    cdef Equations system
    cdef Row unknown[UNKNOWNS]
    cdef Row a[ORDER]
    cdef Row b[ORDER]
    cdef Row reflectors[ORDER]
    cdef Row real, imaginary, v
    cdef Value q[6]
    cdef Value start = value_of(0, 0)
    sincos(phase, &start.y, &start.x)
    fill_left(loop, start, bend, &system)
    fill_right(loop, bend, &system)
    cdef double pivot = eliminate(&system, unknown)
    if pivot > 0:
        fill_pencil(&system, unknown, a, b)
        pivot = min(pivot, divide(b, a))
    notes.singular = notes.doubtful = not pivot > notes.tiny
    if not pivot > 1e-6 * notes.tiny:  # the eigenvalues would be noise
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
        read_eigenvector(loop, &system, unknown, v, q)
        x_turned = turned(start, vec(1 - x * x, 2 * x, 0))
        q[0] = value_of(x_turned.x, x_turned.y)
        if complete(loop, q):
            q[0].free = imaginary[i] > 0
            propose(found, q, q + 3)
