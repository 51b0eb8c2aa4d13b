# Arguments such as q, qd and qdd, each one row or a batch of them, read in step.
# A module that uses these calls `cnp.import_array()` once.

cimport numpy as cnp

from robot_kinematics.spatial._arrays cimport as_rows, data, new_matrix, new_stack, new_vector

cdef enum:
    SINGLE = -1  # the batch size when every argument is one row

cdef struct Rows:
    const double* first
    Py_ssize_t stride  # zero for one row that serves the whole batch


cdef inline const double* row(Rows rows, Py_ssize_t i) noexcept nogil:
    return rows.first + i * rows.stride


cdef inline cnp.ndarray join_batch(
    object values, Py_ssize_t width, str name, Rows* rows, Py_ssize_t* batch
):
    """Points `rows` into the array returned, which the caller keeps. `batch` starts at SINGLE."""
    cdef cnp.ndarray array = as_rows(values, width, name)
    rows.first, rows.stride = data(array), 0
    if cnp.PyArray_NDIM(array) == 2:
        if batch[0] != SINGLE and batch[0] != cnp.PyArray_DIM(array, 0):
            from robot_kinematics.errors import InputError
            raise InputError(f"{name} has {len(array)} rows, but the batch has {batch[0]}")
        rows.stride, batch[0] = width, cnp.PyArray_DIM(array, 0)
    return array


cdef inline cnp.ndarray new_vectors(Py_ssize_t batch, Py_ssize_t size):
    return new_vector(size) if batch == SINGLE else new_matrix(batch, size)


cdef inline cnp.ndarray new_matrices(Py_ssize_t batch, Py_ssize_t rows, Py_ssize_t columns):
    return new_matrix(rows, columns) if batch == SINGLE else new_stack(batch, rows, columns)
