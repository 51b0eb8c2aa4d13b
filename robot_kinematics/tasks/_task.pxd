# What a goal constrains, as rows that kernels can solve: rows[i] . twist = error[i].

from libc.math cimport M_PI, atan2, tan

from robot_kinematics.spatial._algebra cimport (
    Frame, Twist, Vec, add, cross, dot, norm, rotate, rotation_between, scale, sub, vec,
)

cdef enum Turning:
    FREE = 0
    ACROSS = 1  # the tool's line lies across the goal's axis
    ALIGNED = 2  # the tool's axis lies along the goal's
    COMPONENTS = 3  # chosen components of the rotation vector vanish
    FULL = 4

cdef struct TaskSpec:
    int rows  # 1 to 6
    int positions  # the first rows are in metres, the others in radians
    Turning turning
    bint in_base_axes  # whether `direction` is in the base's axes, not the goal's
    Vec direction[6]  # of each row
    double weight[6]  # of each row, the largest being 1; `task_rows` does not apply them
    Frame feature  # in the tool's axes: z is the task's axis, x its line


cdef class TaskKernel:
    cdef TaskSpec spec
    cdef tuple arguments


cdef inline void task_rows(
    const TaskSpec* task, Frame tool, Frame goal, double* error, Twist* rows
) noexcept nogil:
    """What remains to go, and how a twist of the tool point in base axes reduces it."""
    cdef Vec none = vec(0, 0, 0), gap = sub(goal.p, tool.p)
    cdef int i, first = task.positions
    for i in range(first):
        direction = task.direction[i] if task.in_base_axes else rotate(goal, task.direction[i])
        rows[i].linear, rows[i].angular = direction, none
        error[i] = dot(direction, gap)
    for i in range(first, task.rows):
        rows[i].linear = none
    if task.turning == ACROSS:
        across_row(task, tool, goal, error + first, rows + first)
    elif task.turning == ALIGNED:
        aligned_rows(task, tool, goal, error + first, rows + first)
    elif task.turning != FREE:
        rotation = rotation_between(tool, goal)
        for i in range(first, task.rows):
            direction = task.direction[i]
            error[i] = dot(direction, rotation)
            rows[i].angular = (
                direction if task.turning == FULL else component_rate(direction, rotation)
            )


cdef inline void across_row(
    const TaskSpec* task, Frame tool, Frame goal, double* error, Twist* row
) noexcept nogil:
    cdef Vec line = rotate(tool, task.feature.x), normal = rotate(goal, task.feature.z)
    cdef Vec hinge = cross(normal, line)
    cdef double cosine = norm(hinge)
    row.angular = scale(1 / cosine, hinge) if cosine > 1e-12 else rotate(tool, task.feature.y)
    error[0] = atan2(dot(normal, line), cosine)


cdef inline void aligned_rows(
    const TaskSpec* task, Frame tool, Frame goal, double* error, Twist* rows
) noexcept nogil:
    cdef Vec axis = rotate(tool, task.feature.z), wanted = rotate(goal, task.feature.z)
    cdef Vec hinge = cross(axis, wanted)
    cdef double sine = norm(hinge), cosine = dot(axis, wanted)
    rows[0].angular, rows[1].angular = rotate(tool, task.feature.x), rotate(tool, task.feature.y)
    if sine > 1e-12:
        hinge = scale(atan2(sine, cosine) / sine, hinge)
    elif cosine < 0:
        hinge = scale(M_PI, rows[0].angular)
    error[0], error[1] = dot(rows[0].angular, hinge), dot(rows[1].angular, hinge)


cdef inline Vec component_rate(Vec direction, Vec rotation) noexcept nogil:
    """A row of the inverse right Jacobian of SO(3): the free components may stay large."""
    cdef double angle = norm(rotation), curvature = 1 / 12.0
    if angle > 1e-4:
        curvature = (1 - 0.5 * angle / tan(0.5 * angle)) / (angle * angle)
    cdef Vec once = cross(rotation, direction)
    return add(sub(direction, scale(0.5, once)), scale(curvature, cross(rotation, once)))
