# The one door through which Python's arrays enter and leave the kernels.
# A module that uses these calls `cnp.import_array()` once.

cimport numpy as cnp

from robot_kinematics.spatial._algebra cimport Frame

cdef enum:
    MAX_BATCH = 50000000

# Contiguous doubles of any shape, all finite and below 1e15. May be the caller's own: read only.
cdef cnp.ndarray as_numbers(object values, str name)
# As `as_numbers`, with the shape (width,) or (N, width).
cdef cnp.ndarray as_rows(object values, Py_ssize_t width, str name)
cdef int read_vector(object values, Py_ssize_t size, str name, double* out) except -1
# A rigid 4x4 transform; a rotation that is off by rounding is mended.
cdef int read_pose(object values, str name, Frame* out) except -1
cdef int check_pose(const double* matrix, str name, Frame* out) except -1


cdef inline double* data(cnp.ndarray array) noexcept:
    return <double*>cnp.PyArray_DATA(array)


cdef inline cnp.ndarray new_vector(cnp.npy_intp size):
    return cnp.PyArray_SimpleNew(1, &size, cnp.NPY_DOUBLE)


cdef inline cnp.ndarray new_matrix(cnp.npy_intp rows, cnp.npy_intp columns):
    cdef cnp.npy_intp shape[2]
    shape[0], shape[1] = rows, columns
    return cnp.PyArray_SimpleNew(2, shape, cnp.NPY_DOUBLE)


cdef inline cnp.ndarray new_stack(cnp.npy_intp count, cnp.npy_intp rows, cnp.npy_intp columns):
    cdef cnp.npy_intp shape[3]
    shape[0], shape[1], shape[2] = count, rows, columns
    return cnp.PyArray_SimpleNew(3, shape, cnp.NPY_DOUBLE)
