"""Joint positions and rates that keep the tool on a path, by damped least squares."""

from libc.math cimport sqrt

from robot_kinematics.kinematics._chain cimport pose_and_jacobian, tool_pose
from robot_kinematics.motion._quintic cimport (
    evaluate_quintic, find_piece, largest, piece_coefficients,
)
from robot_kinematics.spatial._algebra cimport (
    Frame, Twist, Vec, add, cross, dot, frame, scale, sub, twist_dot, vec,
)
from robot_kinematics.tasks._task cimport COMPONENTS, task_rows

# Enough to give a singular Jacobian an answer, and too little to bias any other.
cdef double LEAST_DAMPING = 1e-9
cdef double LONGEST_NEWTON_STEP = 0.5


cdef void select_piece(Course* course, double s) noexcept nogil:
    cdef const Knots* path = course.path
    cdef Py_ssize_t piece = find_piece(path.breaks, path.count, s), column
    course.piece = piece
    course.piece_start, course.piece_end = path.breaks[piece], path.breaks[piece + 1]
    for column in range(7):
        piece_coefficients(path, piece, column, course.coefficients[column])


cdef Frame goal_at(const Course* course, double s, Twist* twist) noexcept nogil:
    """The path's pose, and its twist per unit of s."""
    cdef double rate = 1 / (course.piece_end - course.piece_start), unused
    cdef double u = (s - course.piece_start) * rate
    cdef double[7] x, slope
    cdef int i
    for i in range(7):
        evaluate_quintic(course.coefficients[i], u, rate, x + i, slope + i, &unused)
    cdef Vec v = vec(x[3], x[4], x[5]), v_slope = vec(slope[3], slope[4], slope[5])
    cdef double w = x[6], gain = 2 / (w * w + dot(v, v)), diagonal = gain * w * w - 1
    twist.linear = vec(slope[0], slope[1], slope[2])
    twist.angular = scale(gain, add(sub(scale(w, v_slope), scale(slope[6], v)), cross(v, v_slope)))
    w *= gain
    return frame(
        add(scale(gain * v.x, v), vec(diagonal, w * v.z, -w * v.y)),
        add(scale(gain * v.y, v), vec(-w * v.z, diagonal, w * v.x)),
        add(scale(gain * v.z, v), vec(w * v.y, -w * v.x, diagonal)),
        vec(x[0], x[1], x[2]),
    )


cdef double miss(const Course* course, double s, const double* q) noexcept nogil:
    cdef double[6] error
    cdef Twist[6] rows
    cdef Twist twist
    cdef double metres = 0, radians = 0
    cdef int i
    task_rows(course.task, tool_pose(course.chain, q), goal_at(course, s, &twist), error, rows)
    for i in range(course.task.rows):
        if i < course.task.positions:
            metres += error[i] * error[i]
        else:
            radians += error[i] * error[i]
    if metres != metres or radians != radians:
        return 1e300
    return max(
        sqrt(metres) / course.position_tolerance, sqrt(radians) / course.orientation_tolerance
    )


cdef bint project(
    const Course* course, double s, double* q, double damping, int steps
) noexcept nogil:
    cdef Twist[MAX_JOINTS] columns
    cdef double[MAX_JOINTS] change
    cdef double[6] error
    cdef Twist[6] rows
    cdef Twist twist
    cdef Frame goal = goal_at(course, s, &twist)
    cdef int j, n = course.chain.variables
    cdef double size
    for _ in range(steps):
        task_rows(course.task, pose_and_jacobian(course.chain, q, columns), goal, error, rows)
        # Near a singularity a step would magnify what is only rounding.
        if largest(error, course.task.rows) < 1e-15:
            return True
        for j in range(n):
            change[j] = 0
        least_squares(course, rows, columns, error, max(damping, LEAST_DAMPING), change)
        size = largest(change, n)
        for j in range(n):
            q[j] += change[j] * min(1.0, LONGEST_NEWTON_STEP / size)
        if size < 1e-8:
            return True
    return False


cdef void derivatives(
    const Course* course, double s, const double* q, double* first, double* second
) noexcept nogil:
    cdef double[MAX_JOINTS] beside, behind
    cdef int j, n = course.chain.variables
    rates(course, s, q, first)
    cdef double step = min(1e-5 / (1 + largest(first, n)), course.piece_end - course.piece_start)
    step = max((s + step) - s, 1e-13)  # one that s can take exactly
    for j in range(n):
        beside[j] = q[j] - step * first[j]
    rates(course, s - step, beside, behind)
    for j in range(n):
        beside[j] = q[j] + step * first[j]
    rates(course, s + step, beside, second)
    for j in range(n):
        second[j] = (second[j] - behind[j]) / (2 * step)


cdef void rates(const Course* course, double s, const double* q, double* first) noexcept nogil:
    """The solution of H J dq/ds = H (the path's twist) that is nearest to the drift."""
    cdef Twist[MAX_JOINTS] columns
    cdef double[6] wanted
    cdef Twist[6] rows, goal_rows
    cdef Twist twist
    cdef Frame tool = pose_and_jacobian(course.chain, q, columns), goal = goal_at(course, s, &twist)
    cdef const Twist* rows_of_goal = rows
    cdef int i
    task_rows(course.task, tool, goal, wanted, rows)
    if course.task.turning == COMPONENTS:
        task_rows(course.task, goal, tool, wanted, goal_rows)
        rows_of_goal = goal_rows
    for i in range(course.task.rows):
        wanted[i] = twist_dot(rows_of_goal[i], twist)
    cdef double u = (s - course.drift_start) / (course.drift_end - course.drift_start)
    cdef double fade = u * u * (3 - 2 * u) if 0 < u < 1 else u > 0
    for i in range(course.chain.variables):
        first[i] = course.drift[0][i] + fade * (course.drift[1][i] - course.drift[0][i])
    least_squares(course, rows, columns, wanted, LEAST_DAMPING, first)


cdef void least_squares(
    const Course* course,
    const Twist* rows,
    const Twist* columns,
    const double* wanted,
    double damping,
    double* x,
) noexcept nogil:
    """Changes x by the d that minimises |W (H J (x + d) - wanted)|² + damping² |d / ease|².

    Givens rotations fold each row into a triangle. The normal equations would square the
    condition number, and lose the joint rates close by a singularity.
    """
    cdef double[MAX_JOINTS * (MAX_JOINTS + 1)] triangle
    cdef double[MAX_JOINTS + 1] row
    cdef double* pivot
    cdef int i, j, k, n = course.chain.variables
    cdef double entry
    for j in range(n * (n + 1)):
        triangle[j] = 0
    for j in range(n):
        triangle[j * (n + 2)] = damping
    for i in range(course.task.rows):
        row[n] = course.row_weight[i] * wanted[i]
        for j in range(n):
            entry = course.row_weight[i] * twist_dot(rows[i], columns[j])
            row[j] = entry * course.ease[j]
            row[n] -= entry * x[j]
        for j in range(n):
            fold_row(triangle + j * (n + 2), row + j, n + 1 - j)
    for j in range(n - 1, -1, -1):
        pivot = triangle + j * (n + 1)
        entry = pivot[n]
        for k in range(j + 1, n):
            entry -= pivot[k] * row[k]
        row[j] = entry / pivot[j]
        x[j] += row[j] * course.ease[j]


cdef inline void fold_row(double* pivot, double* row, int size) noexcept nogil:
    """Rotates two rows so that the second one's first entry vanishes."""
    cdef double inverse = 1 / sqrt(pivot[0] * pivot[0] + row[0] * row[0])
    cdef double cosine = pivot[0] * inverse, sine = row[0] * inverse
    cdef int k
    for k in range(size):
        pivot[k], row[k] = cosine * pivot[k] + sine * row[k], cosine * row[k] - sine * pivot[k]
