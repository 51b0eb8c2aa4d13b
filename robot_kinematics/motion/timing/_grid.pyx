"""The intervals of a joint path over which its timing holds d²s/dt² constant."""

cimport numpy as cnp
from libc.math cimport ceil, fabs, sqrt
from libc.stdlib cimport free, malloc

from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.motion._quintic cimport (
    Knots, evaluate_piece, evaluate_quintic, largest, piece_coefficients, span_of,
)
from robot_kinematics.spatial._arrays cimport data, new_stack, new_vector, read_vector

from robot_kinematics.errors import InputError

cnp.import_array()

cdef enum:
    MAX_INTERVALS = 2000000
    PROBES = 8

# Within an interval, the joint rates change by no more than this share.
cdef double RATE_CHANGE = 0.03
# And the joints travel no further than in this many seconds at full speed.
cdef double LONGEST_TRAVEL = 0.03


cdef class Grid:
    """At least `fewest` intervals. `pace` bounds ds/dt, which tells where curvature matters."""

    def __cinit__(self, Quintics path not None, velocity, acceleration, double pace, int fewest):
        cdef const Knots* knots = &path.knots
        cdef double[MAX_JOINTS] max_velocity, max_acceleration
        if knots.width > MAX_JOINTS or knots.count < 2:
            raise InputError(f"a joint path has 1 to {MAX_JOINTS} columns and two knots at least")
        read_vector(velocity, knots.width, "velocity", max_velocity)
        read_vector(acceleration, knots.width, "acceleration", max_acceleration)
        self.path, self.arguments = path, (path, velocity, acceleration, pace, fewest)
        cdef cnp.ndarray divisions = new_vector(knots.count - 1)
        cdef double* parts = data(divisions)
        cdef double total = 0, longest = (knots.breaks[knots.count - 1] - knots.breaks[0]) / fewest
        cdef Py_ssize_t piece
        with nogil:
            for piece in range(knots.count - 1):
                parts[piece] = parts_needed(
                    knots, piece, max_velocity, max_acceleration, pace, longest
                )
                total += parts[piece]
        if not total <= MAX_INTERVALS:
            raise InputError(
                f"the path is too long or winding: timing it takes {total:.3g} intervals, "
                f"and the limit is {MAX_INTERVALS}; plan it in parts"
            )
        self.intervals = <Interval*>malloc(<size_t>total * sizeof(Interval))
        if not self.intervals:
            raise MemoryError()
        self.count = <Py_ssize_t>total
        self.states = new_stack(3, 2 * self.count + 1, knots.width)
        cdef double* states = data(self.states)
        with nogil:
            fill(knots, parts, self.count, self.intervals, states)
        self.states.flags.writeable = False

    def __dealloc__(self):
        free(self.intervals)

    def __reduce__(self):
        return Grid, self.arguments

    def place(self, Py_ssize_t point):
        """The s of a row of `states`."""
        if not 0 <= point <= 2 * self.count:
            raise InputError(f"the grid has no point {point}")
        cdef Py_ssize_t index = min(point // 2, self.count - 1)
        cdef Interval part = self.intervals[index]
        cdef double ahead = part.start * span_of(&self.path.knots, part.piece)
        return self.path.knots.breaks[part.piece] + ahead + (point / 2.0 - index) * part.length


cdef double parts_needed(
    const Knots* path, Py_ssize_t piece, const double* velocity, const double* acceleration,
    double pace, double longest,
) noexcept nogil:
    cdef double span = span_of(path, piece)
    if not span > 0:
        return 1
    cdef double[PROBES + 1][MAX_JOINTS] first, second
    cdef double[6] c
    cdef double unused, slowest = 1e300, fastest = 0, rate, turning = 0, bending = 0, turn, bend
    cdef Py_ssize_t i, j, n = path.width
    for j in range(n):
        piece_coefficients(path, piece, j, c)
        for i in range(PROBES + 1):
            evaluate_quintic(c, <double>i / PROBES, 1 / span, &unused, &first[i][j], &second[i][j])
            first[i][j] /= velocity[j]
            second[i][j] /= acceleration[j]
    for i in range(PROBES + 1):
        rate = largest(first[i], n)
        slowest, fastest = min(slowest, rate), max(fastest, rate)
    for i in range(PROBES):
        turn = bend = 0
        for j in range(n):
            turn = max(turn, fabs(first[i + 1][j] - first[i][j]))
            bend = max(bend, fabs(second[i + 1][j] - second[i][j]))
        turning += turn
        bending += bend
    pace = min(pace, 1 / slowest)
    cdef double parts = max(
        span / longest,
        span * fastest / LONGEST_TRAVEL,
        turning / (0.5 * (slowest + fastest) * RATE_CHANGE + 1e-300),
        8 * sqrt(min(bending * pace * pace, 2)),
    )
    cdef bint stops = (
        piece == 0 or piece == path.count - 2
        or span_of(path, piece - 1) == 0 or span_of(path, piece + 1) == 0
    )
    return max(ceil(parts) if parts >= 0 else 1, 2 if stops else 1)


cdef void fill(
    const Knots* path, const double* parts, Py_ssize_t count, Interval* interval, double* out
) noexcept nogil:
    cdef Py_ssize_t piece, i, j, at, points, n = path.width, block = (2 * count + 1) * n
    cdef double[6] c
    cdef double span
    for piece in range(path.count - 1):
        span, points = span_of(path, piece), 2 * <Py_ssize_t>parts[piece]
        for i in range(points // 2):
            interval[0] = Interval(piece, i / parts[piece], max(span, 0) / parts[piece])
            interval += 1
        for j in range(n):
            piece_coefficients(path, piece, j, c)
            for i in range(1, points):
                at = i * n + j
                evaluate_quintic(
                    c, <double>i / points, 1 / span if span > 0 else 0,
                    out + at, out + block + at, out + 2 * block + at,
                )
        evaluate_piece(path, piece, 0, out, out + block, out + 2 * block)
        out += points * n
    evaluate_piece(path, path.count - 2, 1, out, out + block, out + 2 * block)
