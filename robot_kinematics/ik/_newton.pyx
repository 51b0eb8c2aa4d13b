"""Levenberg-Marquardt steps, dq = A' (A A' + λ I)^-1 e, holding joints at the limits they meet."""

from libc.math cimport INFINITY, sqrt
from libc.string cimport memcpy

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, pose_and_jacobian
from robot_kinematics.spatial._algebra cimport Frame, Twist, dot, twist_dot
from robot_kinematics.tasks._task cimport task_rows

cdef enum:
    ROWS = 6  # a smaller task is padded with zeros, so that every loop has a fixed length
    MAX_STEPS = 100
    MAX_SETTLING_STEPS = 400

# Damping in proportion to the cost is cautious far away, and converges fast even at a singularity.
cdef double DAMPING_PER_COST = 0.05
cdef double LEAST_DAMPING = 1e-14
# A descent is given up after this many steps in a row that fail to cut its cost to this share.
cdef int PATIENCE = 3
cdef double PROGRESS = 0.7


# The problem near one configuration, with rows and columns made dimensionless.
cdef struct Linear:
    Miss miss
    double error[ROWS]
    double unit[MAX_JOINTS]  # the joint motion that a unit step stands for
    double column[MAX_JOINTS][ROWS]


cdef void linearize(const Problem* problem, const double* q, Linear* out) noexcept nogil:
    cdef Twist columns[MAX_JOINTS]
    cdef Twist rows[ROWS]
    cdef double squares[2]
    cdef double weight, per_metre = 1 / problem.length
    cdef int i, j, n = problem.chain.variables
    cdef Frame tool = pose_and_jacobian(problem.chain, q, columns)
    task_rows(problem.task, tool, problem.goal, out.error, rows)
    for j in range(n):
        out.unit[j] = 1 if dot(columns[j].angular, columns[j].angular) > 0 else problem.length
    squares[0] = squares[1] = out.miss.cost = 0
    for i in range(problem.task.rows):
        squares[i >= problem.task.positions] += out.error[i] * out.error[i]
        weight = problem.task.weight[i] * (per_metre if i < problem.task.positions else 1)
        out.error[i] *= weight
        out.miss.cost += out.error[i] * out.error[i]
        for j in range(n):
            out.column[j][i] = weight * out.unit[j] * twist_dot(rows[i], columns[j])
    for i in range(problem.task.rows, ROWS):
        out.error[i] = 0
        for j in range(n):
            out.column[j][i] = 0
    out.miss.position, out.miss.orientation = sqrt(squares[0]), sqrt(squares[1])


cdef inline bint is_met(const Problem* problem, Miss miss) noexcept nogil:
    # The margin keeps the answer inside the tolerance under another library's rounding.
    return (
        miss.position <= 0.99 * problem.position_tolerance
        and miss.orientation <= 0.99 * problem.orientation_tolerance
    )


cdef inline void solve_damped(
    const Linear* linear, const bint* held, int n, double damping, double* y
) noexcept nogil:
    """y = (A A' + λ I)^-1 y over the columns that are not held, by symmetric elimination."""
    cdef double gram[ROWS][ROWS]
    cdef double inverse[ROWS]
    cdef double factor
    cdef int i, j, k
    for i in range(ROWS):
        for k in range(ROWS):
            gram[i][k] = damping if i == k else 0
    for j in range(n):
        if not held[j]:
            for i in range(ROWS):
                for k in range(ROWS):
                    gram[i][k] += linear.column[j][i] * linear.column[j][k]
    for j in range(ROWS):
        inverse[j] = 1 / max(gram[j][j], damping)
        for i in range(j + 1, ROWS):
            factor = gram[j][i] * inverse[j]
            y[i] -= factor * y[j]
            for k in range(i, ROWS):
                gram[i][k] -= factor * gram[j][k]
    for j in range(ROWS - 1, -1, -1):
        for k in range(j + 1, ROWS):
            y[j] -= gram[j][k] * y[k]
        y[j] *= inverse[j]


cdef inline double along(const double* column, const double* y) noexcept nogil:
    return (
        (column[0] * y[0] + column[1] * y[1])
        + (column[2] * y[2] + column[3] * y[3])
        + (column[4] * y[4] + column[5] * y[5])
    )


cdef void step(
    const Problem* problem, const Linear* linear, double damping, const double* q, double* after
) noexcept nogil:
    """A joint that would pass a limit stops there, and the others make up for it."""
    cdef bint held[MAX_JOINTS]
    cdef double remaining[ROWS]
    cdef double y[ROWS]
    cdef double wanted
    cdef int i, j, n = problem.chain.variables
    cdef bint stopped = True
    memcpy(remaining, linear.error, sizeof(remaining))
    for j in range(n):
        after[j], held[j] = q[j], problem.lower[j] == problem.upper[j]
    while stopped:
        stopped = False
        memcpy(y, remaining, sizeof(y))
        solve_damped(linear, held, n, damping + LEAST_DAMPING, y)
        for j in range(n):
            if held[j]:
                continue
            wanted = q[j] + linear.unit[j] * along(linear.column[j], y)
            after[j] = min(max(wanted, problem.lower[j]), problem.upper[j])
            if after[j] != wanted:
                stopped = held[j] = True
                for i in range(ROWS):
                    remaining[i] -= linear.column[j][i] * (after[j] - q[j]) / linear.unit[j]


cdef bint descend(const Problem* problem, double* q, Miss* miss) noexcept nogil:
    cdef Linear linear
    cdef double after[MAX_JOINTS]
    cdef double to_beat = INFINITY
    cdef int steps = 0, stalls = 0
    while True:
        linearize(problem, q, &linear)
        miss[0] = linear.miss
        if is_met(problem, linear.miss):
            return True
        if linear.miss.cost < to_beat:
            to_beat, stalls = PROGRESS * linear.miss.cost, 0
        else:
            stalls += 1
        if stalls == PATIENCE or steps == MAX_STEPS:
            return False
        step(problem, &linear, DAMPING_PER_COST * linear.miss.cost, q, after)
        memcpy(q, after, problem.chain.variables * sizeof(double))
        steps += 1


cdef bint settle(const Problem* problem, double* q, Miss* miss) noexcept nogil:
    cdef Linear linear, trial
    cdef double after[MAX_JOINTS]
    cdef double gain
    cdef int _
    linearize(problem, q, &linear)
    cdef double damping = linear.miss.cost
    for _ in range(MAX_SETTLING_STEPS):
        if is_met(problem, linear.miss) or damping > 1e9 * (1 + linear.miss.cost):
            break
        step(problem, &linear, damping, q, after)
        linearize(problem, after, &trial)
        gain = linear.miss.cost - trial.miss.cost
        if gain > 0:
            memcpy(q, after, problem.chain.variables * sizeof(double))
            linear = trial
            if gain < 1e-12 * linear.miss.cost:
                break
        damping = 0.3 * damping if gain > 0 else 5 * damping + LEAST_DAMPING
    miss[0] = linear.miss
    return is_met(problem, linear.miss)
