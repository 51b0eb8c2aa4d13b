# Eigenvalues of small real matrices. LAPACK would serve, but loading it takes ten times as long
# as loading an arm, and at this size its overhead exceeds the work.

from libc.math cimport INFINITY, copysign, fabs, sqrt
from libc.string cimport memcpy, memset

cdef enum:
    ORDER = 16
    MAX_SWEEPS = 90

ctypedef double Row[ORDER]


cdef inline void add_multiple(double* row, double factor, const double* other) noexcept nogil:
    cdef double copy[ORDER]  # tells the compiler that the rows do not overlap
    cdef int j
    memcpy(copy, other, sizeof(copy))
    for j in range(ORDER):
        row[j] += factor * copy[j]


cdef inline double inner(const double* row, const double* other) noexcept nogil:
    cdef double part[4]
    cdef int j
    for j in range(4):
        part[j] = (row[j] * other[j] + row[j + 4] * other[j + 4]) + (
            row[j + 8] * other[j + 8] + row[j + 12] * other[j + 12]
        )
    return (part[0] + part[2]) + (part[1] + part[3])


cdef inline void swap(double* row, double* other) noexcept nogil:
    cdef double copy[ORDER]
    memcpy(copy, row, sizeof(copy))
    memcpy(row, other, sizeof(copy))
    memcpy(other, copy, sizeof(copy))


cdef inline double divide(Row* b, Row* a) noexcept nogil:
    """a = b^-1 a, destroying b. Returns b's smallest pivot; if that is zero, `a` is of no use."""
    cdef double smallest = INFINITY, factor, inverse
    cdef int i, j, k, pivot
    for k in range(ORDER):
        pivot = k
        for i in range(k + 1, ORDER):
            if fabs(b[i][k]) > fabs(b[pivot][k]):
                pivot = i
        if not fabs(b[pivot][k]) > 1e-100:
            return 0
        if pivot != k:
            swap(b[k], b[pivot])
            swap(a[k], a[pivot])
        smallest, inverse = min(smallest, fabs(b[k][k])), 1 / b[k][k]
        for i in range(k + 1, ORDER):
            factor = b[i][k] * inverse
            if factor != 0:
                add_multiple(b[i], -factor, b[k])
                add_multiple(a[i], -factor, a[k])
    for k in range(ORDER - 1, -1, -1):
        inverse = 1 / b[k][k]
        for j in range(ORDER):
            a[k][j] *= inverse
        for i in range(k):
            add_multiple(a[i], -b[i][k], a[k])
    return smallest


cdef inline void to_hessenberg(Row* a, Row* reflectors) noexcept nogil:
    """Makes `a` upper Hessenberg, a = Q H Q', and writes Q's Householder reflectors."""
    cdef double combined[ORDER]
    cdef double* v
    cdef double length, factor
    cdef int i, k
    for k in range(ORDER - 2):
        v = reflectors[k]
        for i in range(ORDER):
            v[i] = a[i][k] if i > k else 0
        length = copysign(sqrt(inner(v, v)), v[k + 1])
        if fabs(length) < 1e-100:
            continue
        # Scaled so that the reflection is I - v v'.
        v[k + 1] += length
        factor = 1 / sqrt(length * v[k + 1])
        for i in range(ORDER):
            v[i] *= factor
        memset(combined, 0, sizeof(combined))
        for i in range(k + 1, ORDER):
            add_multiple(combined, v[i], a[i])
        for i in range(k + 1, ORDER):
            add_multiple(a[i], -v[i], combined)
        for i in range(ORDER):
            add_multiple(a[i], -inner(a[i], v), v)
        for i in range(k + 2, ORDER):
            a[i][k] = 0


cdef inline void francis_sweep(
    Row* h, int low, int high, double trace, double determinant
) noexcept nogil:
    """One QR step on rows low to high, shifted by the two roots of λ² - trace λ + determinant."""
    cdef double x = h[low][low] * (h[low][low] - trace) + determinant
    cdef double y = h[low + 1][low] * (h[low][low] + h[low + 1][low + 1] - trace)
    cdef double z = h[low + 1][low] * h[low + 2][low + 1]
    cdef double length, factor, u, v, w, s
    cdef int i, k
    x += h[low][low + 1] * h[low + 1][low]
    for k in range(low, high):
        if k > low:
            x, y, z = h[k][k - 1], h[k + 1][k - 1], h[k + 2][k - 1] if k + 2 <= high else 0
        length = copysign(sqrt(x * x + y * y + z * z), x)
        if fabs(length) < 1e-100:
            continue
        # The reflection I - (u, v, w)' (x, y, z) chases the bulge one row down.
        x += length
        factor = 1 / (length * x)
        u, v, w = factor * x, factor * y, factor * z
        if k > low:
            h[k][k - 1], h[k + 1][k - 1] = -length, 0
        if k + 2 > high:
            for i in range(k, high + 1):
                s = x * h[k][i] + y * h[k + 1][i]
                h[k][i] -= s * u
                h[k + 1][i] -= s * v
            for i in range(low, high + 1):
                s = x * h[i][k] + y * h[i][k + 1]
                h[i][k] -= s * u
                h[i][k + 1] -= s * v
            return
        if k > low:
            h[k + 2][k - 1] = 0
        for i in range(k, high + 1):
            s = x * h[k][i] + y * h[k + 1][i] + z * h[k + 2][i]
            h[k][i] -= s * u
            h[k + 1][i] -= s * v
            h[k + 2][i] -= s * w
        for i in range(min(k + 3, high), low - 1, -1):
            s = x * h[i][k] + y * h[i][k + 1] + z * h[i][k + 2]
            h[i][k] -= s * u
            h[i][k + 1] -= s * v
            h[i][k + 2] -= s * w


cdef inline void block_eigenvalues(
    const Row* h, int k, double* real, double* imaginary
) noexcept nogil:
    """Of the 2 x 2 block that starts at row k."""
    cdef double mean = 0.5 * (h[k][k] + h[k + 1][k + 1]), half = h[k][k] - mean
    cdef double square = half * half + h[k][k + 1] * h[k + 1][k], root = sqrt(fabs(square))
    if square >= 0:
        real[k], real[k + 1], imaginary[k], imaginary[k + 1] = mean + root, mean - root, 0, 0
    else:
        real[k], real[k + 1], imaginary[k], imaginary[k + 1] = mean, mean, root, -root


cdef inline bint eigenvalues(Row* h, int n, double* real, double* imaginary) noexcept nogil:
    """Of the leading n x n block of a Hessenberg matrix, which is destroyed. False if QR stalls."""
    cdef int low, high = n - 1, sweeps = 0
    cdef double trace, determinant, size, negligible
    while high >= 0:
        # Repeated eigenvalues converge slowly, and are only known to half the digits anyway.
        negligible = 2.3e-16 if sweeps < 20 else 1e-12 if sweeps < 60 else 1e-9
        low = high
        while low > 0 and not fabs(h[low][low - 1]) <= negligible * (
            1 + fabs(h[low][low]) + fabs(h[low - 1][low - 1])
        ):
            low -= 1
        if low == high:
            real[high], imaginary[high] = h[high][high], 0
            high, sweeps = high - 1, 0
        elif low == high - 1:
            block_eigenvalues(h, low, real, imaginary)
            high, sweeps = high - 2, 0
        elif sweeps == MAX_SWEEPS:
            return False
        else:
            sweeps += 1
            trace = h[high - 1][high - 1] + h[high][high]
            determinant = (
                h[high - 1][high - 1] * h[high][high] - h[high - 1][high] * h[high][high - 1]
            )
            if sweeps % 10 == 0:  # an unrelated shift breaks a cycle
                size = fabs(h[high][high - 1]) + fabs(h[high - 1][high - 2])
                trace = 2 * h[high][high] + 1.5 * size
                determinant = 0.25 * trace * trace + 0.4375 * size * size
            francis_sweep(h, low, high, trace, determinant)
    return True


cdef inline void eigenvector(
    const Row* h, const Row* reflectors, double eigenvalue, double* vector
) noexcept nogil:
    """The original matrix's, for a real eigenvalue, by one step of inverse iteration."""
    cdef Row upper[ORDER]
    cdef double inverse[ORDER]
    cdef double largest = 0
    cdef int i, k
    memcpy(upper, h, sizeof(upper))
    for k in range(ORDER):
        upper[k][k] -= eigenvalue
    for k in range(ORDER):
        if k + 1 < ORDER and fabs(upper[k + 1][k]) > fabs(upper[k][k]):
            swap(upper[k], upper[k + 1])
        inverse[k] = 1 / copysign(max(fabs(upper[k][k]), 2.3e-16), upper[k][k])
        if k + 1 < ORDER:
            add_multiple(upper[k + 1], -upper[k + 1][k] * inverse[k], upper[k])
        vector[k] = 1
    for k in range(ORDER - 1, -1, -1):
        vector[k] *= inverse[k]
        largest = max(largest, fabs(vector[k]))
        for i in range(k):
            vector[i] -= upper[i][k] * vector[k]
    for k in range(ORDER):
        vector[k] *= 1 / largest
    for k in range(ORDER - 3, -1, -1):
        add_multiple(vector, -inner(vector, reflectors[k]), reflectors[k])
