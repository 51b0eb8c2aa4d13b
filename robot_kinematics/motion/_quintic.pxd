"""Piecewise quintics through knots with a value and two derivatives, for other kernels."""

from libc.math cimport fabs


cdef struct Knots:
    Py_ssize_t count
    Py_ssize_t width
    const double* breaks
    const double* value
    const double* first
    const double* second


cdef class Quintics:
    cdef Knots knots
    cdef readonly object breaks, value, first, second


cdef inline double span_of(const Knots* knots, Py_ssize_t piece) noexcept nogil:
    return knots.breaks[piece + 1] - knots.breaks[piece]


cdef inline void piece_coefficients(
    const Knots* knots, Py_ssize_t piece, Py_ssize_t column, double* c
) noexcept nogil:
    """Six coefficients, lowest first, in the piece's own parameter from 0 to 1."""
    cdef Py_ssize_t here = piece * knots.width + column, there = here + knots.width
    cdef double span = span_of(knots, piece)
    c[0] = knots.value[here]
    c[1] = knots.first[here] * span
    c[2] = 0.5 * knots.second[here] * span * span
    cdef double value_gap = knots.value[there] - c[0] - c[1] - c[2]
    cdef double first_gap = knots.first[there] * span - c[1] - 2 * c[2]
    cdef double second_gap = knots.second[there] * span * span - 2 * c[2]
    c[3] = 10 * value_gap - 4 * first_gap + 0.5 * second_gap
    c[4] = -15 * value_gap + 7 * first_gap - second_gap
    c[5] = 6 * value_gap - 3 * first_gap + 0.5 * second_gap


cdef inline void evaluate_quintic(
    const double* c, double u, double rate, double* value, double* first, double* second
) noexcept nogil:
    """`rate` is the derivative of `u`."""
    value[0] = c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5]))))
    first[0] = rate * (c[1] + u * (2 * c[2] + u * (3 * c[3] + u * (4 * c[4] + u * 5 * c[5]))))
    second[0] = rate * rate * (2 * c[2] + u * (6 * c[3] + u * (12 * c[4] + u * 20 * c[5])))


cdef inline void evaluate_piece(
    const Knots* knots, Py_ssize_t piece, double u, double* value, double* first, double* second
) noexcept nogil:
    """Every column at the share `u` of a piece. Each end gives its knot exactly."""
    cdef double[6] c
    cdef Py_ssize_t column, row
    if not 0 < u < 1:
        row = (piece + (u >= 1)) * knots.width
        for column in range(knots.width):
            value[column] = knots.value[row + column]
            first[column] = knots.first[row + column]
            second[column] = knots.second[row + column]
        return
    cdef double rate = 1 / span_of(knots, piece)
    for column in range(knots.width):
        piece_coefficients(knots, piece, column, c)
        evaluate_quintic(c, u, rate, value + column, first + column, second + column)


cdef void polynomial_range(
    const double* c, Py_ssize_t degree, double* low, double* high
) noexcept nogil


cdef inline Py_ssize_t find_piece(const double* breaks, Py_ssize_t count, double x) noexcept nogil:
    """The last piece that starts at or before `x`, or else the first."""
    cdef Py_ssize_t low = 0, high = count - 1, middle
    while high - low > 1:
        middle = (low + high) // 2
        if breaks[middle] <= x:
            low = middle
        else:
            high = middle
    return low


cdef inline double largest(const double* values, Py_ssize_t size) noexcept nogil:
    """The greatest magnitude, or NaN if there is one."""
    cdef double most = 0
    cdef Py_ssize_t i
    for i in range(size):
        if fabs(values[i]) > most or values[i] != values[i]:
            most = fabs(values[i])
    return most
