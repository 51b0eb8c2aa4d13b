"""Follows a tool path on one continuous branch of the inverse kinematics.

Knots are placed by Taylor's bounded-deviation method: a piece is halved until the tool, with the
joints interpolated, stays close enough to the path. The interpolation is quintic, not linear.
"""

cimport numpy as cnp
from libc.math cimport ceil, fabs
from libc.string cimport memcpy

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel
from robot_kinematics.motion.following._course cimport (
    Course, derivatives, miss, project, select_piece
)
from robot_kinematics.motion._quintic cimport (
    Knots, Quintics, evaluate_piece, largest, piece_coefficients, polynomial_range, span_of,
)
from robot_kinematics.spatial._arrays cimport data, new_matrix, new_vector, read_vector
from robot_kinematics.tasks._task cimport TaskKernel

from robot_kinematics.errors import InputError

cnp.import_array()

# How `follow` ends. From 0 up, it is the joint whose limit is in the way.
cpdef enum:
    ARRIVED = -1
    STALLED = -2
    UNFINISHED = -3

cdef enum:
    KNOTS_PER_CALL = 2048
    CRAWLING_STEPS = 500
    CHECKS_PER_PIECE = 6

cdef double LONGEST_JOINT_STEP = 0.15
cdef double SHORTEST_STEP = 1e-7
cdef double CRAWL = 1e-5
cdef double LIMIT_ROUNDING = 4e-10
# The share of the tolerances that a piece may use; the rest is for corners and the timing.
cdef double ALLOWED_MISS = 0.5


cdef class Tracker:
    """One path, for one chain within `lower` to `upper`.

    A knot is a row of s, q, dq/ds and d²q/ds². At a corner of the path there are two.
    """

    cdef Course course
    cdef tuple held

    def __cinit__(
        self, ChainKernel chain not None, TaskKernel task not None, Quintics path not None,
        lower, upper, ease, double length, double position_tolerance, double orientation_tolerance,
    ):
        cdef Course* course = &self.course
        cdef int i, n = chain.geometry.variables
        if path.knots.width != 7 or path.knots.count < 2:
            raise InputError("a tool path has seven columns and two knots at least")
        course.chain, course.task, course.path = &chain.geometry, &task.spec, &path.knots
        read_vector(lower, n, "lower", course.lower)
        read_vector(upper, n, "upper", course.upper)
        read_vector(ease, n, "ease", course.ease)
        course.position_tolerance = position_tolerance
        course.orientation_tolerance = orientation_tolerance
        course.drift_end = 1
        cdef double radian = min(max(position_tolerance / orientation_tolerance, 0.01), 1)
        for i in range(task.spec.rows):
            course.row_weight[i] = (1 if i < task.spec.positions else radian) / length
        self.held = chain, task, path, lower, upper, ease, length

    def __reduce__(self):
        tolerances = self.course.position_tolerance, self.course.orientation_tolerance
        return Tracker, self.held + tolerances

    def follow(self, q, double start, double end, drift=None):
        """(knots, outcome) from q at `start` toward `end`; UNFINISHED asks for another call.

        `drift` is (s, rates, later s, rates): the dq/ds wanted of the spare freedoms.
        """
        cdef Course course = self.course
        cdef int n = course.chain.variables, outcome
        cdef cnp.ndarray table = new_matrix(KNOTS_PER_CALL, 1 + 3 * n)
        cdef double* knots = data(table)
        cdef Py_ssize_t count
        knots[0] = start
        read_vector(q, n, "q", knots + 1)
        if drift is not None:
            course.drift_start, early, course.drift_end, late = drift
            read_vector(early, n, "drift", course.drift[0])
            read_vector(late, n, "drift", course.drift[1])
        with nogil:
            outcome = march(&course, knots, end, &count)
        return table[:count].copy(), outcome

    def project(self, q, double s, double damping=0):
        """(q moved onto the path at s, the share of the tolerances by which it misses)."""
        cdef Course course = self.course
        cdef cnp.ndarray moved = new_vector(course.chain.variables)
        read_vector(q, course.chain.variables, "q", data(moved))
        select_piece(&course, s)
        project(&course, s, data(moved), damping, 40)
        return moved, miss(&course, s, data(moved))

    def accepts(self, Quintics joints not None):
        """Whether a joint path, against s, keeps to the tool path and the limits."""
        cdef Course course = self.course
        cdef Py_ssize_t piece
        if joints.knots.width != course.chain.variables:
            raise InputError("a joint path has one column for each joint")
        for piece in range(joints.knots.count - 1):
            if not keeps_to_path(&course, &joints.knots, piece):
                return False
            if limit_in_the_way(&course, &joints.knots, piece) != ARRIVED:
                return False
        return True


cdef int march(Course* course, double* knots, double end, Py_ssize_t* count) noexcept nogil:
    cdef int n = course.chain.variables, width = 1 + 3 * n, outcome, crawled = 0
    cdef double* knot = knots
    cdef double step = 1e300
    count[0] = 1
    select_piece(course, knot[0])
    set_derivatives(course, knot)
    while knot[0] < end:
        if count[0] + 2 > KNOTS_PER_CALL:
            return UNFINISHED
        if knot[0] >= course.piece_end:
            if is_corner(course, knot[0]):
                memcpy(knot + width, knot, width * sizeof(double))
                knot += width
                count[0] += 1
                set_derivatives(course, knot)
            step = 1e300
        outcome = advance(course, knot, knot + width, min(end, course.piece_end), &step)
        if outcome != ARRIVED:
            return outcome
        knot += width
        count[0] += 1
        crawled += step < CRAWL and knot[0] < course.piece_end
        if crawled > CRAWLING_STEPS:
            return STALLED
        step *= 2
    return ARRIVED


cdef bint is_corner(Course* course, double s) noexcept nogil:
    """Moves on to the piece that starts at s, and tells whether its break is repeated."""
    cdef Py_ssize_t piece = course.piece
    select_piece(course, s)
    return course.piece > piece + 1


cdef int advance(
    Course* course, const double* knot, double* new, double end, double* step
) noexcept nogil:
    """Makes the knot after `knot`, about `step` on if it can, and sets `step` to what it took."""
    cdef int n = course.chain.variables, outcome, obstacle = STALLED
    cdef double left = end - knot[0]
    cdef double length = min(step[0], LONGEST_JOINT_STEP / largest(knot + 1 + n, n))
    cdef bint may_hop = True
    if not left > 0:
        return STALLED
    while length >= min(SHORTEST_STEP, left):
        length = left / max(ceil(left / length - 0.01), 1)
        outcome = try_step(course, knot, new, end if length == left else knot[0] + length)
        if outcome == STALLED and may_hop and 2 * length < left:
            # A singularity that is hard to land beside may be easy to step over.
            may_hop = False
            if try_step(course, knot, new, knot[0] + 2 * length) == ARRIVED:
                outcome = ARRIVED
        if outcome == ARRIVED:
            step[0] = length
            return ARRIVED
        obstacle = max(obstacle, outcome)
        length /= 2
    return obstacle


cdef int try_step(Course* course, const double* knot, double* new, double s) noexcept nogil:
    cdef int j, n = course.chain.variables
    cdef const double* first = knot + 1 + n
    cdef const double* second = first + n
    cdef double* q = new + 1
    cdef double h = s - knot[0]
    cdef double[MAX_JOINTS] correction
    cdef double travel = h * largest(first, n) + h * h / 2 * largest(second, n)
    if not (h > 0 and travel < 3 * LONGEST_JOINT_STEP):
        return STALLED
    new[0] = s
    for j in range(n):
        q[j] = correction[j] = knot[1 + j] + h * (first[j] + h / 2 * second[j])
    if not settle(course, new):
        return STALLED
    for j in range(n):
        correction[j] -= q[j]
    if not largest(correction, n) < 0.25 * travel + 1e-3:
        return STALLED
    if n > course.task.rows:
        # The path does not fix the spare freedoms. Hermite's rule makes them fit their own rates.
        for j in range(n):
            q[j] = knot[1 + j] + h / 2 * (first[j] + q[n + j] + h / 6 * (second[j] - q[2 * n + j]))
        if not settle(course, new):
            return STALLED
    return judge_step(course, knot, new)


cdef bint settle(const Course* course, double* knot) noexcept nogil:
    """Puts a knot on the path. An arm with too few joints need only come close."""
    cdef int j, n = course.chain.variables
    cdef double* q = knot + 1
    project(course, knot[0], q, 0, 8)
    if miss(course, knot[0], q) > (0.8 * ALLOWED_MISS if n < course.task.rows else 1e-5):
        return False
    for j in range(n):
        if course.lower[j] - 1e-7 < q[j] < course.upper[j] + 1e-7:
            q[j] = min(max(q[j], course.lower[j]), course.upper[j])
    return set_derivatives(course, knot)


cdef bint set_derivatives(const Course* course, double* knot) noexcept nogil:
    """Where there are none, as on a singularity, leaves zeros and returns false."""
    cdef int j, n = course.chain.variables
    cdef double* first = knot + 1 + n
    cdef double* second = first + n
    derivatives(course, knot[0], knot + 1, first, second)
    cdef bint exist = largest(first, 2 * n) < 1e13
    cdef double room
    for j in range(n):
        # Rounding must not push a joint that rests on its limit over it.
        room = min(knot[1 + j] - course.lower[j], course.upper[j] - knot[1 + j])
        if not exist or (room < 1e-7 and fabs(first[j]) < 1e-6 and fabs(second[j]) < 1e-3):
            first[j] = second[j] = 0
    return exist


cdef int judge_step(Course* course, const double* knot, const double* new) noexcept nogil:
    cdef int order, n = course.chain.variables
    cdef double[3][2 * MAX_JOINTS] rows
    cdef double[2] breaks = [knot[0], new[0]]
    for order in range(3):
        memcpy(rows[order], knot + 1 + order * n, n * sizeof(double))
        memcpy(rows[order] + n, new + 1 + order * n, n * sizeof(double))
    cdef Knots piece = Knots(2, n, &breaks[0], &rows[0][0], &rows[1][0], &rows[2][0])
    if not keeps_to_piece(course, &piece, 0, knot[0], new[0]):
        return STALLED
    return limit_in_the_way(course, &piece, 0)


cdef bint keeps_to_path(Course* course, const Knots* joints, Py_ssize_t piece) noexcept nogil:
    """Checks one piece of a joint path against each piece of the tool path that it spans."""
    cdef double start = joints.breaks[piece], last = joints.breaks[piece + 1], end
    while start < last:
        select_piece(course, start)
        end = min(course.piece_end, last)
        if not (end > start and keeps_to_piece(course, joints, piece, start, end)):
            return False
        start = end
    return True


cdef bint keeps_to_piece(
    const Course* course, const Knots* joints, Py_ssize_t piece, double start, double end
) noexcept nogil:
    cdef double[MAX_JOINTS] q, unused
    cdef double s, u
    cdef int i
    for i in range(1, CHECKS_PER_PIECE + 1):
        s = start + (end - start) * i / CHECKS_PER_PIECE
        u = (s - joints.breaks[piece]) / span_of(joints, piece)
        evaluate_piece(joints, piece, u, q, unused, unused)
        if not miss(course, s, q) <= ALLOWED_MISS:
            return False
    return True


cdef int limit_in_the_way(
    const Course* course, const Knots* joints, Py_ssize_t piece
) noexcept nogil:
    """The first joint that passes a limit on one piece, or else ARRIVED."""
    cdef double[6] c
    cdef double low, high
    cdef int i
    for i in range(joints.width):
        piece_coefficients(joints, piece, i, c)
        polynomial_range(c, 5, &low, &high)
        if low < course.lower[i] - LIMIT_ROUNDING or high > course.upper[i] + LIMIT_ROUNDING:
            return i
    return ARRIVED
