"""Values and exact extremes of the piecewise quintic that a trajectory controller follows."""

cimport numpy as cnp
from libc.math cimport copysign, fabs, sqrt

from robot_kinematics.spatial._arrays cimport as_numbers, as_rows, data, new_stack

import numpy as np

from robot_kinematics.errors import InputError

cnp.import_array()


cdef class Quintics:
    """Columns of quintics, each matching a value and two derivatives at the breaks either side.

    A repeated break is a corner: the derivatives may differ on its two sides. The arrays are
    held, not copied.
    """

    def __cinit__(self, breaks, value, first, second):
        self.breaks, self.value = as_numbers(breaks, "breaks"), as_numbers(value, "value")
        self.first, self.second = as_numbers(first, "first"), as_numbers(second, "second")
        shape = self.value.shape
        if not (
            len(shape) == 2
            and self.value.size
            and self.breaks.shape == shape[:1]
            and self.first.shape == self.second.shape == shape
        ):
            raise InputError("knots need one row of values and of each derivative per break")
        self.knots = Knots(
            shape[0], shape[1],
            data(self.breaks), data(self.value), data(self.first), data(self.second),
        )

    def __reduce__(self):
        return Quintics, self.arrays()

    def arrays(self):
        return self.breaks, self.value, self.first, self.second

    def evaluate(self, at):
        """The value and two derivatives at each of `at`, as (3, at.size, width). The ends hold."""
        cdef const Knots* knots = &self.knots
        cdef cnp.ndarray places = as_numbers(at, "at")
        cdef Py_ssize_t count = cnp.PyArray_SIZE(places), block = count * knots.width, i, piece
        cdef cnp.ndarray result = new_stack(3, count, knots.width)
        cdef const double* x = data(places)
        cdef double* out = data(result)
        cdef double u = 0
        with nogil:
            for i in range(count):
                piece = find_piece(knots.breaks, knots.count, x[i])
                if knots.count > 1:
                    u = (x[i] - knots.breaks[piece]) / span_of(knots, piece)
                evaluate_piece(knots, piece, u, out, out + block, out + 2 * block)
                out += knots.width
        return result

    def ranges(self):
        """The least and the greatest value on each piece, as (2, pieces, width)."""
        cdef const Knots* knots = &self.knots
        cdef Py_ssize_t piece, column, block = (knots.count - 1) * knots.width
        cdef cnp.ndarray result = new_stack(2, knots.count - 1, knots.width)
        cdef double* out = data(result)
        cdef double[6] c
        with nogil:
            for piece in range(knots.count - 1):
                for column in range(knots.width):
                    piece_coefficients(knots, piece, column, c)
                    polynomial_range(c, 5, out, out + block)
                    out += 1
        return result

    def excess(self, limits):
        """Each piece's greatest |derivative| / limit, or 1 if it is less, as (orders, pieces).

        `limits` has a row for each order from the first up, three at most.
        """
        cdef const Knots* knots = &self.knots
        cdef cnp.ndarray rows = as_rows(limits, knots.width, "limits")
        cdef Py_ssize_t orders = cnp.PyArray_SIZE(rows) // knots.width, piece
        if orders > 3:
            raise InputError("limits have three rows at most")
        cdef cnp.ndarray result = np.ones((orders, knots.count - 1))
        cdef const double* bounds = data(rows)
        cdef double* out = data(result)
        with nogil:
            for piece in range(knots.count - 1):
                raise_excess(knots, piece, bounds, orders, out + piece)
        return result


cdef void raise_excess(
    const Knots* knots, Py_ssize_t piece, const double* limits, Py_ssize_t orders, double* excess
) noexcept nogil:
    cdef double[6] c
    cdef double span = span_of(knots, piece), scale, limit, low, high
    cdef double* worst
    cdef Py_ssize_t column, order
    for column in range(knots.width):
        piece_coefficients(knots, piece, column, c)
        scale = 1
        for order in range(orders):
            differentiate(c, 5 - order, c)
            scale *= span
            limit = limits[order * knots.width + column] * scale
            worst = excess + order * (knots.count - 1)
            if size_bound(c, 4 - order) > worst[0] * limit:
                polynomial_range(c, 4 - order, &low, &high)
                worst[0] = max(worst[0], max(high, -low) / limit)


cdef inline void differentiate(const double* c, Py_ssize_t degree, double* slope) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(degree):
        slope[i] = (i + 1) * c[i + 1]


cdef inline double horner(const double* c, Py_ssize_t degree, double u) noexcept nogil:
    cdef double total = c[degree]
    cdef Py_ssize_t i
    for i in range(degree - 1, -1, -1):
        total = total * u + c[i]
    return total


cdef inline double size_bound(const double* c, Py_ssize_t degree) noexcept nogil:
    """A cheap bound on the polynomial's magnitude between 0 and 1."""
    cdef double total = 0
    cdef Py_ssize_t i
    for i in range(degree + 1):
        total += fabs(c[i])
    return total


cdef void polynomial_range(
    const double* c, Py_ssize_t degree, double* low, double* high
) noexcept nogil:
    cdef double[5] slope, turns
    cdef double height = horner(c, degree, 1)
    cdef Py_ssize_t i
    low[0], high[0] = min(c[0], height), max(c[0], height)
    differentiate(c, degree, slope)
    for i in range(sign_changes(slope, degree - 1, turns)):
        height = horner(c, degree, turns[i])
        low[0], high[0] = min(low[0], height), max(high[0], height)


cdef Py_ssize_t sign_changes(const double* c, Py_ssize_t degree, double* roots) noexcept nogil:
    """Where the polynomial crosses zero between 0 and 1, in order; returns how many."""
    cdef double[5] slope, ends
    cdef double start = 0, low, high, middle
    cdef Py_ssize_t i, _halving, turns, count = 0
    cdef bint negative
    if 2 * fabs(c[0]) >= size_bound(c, degree):
        return 0
    if degree <= 2:
        return quadratic_roots(c[0], c[1], c[2] if degree == 2 else 0, roots)
    # Between the turning points the polynomial is monotonic, so it crosses zero once at most.
    differentiate(c, degree, slope)
    turns = sign_changes(slope, degree - 1, ends)
    ends[turns] = 1
    for i in range(turns + 1):
        low, high, start = start, ends[i], ends[i]
        negative = horner(c, degree, low) < 0
        if negative != (horner(c, degree, high) < 0):
            # The height at a turning point is off by only the square of the error in its place.
            for _halving in range(16):
                middle = 0.5 * (low + high)
                if (horner(c, degree, middle) < 0) == negative:
                    low = middle
                else:
                    high = middle
            roots[count] = 0.5 * (low + high)
            count += 1
    return count


cdef inline Py_ssize_t quadratic_roots(
    double constant, double linear, double square, double* roots
) noexcept nogil:
    cdef double discriminant = linear * linear - 4 * square * constant
    if not discriminant > 0:
        return 0
    cdef double pivot = -0.5 * (linear + copysign(sqrt(discriminant), linear))
    cdef double one = constant / pivot, other = pivot / square
    cdef Py_ssize_t count = 0
    if other < one:
        one, other = other, one
    if 0 < one < 1:
        roots[count] = one
        count += 1
    if 0 < other < 1:
        roots[count] = other
        count += 1
    return count
