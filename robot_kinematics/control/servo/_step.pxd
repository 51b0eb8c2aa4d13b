# One servo step: plan a joint velocity, move toward it as the accelerations allow, vet the result.

from libc.math cimport fabs

from robot_kinematics.control.servo._following cimport note_command
from robot_kinematics.control.servo._goal cimport Goal, Request, find_goal
from robot_kinematics.control.servo._guard cimport vet
from robot_kinematics.control.servo._inverse cimport tool_twist
from robot_kinematics.control.servo._model cimport (
    ACCELERATION, NONE, TOOL_SPEED, Allowance, Model, Settings, copy_joints, dimensionless, plus,
    projected, restrict, scale_joints, scaled,
)
from robot_kinematics.control.servo._plan cimport Plan, make_plan
from robot_kinematics.control.servo._ramp cimport Ramp, ramp
from robot_kinematics.control.servo._state cimport State, move
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Twist, norm, twist_dot


cdef inline Allowance step(const Model* model, State* state, Request* request) noexcept nogil:
    cdef const Settings* s = &model.settings
    cdef Goal goal
    cdef Plan plan
    cdef double qd[MAX_JOINTS]
    find_goal(model, state, request, &goal)
    make_plan(model, state, request, &goal, &plan)
    cdef Allowance reached = accelerate(s, state, &goal, &plan, qd)
    cdef Allowance verdict = Allowance(1, NONE, -1)
    vet(model, state.q, state.qd, qd, &verdict)
    if speeds_past_limit(s, state.actual, tool_twist(&goal.inverse, qd)):
        restrict(&verdict, 0, TOOL_SPEED, -1)
    if verdict.share == 0:
        brake(s, state, &goal)
    else:
        copy_joints(s, qd, state.qd)
        copy_joints(s, s.acceleration, state.vetted_acceleration)
    state.actual = tool_twist(&goal.inverse, state.qd)
    move(model, state, s.period)
    note_command(s, &state.following, state.q)
    if verdict.share == 0:
        return verdict
    return reached if plan.allowed.cause == NONE else plan.allowed


cdef inline Allowance accelerate(
    const Settings* s, State* state, const Goal* goal, const Plan* plan, double* qd
) noexcept nogil:
    """Fills `qd`, and changes the reference's twist as that changes the tool's."""
    cdef Twist planned = tool_twist(&goal.inverse, plan.qd)
    cdef double slowing = 1 - share_along(s, planned, state.expected)
    cdef Ramp taken = ramp(s, &goal.inverse, state.qd, state.expected, plan.qd, slowing, qd)
    cdef double kept = (1 - taken.blend) * taken.kept
    state.expected = plus(scaled(kept, state.expected), taken.blend, planned)
    state.reference_twist = plus(
        scaled(kept, state.reference_twist), taken.blend, plan.reference_twist
    )
    if not taken.on_course:
        keep_pace(s, state, goal, qd)
    return Allowance(1, NONE if taken.blend == 1 else ACCELERATION, taken.joint)


cdef inline bint speeds_past_limit(const Settings* s, Twist before, Twist after) noexcept nogil:
    return (
        norm(after.linear) > max(1.001 * s.linear_speed, norm(before.linear) - 1e-9)
        or norm(after.angular) > max(1.001 * s.angular_speed, norm(before.angular) - 1e-9)
    )


cdef inline void brake(const Settings* s, State* state, const Goal* goal) noexcept nogil:
    cdef double time = s.period
    cdef int j
    for j in range(s.n):
        time = max(time, fabs(state.qd[j]) / state.vetted_acceleration[j])
    scale_joints(s, 1 - s.period / time, state.qd)
    keep_pace(s, state, goal, state.qd)


cdef inline void keep_pace(
    const Settings* s, State* state, const Goal* goal, const double* qd
) noexcept nogil:
    """Slows the reference to the tool's speed along it, after a step that did not go to plan."""
    cdef double share = share_along(
        s, tool_twist(&goal.inverse, qd), projected(&goal.task, state.expected)
    )
    state.expected = scaled(share, state.expected)
    state.reference_twist = scaled(share, state.reference_twist)


cdef inline double share_along(const Settings* s, Twist t, Twist whole) noexcept nogil:
    """How much of `whole` there is in `t`, from 0 to 1."""
    t, whole = dimensionless(s, t), dimensionless(s, whole)
    return min(max(twist_dot(t, whole) / max(twist_dot(whole, whole), 1e-300), 0), 1)
