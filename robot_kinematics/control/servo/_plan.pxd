# The joint velocity to head for: a share of the twist wanted, and side motions that bring the tool
# back to its reference or the arm out of a singularity.

from libc.math cimport fabs, sqrt

from robot_kinematics.control.servo._escape cimport (
    Escape, begin_escape, cornered, escape_velocity, give_up, outdated,
)
from robot_kinematics.control.servo._goal cimport Goal, Request
from robot_kinematics.control.servo._inverse cimport solve, tool_twist
from robot_kinematics.control.servo._lookahead cimport look_ahead, unblocked_share
from robot_kinematics.control.servo._model cimport (
    ACCELERATION, ESCAPE, NONE, SINGULARITY, TOO_FEW_JOINTS, TOOL_SPEED, VELOCITY, Allowance, Model,
    Relieved, Settings, braking_time, dimensionless, no_twist, plus, projected, restrict,
    scale_joints, scaled, twist_size,
)
from robot_kinematics.control.servo._redundancy cimport away_from_limits, pursue, relieve
from robot_kinematics.control.servo._reference cimport (
    attainable, correction, share_within_slack, within_slack,
)
from robot_kinematics.control.servo._state cimport State
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Twist, norm, twist_dot

cdef struct Plan:
    double qd[MAX_JOINTS]
    Twist reference_twist
    Allowance allowed

# The goal's twist, within the tool's speed limits.
cdef struct Demand:
    Allowance pace
    Twist wanted
    Twist possible  # what the arm has the joints for
    Twist lost  # the part of that which damping drops
    double loss  # its share


cdef inline void make_plan(
    const Model* model, State* state, Request* request, const Goal* goal, Plan* plan
) noexcept nogil:
    cdef const Settings* s = &model.settings
    plan.allowed = Allowance(1, NONE, -1)
    if goal.stopping:
        state.escape.active, state.ceiling = False, 1e300
        plan_stop(s, plan)
        return

    cdef double aside[MAX_JOINTS]
    cdef Demand demand = solve_demand(s, goal, plan.qd)
    cdef Relieved relieved = use_spare_joints(model, state, request, goal, &demand, plan)
    correction(s, &goal.inverse, goal.error, aside)
    cdef Twist regained = served(goal, aside)
    cdef double speed = braking_time(s, state.qd)
    cdef double slack = share_within_slack(
        s, demand.possible, demand.lost, goal.error, regained, speed
    )
    restrict(&plan.allowed, slack, SINGULARITY, -1)
    look_ahead(
        model, &goal.task, state.q, speed, demand.wanted, plan.qd, relieved, &state.ceiling,
        &plan.allowed,
    )
    # In passing, the slack may be enough to get through. From rest there is nothing to wait for.
    cdef bint held_up = plan.allowed.cause == SINGULARITY and slack < 0.5
    held_up |= speed == 0 and demand.loss > 0.3
    if leave_singularity(model, state, goal, &demand, held_up, aside):
        plan.allowed.cause, plan.allowed.index = ESCAPE, -1
    elif (
        plan.allowed.share < 0.05
        and cornered(&state.escape)
        and within_slack(s, scaled(0.5, goal.error))
    ):
        # At the edge of reach, pressing on would stir the joints for a fraction of a millimetre.
        plan.allowed = Allowance(0, SINGULARITY, -1)
        plan_stop(s, plan)
        return

    add_side_motion(model, state, goal, regained, aside, plan)
    fit_speed_limits(s, goal, demand.loss > 0.005, plan)
    plan.reference_twist = scaled(plan.allowed.share, demand.possible)
    plan.allowed.share *= demand.pace.share
    if plan.allowed.cause == NONE:
        plan.allowed.cause = demand.pace.cause
    if plan.allowed.cause == NONE and twist_size(s, goal.error) > 1e-4 + twist_size(s, regained):
        plan.allowed.cause = SINGULARITY  # an error that feedback hardly reduces


cdef inline void plan_stop(const Settings* s, Plan* plan) noexcept nogil:
    cdef int j
    plan.reference_twist = no_twist()
    for j in range(s.n):
        plan.qd[j] = 0


cdef inline Twist served(const Goal* goal, const double* qd) noexcept nogil:
    return projected(&goal.task, tool_twist(&goal.inverse, qd))


cdef inline Demand solve_demand(const Settings* s, const Goal* goal, double* qd) noexcept nogil:
    cdef Demand demand
    cdef Twist asked = projected(&goal.task, goal.twist), wanted = projected(&s.span, asked)
    cdef Twist possible = attainable(s, &goal.inverse, &goal.task, wanted)
    demand.pace = Allowance(1, NONE, -1)
    if twist_size(s, plus(possible, -1, asked)) > 0.05 * twist_size(s, asked) + 1e-6:
        demand.pace.cause = TOO_FEW_JOINTS
    restrict_tool_speed(s, possible, &demand.pace)
    demand.wanted = scaled(demand.pace.share, wanted)
    demand.possible = scaled(demand.pace.share, possible)
    solve(&goal.inverse, demand.wanted, qd)
    demand.lost = plus(demand.possible, -1, served(goal, qd))
    demand.loss = twist_size(s, demand.lost) / (twist_size(s, demand.possible) + 1e-12)
    return demand


cdef inline Relieved use_spare_joints(
    const Model* model,
    const State* state,
    Request* request,
    const Goal* goal,
    const Demand* demand,
    Plan* plan,
) noexcept nogil:
    cdef const Settings* s = &model.settings
    cdef Relieved relieved
    relieved.count = 0
    if not s.spare_joints:
        return relieved
    if not request.has_wish:
        away_from_limits(s, state.q, request.wish)
    pursue(s, &goal.inverse, request.wish, plan.qd)
    cdef double brisk = max(1.5 * braking_time(s, plan.qd), 0.2)
    relieved = relieve(
        model, &goal.task, &goal.inverse, state.q, braking_time(s, state.qd), demand.wanted, plan.qd
    )
    # Relief can run out suddenly, and a fast self-motion could not then stop with the tool on line.
    restrict(&plan.allowed, brisk / max(braking_time(s, plan.qd), brisk), ACCELERATION, -1)
    if goal.arriving:
        # With self-motion the joints take longer to stop than `time_to_go` allowed for.
        time = braking_time(s, plan.qd) * demand.pace.share / (2 * s.braking)
        restrict(&plan.allowed, sqrt(goal.time_to_go / max(time, 1e-300)), ACCELERATION, -1)
    return relieved


cdef inline bint leave_singularity(
    const Model* model,
    State* state,
    const Goal* goal,
    const Demand* demand,
    bint held_up,
    double* aside,
) noexcept nogil:
    """Adds the way out to `aside`, once the arm is held up, if there is one."""
    cdef const Settings* s = &model.settings
    cdef Escape* escape = &state.escape
    cdef double qd[MAX_JOINTS]
    cdef int j
    if escape.active and (demand.loss < 0.02 or outdated(s, escape, state.q, demand.possible)):
        escape.active = False
    if not escape.active:
        if not held_up or demand.loss < 0.05:
            return False
        begin_escape(s, escape, state.q, demand.possible)
    if not escape_velocity(
        model, &goal.task, &goal.inverse, escape, state.q, state.reference,
        goal.time_to_go / max(demand.pace.share, 1e-300), qd,
    ):
        return False
    # Near a singularity, but not at it, such motions do move the tool a little.
    if not within_slack(s, scaled(0.6, goal.error)) and 0 > twist_dot(
        dimensionless(s, served(goal, qd)), dimensionless(s, goal.error)
    ):
        give_up(s, escape, state.q)
        return False
    for j in range(s.n):
        aside[j] += qd[j]
    return True


cdef inline void add_side_motion(
    const Model* model,
    const State* state,
    const Goal* goal,
    Twist regained,
    double* aside,
    Plan* plan,
) noexcept nogil:
    """It too gives way to limits as a whole: with one joint held, the rest would lead astray."""
    cdef const Settings* s = &model.settings
    cdef double share = unblocked_share(model, state.q, aside)
    cdef int j
    if share < 1 and s.spare_joints:
        speed = braking_time(s, state.qd)
        relieve(model, &goal.task, &goal.inverse, state.q, speed, regained, aside)
        share = unblocked_share(model, state.q, aside)
    for j in range(s.n):
        plan.qd[j] = plan.allowed.share * plan.qd[j] + share * aside[j]


cdef inline void restrict_tool_speed(const Settings* s, Twist t, Allowance* allowed) noexcept nogil:
    restrict(allowed, s.linear_speed / max(norm(t.linear), 1e-300), TOOL_SPEED, -1)
    restrict(allowed, s.angular_speed / max(norm(t.angular), 1e-300), TOOL_SPEED, -1)


cdef inline void fit_speed_limits(
    const Settings* s, const Goal* goal, bint singular, Plan* plan
) noexcept nogil:
    """Scales the whole plan, now that the side motions are in it."""
    cdef Allowance fit = Allowance(1, NONE, -1)
    cdef int j
    restrict_tool_speed(s, tool_twist(&goal.inverse, plan.qd), &fit)
    for j in range(s.n):
        if fabs(plan.qd[j]) > s.velocity[j]:
            restrict(&fit, s.velocity[j] / fabs(plan.qd[j]), VELOCITY, j)
        # The path's next turn is hidden by the damping: stay able to stop within 0.15 rad.
        nimble = 0.3 * s.acceleration[j] * s.unit[j]
        if singular and plan.qd[j] * plan.qd[j] > nimble:
            restrict(&fit, sqrt(nimble) / fabs(plan.qd[j]), SINGULARITY, -1)
    scale_joints(s, fit.share, plan.qd)
    plan.allowed.share *= fit.share
    if plan.allowed.cause == NONE and fit.share < 0.99:
        plan.allowed.cause, plan.allowed.index = fit.cause, fit.index
