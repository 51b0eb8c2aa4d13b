# One servo step: plan a joint velocity, move toward it as the accelerations allow, vet the result.

from libc.math cimport fabs, sqrt

from robot_kinematics.control.servo._approach cimport PoseHistory, approach_time, inferred_velocity
from robot_kinematics.control.servo._escape cimport (
    Escape, begin_escape, cornered, escape_velocity, outdated,
)
from robot_kinematics.control.servo._following cimport Following, note_command, start_following
from robot_kinematics.control.servo._guard cimport vet
from robot_kinematics.control.servo._inverse cimport Inverse, invert_at, solve, tool_twist
from robot_kinematics.control.servo._lookahead cimport look_ahead, unblocked_share
from robot_kinematics.control.servo._model cimport (
    ACCELERATION, ESCAPE, NONE, SINGULARITY, TOO_FEW_JOINTS, TOOL_SPEED, VELOCITY, Allowance,
    Directions, Model, Relieved, Settings, between, braking_time, dimensionless, displaced,
    no_twist, plus, projected, restrict, scaled, twist, twist_size,
)
from robot_kinematics.control.servo._ramp cimport Ramp, ramp
from robot_kinematics.control.servo._redundancy cimport away_from_limits, pursue, relieve
from robot_kinematics.control.servo._reference cimport (
    attainable, correction, share_within_slack, task_error, within_slack, without_windup,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, tool_pose
from robot_kinematics.spatial._algebra cimport Frame, Twist, norm, rotate, twist_dot

cdef struct State:
    double q[MAX_JOINTS]
    double qd[MAX_JOINTS]
    double vetted_acceleration[MAX_JOINTS]  # the limits that the last braking was checked with
    Frame reference
    Twist reference_twist
    Twist expected  # the tool's twist, had every step gone to plan
    PoseHistory targets
    Escape escape
    Following following

cdef struct Request:
    Twist twist  # or the velocity of the pose
    bint in_tool_axes, has_pose, infer_velocity, has_wish
    Frame pose
    double wish[MAX_JOINTS]

cdef struct Plan:
    Directions task
    Inverse inverse
    Twist error, wanted
    double time_to_go  # at the twist wanted
    bint stopping, arriving  # at a pose that stands still
    double qd[MAX_JOINTS]
    Twist reference_twist
    Allowance allowed


cdef inline void restart(const Model* model, State* state, const double* q) noexcept nogil:
    cdef int j
    for j in range(model.settings.n):
        state.q[j], state.qd[j] = q[j], 0
        state.vetted_acceleration[j] = model.settings.acceleration[j]
    state.reference = tool_pose(model.chain, q)
    state.reference_twist = state.expected = no_twist()
    state.escape.active = state.targets.known = False
    start_following(&model.settings, &state.following, q)


cdef inline Allowance step(const Model* model, State* state, Request* request) noexcept nogil:
    cdef const Settings* s = &model.settings
    cdef Plan plan
    cdef double qd[MAX_JOINTS]
    cdef int j
    read_request(model, state, request, &plan)
    plan_velocity(model, state, request, &plan)
    cdef Allowance reached = accelerate(s, state, &plan, qd)
    cdef Allowance verdict = Allowance(1, NONE, -1)
    vet(model, state.q, state.qd, qd, &verdict)
    limit_tool_speed(s, &plan.inverse, state.qd, qd, &verdict)
    if verdict.share == 0:
        brake(s, state, &plan)
    else:
        for j in range(s.n):
            state.qd[j], state.vetted_acceleration[j] = qd[j], s.acceleration[j]
    move(s, state, s.period)
    note_command(s, &state.following, state.q)
    if verdict.share == 0:
        return verdict
    return reached if plan.allowed.cause == NONE else plan.allowed


cdef inline void move(const Settings* s, State* state, double time) noexcept nogil:
    cdef int j
    for j in range(s.n):
        state.q[j] = min(
            max(state.q[j] + time * state.qd[j], min(s.lower[j], state.q[j])),
            max(s.upper[j], state.q[j]),
        )
    state.reference = displaced(state.reference, scaled(time, state.reference_twist))


cdef inline void read_request(
    const Model* model, State* state, const Request* request, Plan* plan
) noexcept nogil:
    """Finds the task's directions, the tracking error and the twist wanted."""
    cdef const Settings* s = &model.settings
    cdef Frame tool = tool_pose(model.chain, state.q)
    cdef Twist to_go = task_error(
        s, tool, request.pose if request.has_pose else state.reference, &plan.task
    )
    # The Jacobian halfway through the step makes the integration second order.
    cdef double halfway[MAX_JOINTS]
    cdef int j
    for j in range(s.n):
        halfway[j] = state.q[j] + 0.5 * s.period * state.qd[j]
    invert_at(model, &plan.task, halfway, &plan.inverse)

    plan.error = to_go
    if request.has_pose:
        plan.error = projected(&plan.task, between(tool, state.reference))
    plan.error = without_windup(s, attainable(s, &plan.inverse, &plan.task, plan.error))
    state.reference = displaced(tool, plan.error)

    plan.wanted, plan.time_to_go = request.twist, 1e300
    if request.in_tool_axes:
        plan.wanted = twist(
            rotate(state.reference, request.twist.linear),
            rotate(state.reference, request.twist.angular),
        )
    if request.has_pose and request.infer_velocity:
        plan.wanted = inferred_velocity(s, &plan.inverse, &state.targets, request.pose)
    else:
        state.targets.known = False
    plan.arriving = request.has_pose and twist_size(s, plan.wanted) == 0
    if request.has_pose:
        to_go = projected(&s.span, plus(to_go, -1, plan.error))
        plan.time_to_go = approach_time(s, &plan.inverse, to_go)
        if twist_size(s, to_go) + twist_size(s, plan.error) > 1e-10:
            plan.wanted = plus(plan.wanted, 1 / plan.time_to_go, to_go)
    plan.stopping = twist_size(s, plan.wanted) == 0
    if plan.stopping and braking_time(s, state.qd) == 0 and not within_slack(s, plan.error):
        state.reference = tool  # the next command, however small, must not set off a large move


cdef inline void plan_velocity(
    const Model* model, State* state, Request* request, Plan* plan
) noexcept nogil:
    """The joint velocity to head for: a share of the twist wanted, and the side motions."""
    cdef const Settings* s = &model.settings
    cdef double aside[MAX_JOINTS]
    cdef int j
    plan.allowed = Allowance(1, NONE, -1)
    if plan.stopping:
        state.escape.active = False
        plan_stop(s, plan)
        return

    cdef Twist asked = projected(&plan.task, plan.wanted)
    cdef Twist wanted = projected(&s.span, asked)
    cdef Twist possible = attainable(s, &plan.inverse, &plan.task, wanted)
    cdef Allowance pace = Allowance(1, NONE, -1)
    restrict_tool_speed(s, possible, &pace)
    wanted, possible = scaled(pace.share, wanted), scaled(pace.share, possible)
    solve(&plan.inverse, wanted, plan.qd)
    cdef Twist lost = plus(possible, -1, projected(&plan.task, tool_twist(&plan.inverse, plan.qd)))
    cdef double speed_now = braking_time(s, state.qd)
    cdef Relieved relieved
    relieved.count = 0
    if s.spare_joints:
        if not request.has_wish:
            away_from_limits(s, state.q, request.wish)
        pursue(s, &plan.inverse, request.wish, plan.qd)
        relieved = relieve(model, &plan.task, &plan.inverse, state.q, speed_now, wanted, plan.qd)
        if plan.arriving:
            # With self-motion the joints take longer to stop than `time_to_go` allowed for.
            time = braking_time(s, plan.qd) * pace.share / (2 * s.braking)
            restrict(&plan.allowed, sqrt(plan.time_to_go / max(time, 1e-300)), ACCELERATION, -1)

    correction(s, &plan.inverse, plan.error, aside)
    cdef Twist regained = projected(&plan.task, tool_twist(&plan.inverse, aside))
    cdef double slack_share = share_within_slack(s, possible, lost, plan.error, regained)
    restrict(&plan.allowed, slack_share, SINGULARITY, -1)
    look_ahead(model, &plan.task, state.q, speed_now, wanted, plan.qd, relieved, &plan.allowed)
    cdef double share = plan.allowed.share
    if leave_singularity(model, state, plan, possible, lost, slack_share, pace.share, aside):
        plan.allowed.cause, plan.allowed.index = ESCAPE, -1
    elif share < 0.05 and cornered(&state.escape) and within_slack(s, scaled(0.5, plan.error)):
        # At the edge of reach, pressing on would stir the joints for a fraction of a millimetre.
        plan.allowed = Allowance(0, SINGULARITY, -1)
        plan_stop(s, plan)
        return
    cdef double side_share = unblocked_share(model, state.q, aside)
    if side_share < 1 and s.spare_joints:
        relieve(model, &plan.task, &plan.inverse, state.q, speed_now, regained, aside)
        side_share = unblocked_share(model, state.q, aside)
    for j in range(s.n):
        plan.qd[j] = share * plan.qd[j] + side_share * aside[j]
    share *= fit_speed_limits(s, plan, twist_size(s, lost) > 0.005 * twist_size(s, possible))
    plan.reference_twist = scaled(share, possible)

    plan.allowed.share = share * pace.share
    if plan.allowed.cause == NONE:
        plan.allowed.cause = pace.cause
    if plan.allowed.cause == NONE and twist_size(s, plus(possible, -1, asked)) > (
        0.05 * twist_size(s, asked)
    ):
        plan.allowed.cause = TOO_FEW_JOINTS


cdef inline void plan_stop(const Settings* s, Plan* plan) noexcept nogil:
    cdef int j
    plan.reference_twist = no_twist()
    for j in range(s.n):
        plan.qd[j] = 0


cdef inline bint leave_singularity(
    const Model* model,
    State* state,
    const Plan* plan,
    Twist wanted,
    Twist lost,
    double slack_share,
    double pace,
    double* aside,
) noexcept nogil:
    """Adds the way out to `aside`, if the reference has to wait and there is one."""
    cdef const Settings* s = &model.settings
    cdef Escape* escape = &state.escape
    cdef double qd[MAX_JOINTS]
    cdef int j
    if escape.active and (
        twist_size(s, lost) < 0.02 * twist_size(s, wanted) or outdated(s, escape, state.q, wanted)
    ):
        escape.active = False
    if not escape.active:
        if slack_share > 0.5 or twist_size(s, lost) < 0.05 * twist_size(s, wanted):
            return False
        begin_escape(s, escape, state.q, wanted)
    if not escape_velocity(
        model, &plan.task, &plan.inverse, escape, state.q, state.reference,
        plan.time_to_go / max(pace, 1e-300), qd,
    ):
        return False
    for j in range(s.n):
        aside[j] += qd[j]
    return True


cdef inline void restrict_tool_speed(const Settings* s, Twist t, Allowance* allowed) noexcept nogil:
    restrict(allowed, s.linear_speed / max(norm(t.linear), 1e-300), TOOL_SPEED, -1)
    restrict(allowed, s.angular_speed / max(norm(t.angular), 1e-300), TOOL_SPEED, -1)


cdef inline double fit_speed_limits(const Settings* s, Plan* plan, bint singular) noexcept nogil:
    """Scales the whole plan, now that the side motions are in it."""
    cdef Allowance fit = Allowance(1, NONE, -1)
    cdef int j
    restrict_tool_speed(s, tool_twist(&plan.inverse, plan.qd), &fit)
    for j in range(s.n):
        if fabs(plan.qd[j]) > s.velocity[j]:
            restrict(&fit, s.velocity[j] / fabs(plan.qd[j]), VELOCITY, j)
        # The path's next turn is hidden by the damping: stay able to stop within 0.15 rad.
        nimble = 0.3 * s.acceleration[j] * s.unit[j]
        if singular and plan.qd[j] * plan.qd[j] > nimble:
            restrict(&fit, sqrt(nimble) / fabs(plan.qd[j]), SINGULARITY, -1)
    for j in range(s.n):
        plan.qd[j] *= fit.share
    if plan.allowed.cause == NONE and fit.share < 0.99:
        plan.allowed.cause, plan.allowed.index = fit.cause, fit.index
    return fit.share


cdef inline Allowance accelerate(
    const Settings* s, State* state, const Plan* plan, double* qd
) noexcept nogil:
    """Fills `qd`, and changes the reference's twist as that changes the tool's."""
    cdef Twist planned = tool_twist(&plan.inverse, plan.qd)
    cdef double slowing = 1 - share_along(s, planned, state.expected)
    cdef Ramp taken = ramp(s, &plan.inverse, state.qd, state.expected, plan.qd, slowing, qd)
    cdef double kept = (1 - taken.blend) * taken.kept
    state.expected = plus(scaled(kept, state.expected), taken.blend, planned)
    state.reference_twist = plus(
        scaled(kept, state.reference_twist), taken.blend, plan.reference_twist
    )
    if not taken.on_course:
        keep_pace(s, state, plan, qd)
    return Allowance(1, NONE if taken.blend == 1 else ACCELERATION, taken.joint)


cdef inline void limit_tool_speed(
    const Settings* s, const Inverse* inverse, const double* before, const double* qd,
    Allowance* verdict,
) noexcept nogil:
    cdef Twist t = tool_twist(inverse, qd)
    if norm(t.linear) > 1.001 * s.linear_speed or norm(t.angular) > 1.001 * s.angular_speed:
        if braking_time(s, qd) > braking_time(s, before) - 0.25 * s.period:
            restrict(verdict, 0, TOOL_SPEED, -1)


cdef inline void brake(const Settings* s, State* state, const Plan* plan) noexcept nogil:
    cdef double time = s.period
    cdef int j
    for j in range(s.n):
        time = max(time, fabs(state.qd[j]) / state.vetted_acceleration[j])
    for j in range(s.n):
        state.qd[j] *= 1 - s.period / time
    keep_pace(s, state, plan, state.qd)


cdef inline void keep_pace(
    const Settings* s, State* state, const Plan* plan, const double* qd
) noexcept nogil:
    """Slows the reference to the tool's speed along it, after a step that did not go to plan."""
    cdef double share = share_along(
        s, tool_twist(&plan.inverse, qd), projected(&plan.task, state.expected)
    )
    state.expected = scaled(share, state.expected)
    state.reference_twist = scaled(share, state.reference_twist)


cdef inline double share_along(const Settings* s, Twist t, Twist whole) noexcept nogil:
    """How much of `whole` there is in `t`, from 0 to 1."""
    t, whole = dimensionless(s, t), dimensionless(s, whole)
    return min(max(twist_dot(t, whole) / max(twist_dot(whole, whole), 1e-300), 0), 1)
