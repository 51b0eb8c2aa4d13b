"""From a path and its phases to the knots of a trajectory.

s(t) is averaged over a moving window, which turns each step of d²s/dt² into a ramp of that
length and leaves the path as it is. A stop lasts one window, so that the average reaches it.
"""

cimport numpy as cnp
from libc.math cimport ceil, fabs, rint

from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.motion.timing._grid cimport Grid, Interval
from robot_kinematics.motion._quintic cimport Knots, evaluate_piece, span_of
from robot_kinematics.motion.timing._reachability cimport Phase
from robot_kinematics.spatial._arrays cimport (
    as_rows, data, new_matrix, new_stack, new_vector, read_vector,
)

import numpy as np

from robot_kinematics.errors import InputError

cnp.import_array()

# A step in acceleration needs knots at the ends of its ramp, unless it is under this share of the
# limit and changes the speed by less than this share.
cdef double SLIGHT_STEP = 1e-3

cdef struct Law:
    const Knots* path
    const Interval* intervals
    const Phase* phases
    Py_ssize_t count
    double* starts  # of each phase in time, and the end of the last
    double window

# A time that is worth a knot, and the step in acceleration that makes it so.
cdef struct Mark:
    double time, weight


def travel_time(phases):
    """The phases' seconds, stops aside."""
    cdef cnp.ndarray rows = as_rows(phases, 5, "phases")
    cdef const Phase* phase = <Phase*>data(rows)
    cdef double total = 0
    cdef Py_ssize_t k
    for k in range(cnp.PyArray_SIZE(rows) // 5):
        total += duration(phase + k, 0)
    return total


def play(Grid grid not None, phases, acceleration, double window, double gap, bint thin):
    """(times, states, reach): the knots, at least `gap` apart, and their (3, k, n) q, qd, qdd.

    `reach` holds the first and the last interval in each knot's window. With `thin`, a cruise
    has only the path's own knots.
    """
    cdef cnp.ndarray rows = as_rows(phases, 5, "phases")
    cdef Py_ssize_t k, count = cnp.PyArray_SIZE(rows) // 5, n = grid.path.knots.width, used
    cdef cnp.ndarray starts = new_vector(count + 1)
    cdef Law law = Law(
        &grid.path.knots, grid.intervals, <Phase*>data(rows), count, data(starts), window
    )
    cdef double[MAX_JOINTS] limit
    read_vector(acceleration, n, "acceleration", limit)
    if count < 3 or not 1e-9 <= gap <= window:
        raise InputError("playback needs three phases, and a gap from 1 ns to the window")
    law.starts[0] = 0
    for k in range(count):
        if not 0 <= law.phases[k].interval < grid.count:
            raise InputError(f"phase {k} lies in no interval")
        law.starts[k + 1] = law.starts[k] + duration(law.phases + k, window)
    cdef cnp.ndarray marks = new_matrix(2 * count, 2)
    cdef Mark* mark = <Mark*>data(marks)
    cdef const double* first = data(grid.states) + (2 * grid.count + 1) * n
    with nogil:
        used = place_marks(&law, first, limit, thin, mark)
    marks = marks[np.argsort(marks[:used, 0], kind="stable")]
    used = merge_marks(<Mark*>data(marks), used, gap, law.starts[count - 1])
    cdef cnp.ndarray times = marks[:used, 0].copy()
    cdef cnp.ndarray states = new_stack(3, used, n), reach = new_matrix(used, 2)
    cdef const double* time = data(times)
    cdef double* state = data(states)
    cdef double* spans = data(reach)
    with nogil:
        sample(&law, time, used, state, spans)
    return times, states, reach.astype(np.intp)


cdef inline double duration(const Phase* phase, double stop) noexcept nogil:
    return 2 * phase.length / (phase.entry + phase.exit) if phase.length > 0 else stop


cdef inline double speeding(const Phase* phase) noexcept nogil:
    return (phase.exit - phase.entry) / duration(phase, 1)


cdef Py_ssize_t place_marks(
    const Law* law, const double* first, const double* limit, bint thin, Mark* marks
) noexcept nogil:
    cdef Py_ssize_t k, j, interval, n = law.path.width, used = 0
    cdef double step, before, after, longer
    for k in range(1, law.count):
        interval = <Py_ssize_t>law.phases[k].interval
        before, after = speeding(law.phases + k - 1), speeding(law.phases + k)
        step = 0
        for j in range(n):
            step = max(step, fabs((after - before) * first[2 * interval * n + j]) / limit[j])
        if law.phases[k].length == 0 or law.phases[k - 1].length == 0:
            step += 2
        longer = max(duration(law.phases + k - 1, 0), duration(law.phases + k, 0))
        if step > SLIGHT_STEP or fabs(after - before) * longer > SLIGHT_STEP * law.phases[k].entry:
            # Just outside the ramp: a trace of it would bend the long piece alongside.
            marks[used] = Mark(law.starts[k] - law.window - 1e-9, step)
            marks[used + 1] = Mark(law.starts[k] + 1e-9, step)
            used += 2
        elif not thin or before != 0 or after != 0 or law.intervals[interval].start == 0:
            marks[used] = Mark(law.starts[k] - law.window / 2, step)
            used += 1
    marks[used] = Mark(0, 0)
    marks[used + 1] = Mark(law.starts[law.count - 1], 0)
    return used + 2


cdef Py_ssize_t merge_marks(Mark* marks, Py_ssize_t count, double gap, double end) noexcept:
    """Spreads the marks to `gap` apart, in whole nanoseconds as ROS holds them.

    Of two that are closer, the weightier stays and the other gives way, or goes if there is no
    room. So a long piece never holds a step, which would make it ripple.
    """
    cdef Py_ssize_t k, last = 0
    cdef bint postponed = False
    cdef Mark mark
    marks[0], marks[count - 1] = Mark(0, 1e300), Mark(ceil(end * 1e9) / 1e9, 2e300)
    for k in range(1, count):
        mark = Mark(whole_nanoseconds(marks[k].time), marks[k].weight)
        if postponed and mark.time >= marks[last].time + 2 * gap:
            marks[last + 1] = Mark(whole_nanoseconds(marks[last].time + gap), 0)
            last += 1
        postponed = False
        if mark.time >= marks[last].time + gap:
            last += 1
        elif last == 0 or mark.weight <= marks[last].weight:
            postponed = True
            continue
        elif mark.time >= marks[last - 1].time + 2 * gap:
            marks[last].time = whole_nanoseconds(mark.time - gap)
            last += 1
        marks[last] = mark
    return last + 1


cdef inline double whole_nanoseconds(double time) noexcept:
    return rint(time * 1e9) / 1e9


cdef void sample(
    const Law* law, const double* times, Py_ssize_t count, double* q, double* reach
) noexcept nogil:
    cdef Py_ssize_t i, j, oldest = 0, newest, n = law.path.width
    cdef double* qd = q + count * n
    cdef double* qdd = qd + count * n
    cdef double[3] motion
    for i in range(count):
        while oldest < law.count - 1 and law.starts[oldest + 1] <= times[i]:
            oldest += 1
        newest = average(law, oldest, times[i], motion)
        reach[2 * i], reach[2 * i + 1] = law.phases[oldest].interval, law.phases[newest].interval
        if i == 0 or i == count - 1:
            evaluate_piece(law.path, (law.path.count - 2) * (i > 0), i, q, qd, qdd)
            motion[1] = motion[2] = 0
        else:
            evaluate_ahead(law, oldest, motion[0], q, qd, qdd)
        for j in range(n):
            qdd[j] = qd[j] * motion[2] + qdd[j] * motion[1] * motion[1]
            qd[j] *= motion[1]
        q, qd, qdd = q + n, qd + n, qdd + n


cdef Py_ssize_t average(const Law* law, Py_ssize_t k, double time, double* mean) noexcept nogil:
    """The mean s (from the start of phase k), ds/dt and d²s/dt² over the window from `time` on.

    Returns the last phase in it.
    """
    cdef double passed = 0, covered = 0, begin, span, middle, u
    mean[0] = mean[1] = mean[2] = 0
    while True:
        begin = max(time - law.starts[k], 0)
        span = min(duration(law.phases + k, law.window) - begin, law.window - covered)
        middle, u = begin + span / 2, speeding(law.phases + k)
        mean[0] += span * (
            passed + middle * (law.phases[k].entry + u * middle / 2) + u * span * span / 24
        )
        mean[1] += span * (law.phases[k].entry + u * middle)
        mean[2] += span * u
        covered += span
        passed += law.phases[k].length
        if k == law.count - 1 or not covered < law.window * (1 - 1e-12):
            break
        k += 1
    mean[0], mean[1], mean[2] = mean[0] / covered, mean[1] / covered, mean[2] / covered
    return k


cdef void evaluate_ahead(
    const Law* law, Py_ssize_t k, double ahead, double* q, double* first, double* second
) noexcept nogil:
    """The path at a distance from the start of phase k."""
    while k < law.count - 1 and ahead >= law.phases[k].length:
        ahead -= law.phases[k].length
        k += 1
    cdef const Interval* part = law.intervals + <Py_ssize_t>law.phases[k].interval
    cdef double u = part.start + (law.phases[k].offset + ahead) / span_of(law.path, part.piece)
    evaluate_piece(law.path, part.piece, u, q, first, second)
