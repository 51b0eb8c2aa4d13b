# Eigenvalues of small real matrices. LAPACK would serve, but loading it takes ten times as long
# as loading an arm, and at this size its overhead exceeds the work.

cdef enum:
    ORDER = 16

ctypedef double Row[ORDER]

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
