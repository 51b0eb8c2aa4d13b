"""The natural cubic spline. Importing SciPy's would cost a node 40 MB and half a second."""

cimport numpy as cnp

from robot_kinematics.spatial._arrays cimport as_numbers, data, new_vector

import numpy as np

from robot_kinematics.errors import InputError

cnp.import_array()


def spline_derivatives(breaks, points):
    """The first and second derivatives at `breaks` of the spline through the rows of `points`."""
    cdef cnp.ndarray x = as_numbers(breaks, "breaks"), y = as_numbers(points, "points")
    if not (np.ndim(x) == 1 and np.ndim(y) == 2 and 2 <= len(x) == len(y)):
        raise InputError("a spline needs two breaks at least, and a row of points for each")
    spans = np.diff(x)[:, None]
    if not (spans > 0).all():
        raise InputError("a spline's breaks must increase strictly")
    slopes = np.diff(y, axis=0) / spans
    cdef cnp.ndarray second = np.zeros(np.shape(y)), pivots = new_vector(len(x))
    second[1:len(x) - 1] = 6 * np.diff(slopes, axis=0)
    solve(data(x), len(x), cnp.PyArray_DIM(y, 1), data(pivots), data(second))
    early, late = second[:len(x) - 1], second[1:]
    leaving = slopes - spans * (2 * early + late) / 6
    arriving = slopes + spans * (early + 2 * late) / 6
    return np.vstack([leaving[:1], arriving]), second


cdef void solve(
    const double* x, Py_ssize_t count, Py_ssize_t width, double* pivots, double* m
) noexcept nogil:
    """Thomas's algorithm, in place, on h m[i-1] + 2 (h + k) m[i] + k m[i+1] with zero ends."""
    cdef Py_ssize_t i, j
    cdef double factor
    for i in range(1, count - 1):
        factor = (x[i] - x[i - 1]) / pivots[i - 1] if i > 1 else 0
        pivots[i] = 2 * (x[i + 1] - x[i - 1]) - factor * (x[i] - x[i - 1])
        for j in range(i * width, (i + 1) * width):
            m[j] -= factor * m[j - width]
    for i in range(count - 2, 0, -1):
        for j in range(i * width, (i + 1) * width):
            m[j] = (m[j] - (x[i + 1] - x[i]) * m[j + width]) / pivots[i]
