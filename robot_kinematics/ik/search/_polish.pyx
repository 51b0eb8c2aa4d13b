"""Damped least squares by orthogonalisation, which keeps singular values down to 1e-9.

The damping is the gap itself. So no step exceeds half a radian, and convergence is fast even
where the solutions form a curve.
"""

from libc.math cimport INFINITY, sqrt
from libc.string cimport memcpy, memset

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, pose_and_jacobian, tool_pose
from robot_kinematics.spatial._algebra cimport Twist, twist_dot
from robot_kinematics.spatial._dispatch cimport dispatched_void
from robot_kinematics.tasks._task cimport task_rows

cdef enum:
    ROWS = 6
    MAX_STEPS = 120
    PATIENCE = 6  # steps in a row that may fail to cut the gap by a tenth

cdef double LEAST_DAMPING = 1e-9

# The task's Jacobian by columns, with room for one column of damping for each row.
cdef struct Linear:
    double error[ROWS]
    double column[MAX_JOINTS + ROWS][ROWS]


cdef inline double scale_error(const Query* query, double* error) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(query.task.rows):
        if i < query.task.positions:
            error[i] /= query.length
        total += error[i] * error[i]
    return sqrt(total)


cdef double gap_at(const Query* query, const double* q) noexcept nogil:
    cdef Twist rows[ROWS]
    cdef double error[ROWS]
    task_rows(query.task, tool_pose(query.chain, q), query.goal, error, rows)
    return scale_error(query, error)


cdef bint barely_closes(const Query* query, const double* q, double gap) noexcept nogil:
    cdef Twist rows[ROWS]
    cdef double error[ROWS]
    cdef double squares = 0, closure = query.tolerance * max(query.length, 1)
    cdef int i
    if not gap <= closure:
        return False
    task_rows(query.task, tool_pose(query.chain, q), query.goal, error, rows)
    for i in range(query.task.positions):
        squares += error[i] * error[i]
    return squares <= closure * closure


cdef double linearize(
    const Query* query, const double* q, JointSet held, Linear* out
) noexcept nogil:
    cdef Twist columns[MAX_JOINTS]
    cdef Twist rows[ROWS]
    cdef double per_metre = 1 / query.length
    cdef int i, j
    memset(out.error, 0, sizeof(out.error))
    task_rows(query.task, pose_and_jacobian(query.chain, q, columns), query.goal, out.error, rows)
    for j in range(query.chain.variables):
        memset(out.column[j], 0, sizeof(out.error))
        if not held & only(j):
            for i in range(query.task.rows):
                out.column[j][i] = twist_dot(rows[i], columns[j]) * query.unit[j] * (
                    per_metre if i < query.task.positions else 1
                )
    return scale_error(query, out.error)


cdef dispatched_void least_step(Linear* linear, int n, double damping, double* step) noexcept nogil:
    """The shortest solution of [J, damping I] (step, slack) = error, by Gram-Schmidt on rows."""
    cdef double overlap[ROWS]
    cdef double amount, inverse
    cdef int i, j, k
    for i in range(ROWS):
        for k in range(ROWS):
            linear.column[n + i][k] = damping if i == k else 0
    memset(step, 0, n * sizeof(double))
    for i in range(ROWS):
        memset(overlap, 0, sizeof(overlap))
        for j in range(n + i + 1):
            for k in range(ROWS):
                overlap[k] += linear.column[j][i] * linear.column[j][k]
        inverse = 1 / overlap[i]
        amount = linear.error[i] * inverse
        for k in range(ROWS):
            linear.error[k] -= amount * overlap[k]
            overlap[k] *= inverse
        for j in range(n):
            step[j] += amount * linear.column[j][i]
        for j in range(n + i + 1):
            amount = linear.column[j][i]
            for k in range(ROWS):
                linear.column[j][k] -= amount * overlap[k]


cdef double polish(const Query* query, double* q, JointSet held, double enough) noexcept nogil:
    cdef Linear linear
    cdef double trial[MAX_JOINTS]
    cdef double step[MAX_JOINTS]
    cdef double gap, best = INFINITY, to_beat = INFINITY
    cdef int _, j, n = query.chain.variables, stalls = 0
    memcpy(trial, q, n * sizeof(double))
    for _ in range(MAX_STEPS):
        gap = linearize(query, trial, held, &linear)
        if gap < best:
            best = gap
            memcpy(q, trial, n * sizeof(double))
        if gap < to_beat:
            to_beat, stalls = 0.9 * gap, 0
        else:
            stalls += 1
        if not gap > enough or stalls == (PATIENCE if best > 1e-14 else 1):
            break
        least_step(&linear, n, max(gap, LEAST_DAMPING), step)
        for j in range(n):
            trial[j] += query.unit[j] * step[j]
    return best


cdef bint is_singular(const Query* query, const double* q, double* motion) noexcept nogil:
    """Undoes an arbitrary motion by a damped step, which fails along any weak direction."""
    cdef Linear linear
    cdef double undone[MAX_JOINTS]
    cdef double size = 0
    cdef int i, j, n = query.chain.variables
    linearize(query, q, query.locked, &linear)
    memset(linear.error, 0, sizeof(linear.error))
    for j in range(n):
        motion[j] = 0 if query.locked & only(j) else 1 / sqrt(1.3 + j)
        for i in range(ROWS):
            linear.error[i] += linear.column[j][i] * motion[j]
    least_step(&linear, n, 1e-5, undone)
    for j in range(n):
        motion[j] -= undone[j]
        size += motion[j] * motion[j]
    if size < 1e-10:
        return False
    for j in range(n):
        motion[j] /= sqrt(size)
    return True


cdef void null_motion(
    const Query* query, const double* q, JointSet held, int joint, double* motion
) noexcept nogil:
    cdef Linear linear
    cdef int j, n = query.chain.variables
    linearize(query, q, held, &linear)
    for j in range(ROWS):
        linear.error[j] = -linear.column[joint][j]
    least_step(&linear, n, 1e-6, motion)
    motion[joint] += 1
