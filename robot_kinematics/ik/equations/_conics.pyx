"""A x(a) + k = B y(c) + l: two quadratics if A or B has rank one, or else a quartic."""

from libc.math cimport fabs, sqrt

from robot_kinematics.ik.equations._eigen cimport Row, eigenvalues
from robot_kinematics.ik.equations._subproblems cimport at, at_rest, less, roots, value_of, wave
from robot_kinematics.spatial._algebra cimport Vec, add, scale, sincos, sub, vec

# A matrix whose rows are this nearly dependent is taken to have rank one.
cdef double FLAT = 1e-7


cdef inline double determinant(const Side* f) noexcept nogil:
    return f.equation[0].x * f.equation[1].y - f.equation[0].y * f.equation[1].x


cdef inline double lever_squared(Wave f) noexcept nogil:
    return f.x * f.x + f.y * f.y


cdef inline double size_squared(const Side* f) noexcept nogil:
    return lever_squared(f.equation[0]) + lever_squared(f.equation[1])


cdef inline double roundness(const Side* f) noexcept nogil:
    """About the ratio of the matrix's singular values. One of mere rounding errors is round."""
    return fabs(determinant(f)) / size_squared(f) if size_squared(f) > 1e-28 else 1


cdef inline int stronger_row(const Side* f) noexcept nogil:
    return lever_squared(f.equation[1]) > lever_squared(f.equation[0])


cdef int intersect(Notes* notes, const Side* f, const Side* g, Value* a, Value* c) noexcept nogil:
    cdef double f_roundness = roundness(f), g_roundness = roundness(g)
    cdef bint swapped
    if min(f_roundness, g_roundness) < FLAT:
        swapped = g_roundness <= max(f_roundness, 1e-15)
    else:
        swapped = fabs(determinant(g)) > fabs(determinant(f))
    if swapped:
        f, g, a, c, f_roundness = g, f, c, a, g_roundness

    cdef Value seconds[4]
    cdef int i, j, more, found, count = 0
    if f_roundness < FLAT:
        found = separated_roots(notes, f, g, seconds)
    else:
        found = quartic_roots(notes, f, g, seconds)
    for i in range(found):
        more = first_given_second(notes, f, g, f_roundness, seconds[i], a + count)
        notes.unfinished |= seconds[i].free and more == 0
        for j in range(count, count + more):
            c[j] = seconds[i]
        count += more
    return count


cdef bint separates(const Side* f) noexcept nogil:
    return roundness(f) < FLAT


cdef int separated_roots(Notes* notes, const Side* f, const Side* g, Value* c) noexcept nogil:
    cdef int row = stronger_row(f)
    cdef Wave strong = f.equation[row], weak = f.equation[1 - row]
    cdef double ratio = (strong.x * weak.x + strong.y * weak.y) / lever_squared(strong)
    strong, weak = less(g.equation[row], strong.k), less(g.equation[1 - row], weak.k)
    notes.approximate |= fabs(determinant(f)) > 1e-14 * size_squared(f)
    return roots(notes, g.joint, wave(
        weak.x - ratio * strong.x, weak.y - ratio * strong.y, weak.k - ratio * strong.k
    ), c)


cdef inline int first_given_second(
    Notes* notes, const Side* f, const Side* g, double f_roundness, Value c, Value* a
) noexcept nogil:
    cdef int i, count = 0, row = stronger_row(f)
    cdef Value both[2]
    cdef double miss[2]
    cdef int found = roots(notes, f.joint, less(f.equation[row], at(g.equation[row], c)), both)
    for i in range(found):
        miss[i] = fabs(at(f.equation[1 - row], both[i]) - at(g.equation[1 - row], c))
    for i in range(found):
        # The weaker equation chooses between the two, where it can tell them apart.
        if f_roundness < FLAT or found == 1 or miss[i] <= max(miss[1 - i], 10 * notes.slack):
            a[count] = both[i]
            count += 1
    return count


cdef inline void add_product(double factor, Vec a, Vec b, double* quartic) noexcept nogil:
    """For quadratics written as x + y t + z t²."""
    quartic[0] += factor * a.x * b.x
    quartic[1] += factor * (a.x * b.y + a.y * b.x)
    quartic[2] += factor * (a.x * b.z + a.y * b.y + a.z * b.x)
    quartic[3] += factor * (a.y * b.z + a.z * b.y)
    quartic[4] += factor * a.z * b.z


cdef void conic_in_t(Joint joint, double phase, Vec* conic) noexcept nogil:
    """A value's x, y and denominator as quadratics in t = tan(half angle - phase).

    A slide's "half angle" is atan(q).
    """
    cdef double s, c
    sincos(phase, &s, &c)
    cdef Vec uu = vec(c * c, -2 * c * s, s * s), vv = vec(s * s, 2 * c * s, c * c)
    cdef Vec uv = vec(c * s, c * c - s * s, -c * s)
    if joint.slides:
        conic[0], conic[1], conic[2] = uv, vv, uu
    else:
        conic[0], conic[1], conic[2] = sub(uu, vv), scale(2, uv), add(uu, vv)


cdef void fill_quartic(
    const Side* f, const Side* g, const Vec* conic, double* quartic
) noexcept nogil:
    """The condition that x(a) = A^-1 (B y + l - k) lies on its conic, cleared of fractions."""
    cdef Vec right[2]
    cdef double det = determinant(f)
    cdef int i
    for i in range(2):
        gap = less(g.equation[i], f.equation[i].k)
        right[i] = add(add(scale(gap.x, conic[0]), scale(gap.y, conic[1])), scale(gap.k, conic[2]))
    cdef Vec x = sub(scale(f.equation[1].y, right[0]), scale(f.equation[0].y, right[1]))
    cdef Vec y = sub(scale(f.equation[0].x, right[1]), scale(f.equation[1].x, right[0]))
    for i in range(5):
        quartic[i] = 0
    add_product(1, x, x, quartic)
    if f.joint.slides:
        add_product(-det, y, conic[2], quartic)
    else:
        add_product(1, y, y, quartic)
        add_product(-det * det, conic[2], conic[2], quartic)


cdef int quartic_roots(Notes* notes, const Side* f, const Side* g, Value* out) noexcept nogil:
    cdef Vec conic[3]
    cdef double quartic[5]
    cdef double leading = -1, phase = 0
    cdef int i, j, count = 0
    # Of five phases, one keeps every root away from t = infinity.
    for i in range(5):
        conic_in_t(g.joint, 0.1 + 0.63 * i, conic)
        fill_quartic(f, g, conic, quartic)
        if fabs(quartic[4]) > leading:
            leading, phase = fabs(quartic[4]), 0.1 + 0.63 * i
    cdef double lever = leading / (fabs(determinant(f)) * sqrt(size_squared(f)) + 1e-40)
    notes.doubtful |= lever * lever < notes.slack
    if not lever >= notes.tiny:
        out[0] = at_rest(notes, g.joint, lever)
        return 1
    conic_in_t(g.joint, phase, conic)
    fill_quartic(f, g, conic, quartic)

    cdef Row companion[4]
    cdef double real[4]
    cdef double imaginary[4]
    for i in range(4):
        for j in range(4):
            companion[i][j] = -quartic[3 - j] / quartic[4] if i == 0 else <double>(i == j + 1)
    if not eigenvalues(companion, 4, real, imaginary):
        notes.doubtful = notes.approximate = True
        return 0
    cdef double t, near, denominator
    for i in range(4):
        t = real[i]
        near = sqrt(notes.slack) * (1 + t * t)
        if not 0 <= imaginary[i] < near:
            continue
        for j in range(4):
            if j != i and fabs(real[j] - t) < near and fabs(imaginary[j]) < near:
                notes.doubtful = notes.approximate = True
        denominator = conic[2].x + t * (conic[2].y + t * conic[2].z)
        if denominator > 1e-10:
            out[count] = value_of(
                (conic[0].x + t * (conic[0].y + t * conic[0].z)) / denominator,
                (conic[1].x + t * (conic[1].y + t * conic[1].z)) / denominator,
            )
            count += 1
    return count
