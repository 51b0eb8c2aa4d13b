# What a servo remembers from one step to the next.

from robot_kinematics.control.servo._approach cimport PoseHistory
from robot_kinematics.control.servo._escape cimport Escape
from robot_kinematics.control.servo._following cimport Following, start_following
from robot_kinematics.control.servo._model cimport Model, displaced, no_twist, scaled
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, Geometry, tool_pose
from robot_kinematics.spatial._algebra cimport Frame, Twist

cdef struct State:
    double q[MAX_JOINTS]
    double qd[MAX_JOINTS]
    double vetted_acceleration[MAX_JOINTS]  # the limits that the last braking was checked with
    Frame reference
    Twist reference_twist
    Twist actual  # the tool's twist in the last step
    Twist expected  # the tool's twist, had every step gone to plan
    double ceiling  # the path speed that the bends ahead allow
    PoseHistory targets
    Escape escape
    Following following


cdef inline void restart(const Model* model, State* state, const double* q) noexcept nogil:
    cdef int j
    for j in range(model.settings.n):
        state.q[j], state.qd[j] = q[j], 0
        state.vetted_acceleration[j] = model.settings.acceleration[j]
    state.reference = tool_pose(model.chain, q)
    state.reference_twist = state.expected = state.actual = no_twist()
    state.ceiling = 1e300
    state.escape.active = state.targets.known = False
    start_following(&model.settings, &state.following, q)


cdef inline void move(const Model* model, State* state, double time) noexcept nogil:
    """It clamps rounding at the joints' own limits, since a margin may just have grown."""
    cdef const Geometry* chain = model.chain
    cdef int j
    for j in range(chain.variables):
        state.q[j] = min(
            max(state.q[j] + time * state.qd[j], min(chain.lower[j], state.q[j])),
            max(chain.upper[j], state.q[j]),
        )
    state.reference = displaced(state.reference, scaled(time, state.reference_twist))
