# What one step is asked to do, and where the arm stands with respect to that.

from robot_kinematics.control.servo._approach cimport approach_time, inferred_velocity
from robot_kinematics.control.servo._inverse cimport Inverse, invert_at
from robot_kinematics.control.servo._model cimport (
    Directions, Model, Settings, between, braking_time, displaced, plus, projected, twist,
    twist_size,
)
from robot_kinematics.control.servo._reference cimport (
    attainable, task_error, within_slack, without_windup,
)
from robot_kinematics.control.servo._state cimport State
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, tool_pose
from robot_kinematics.spatial._algebra cimport Frame, Twist, rotate

cdef struct Request:
    Twist twist  # or the velocity of the pose
    bint in_tool_axes, has_pose, infer_velocity, has_wish
    Frame pose
    double wish[MAX_JOINTS]

cdef struct Goal:
    Directions task
    Inverse inverse
    Twist error  # from the tool to the reference
    Twist twist  # wanted of the reference
    double time_to_go  # at that twist
    bint stopping
    bint arriving  # at a pose that stands still


cdef inline void find_goal(
    const Model* model, State* state, const Request* request, Goal* goal
) noexcept nogil:
    cdef const Settings* s = &model.settings
    cdef Frame tool = tool_pose(model.chain, state.q)
    cdef Twist to_go = task_error(
        s, tool, request.pose if request.has_pose else state.reference, &goal.task
    )
    # The Jacobian halfway through the step makes the integration second order.
    cdef double halfway[MAX_JOINTS]
    cdef int j
    for j in range(s.n):
        halfway[j] = state.q[j] + 0.5 * s.period * state.qd[j]
    invert_at(model, &goal.task, halfway, &goal.inverse)

    goal.error = to_go
    if request.has_pose:
        goal.error = projected(&goal.task, between(tool, state.reference))
    goal.error = without_windup(s, attainable(s, &goal.inverse, &goal.task, goal.error))
    state.reference = displaced(tool, goal.error)

    if request.has_pose:
        aim_at_pose(s, state, request, to_go, goal)
    else:
        aim_at_twist(s, state, request, goal)
    if goal.stopping and braking_time(s, state.qd) == 0 and not within_slack(s, goal.error):
        state.reference = tool  # the next command, however small, must not set off a large move


cdef inline void aim_at_twist(
    const Settings* s, State* state, const Request* request, Goal* goal
) noexcept nogil:
    goal.twist = request.twist
    if request.in_tool_axes:
        goal.twist = twist(
            rotate(state.reference, request.twist.linear),
            rotate(state.reference, request.twist.angular),
        )
    goal.time_to_go, goal.stopping = 1e300, twist_size(s, goal.twist) == 0
    goal.arriving = state.targets.known = False


cdef inline void aim_at_pose(
    const Settings* s, State* state, const Request* request, Twist to_go, Goal* goal
) noexcept nogil:
    cdef Twist velocity = request.twist
    if request.infer_velocity:
        velocity = inferred_velocity(s, &goal.inverse, &state.targets, request.pose)
    else:
        state.targets.known = False
    to_go = projected(&s.span, plus(to_go, -1, goal.error))
    goal.time_to_go = approach_time(s, &goal.inverse, to_go)
    goal.twist = plus(velocity, 1 / goal.time_to_go, to_go)
    goal.arriving = twist_size(s, velocity) == 0
    goal.stopping = goal.arriving and twist_size(s, to_go) + twist_size(s, goal.error) < 1e-10
