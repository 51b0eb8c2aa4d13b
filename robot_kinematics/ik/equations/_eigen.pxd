# Eigenvalues of small real matrices. LAPACK would serve, but loading it takes ten times as long
# as loading an arm, and at this size its overhead exceeds the work.

from libc.string cimport memcpy

cdef enum:
    ORDER = 16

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


# a = b^-1 a, destroying b. Returns b's smallest pivot; if that is zero, `a` is of no use.
cdef double divide(Row* b, Row* a) noexcept nogil
# Makes `a` upper Hessenberg, a = Q H Q', and writes Q's reflectors.
cdef void to_hessenberg(Row* a, Row* reflectors) noexcept nogil
# Of the leading n x n block of a Hessenberg matrix, which is destroyed. False if QR stalls.
cdef bint eigenvalues(Row* h, int n, double* real, double* imaginary) noexcept nogil
# The original matrix's eigenvector for a real eigenvalue, with a largest entry of about one.
cdef void eigenvector(
    const Row* h, const Row* reflectors, double eigenvalue, double* vector
) noexcept nogil
