"""The servo's state and its step, behind checked arguments."""

cimport cython
cimport numpy as cnp
from libc.string cimport memcpy

from robot_kinematics.control.servo._following cimport note_measurement, unwrap
from robot_kinematics.control.servo._goal cimport Request
from robot_kinematics.control.servo._model cimport (
    FOLLOWING, KEEP_OUT, MAX_BARRIERS, NONE, Allowance, Barrier, Model, Settings, braking_time,
    no_twist, twist, twist_size,
)
from robot_kinematics.control.servo._state cimport State, move, restart
from robot_kinematics.control.servo._step cimport step
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel
from robot_kinematics.spatial._algebra cimport Frame, rotate
from robot_kinematics.spatial._arrays cimport data, new_vector, read_pose, read_vector
from robot_kinematics.tasks._task cimport TaskKernel

from robot_kinematics.control.servo.status import ServoStatus
from robot_kinematics.errors import InputError

cnp.import_array()

MAX_GUARDED_POINTS = MAX_BARRIERS

cdef tuple STATUSES = tuple(ServoStatus)


@cython.final
cdef class ServoCommand:
    """What to send to the joints for one period.

    Attributes:
        q: The positions at the end of the period.
        qd: The velocities during it.
        status: What limits the motion, if anything does.
        limiter: The joint or keep-out zone that the status is about, or None.
        scale: The share of the commanded twist that the limits allow, from 0 to 1.
        at_rest: Whether every velocity is zero.
    """

    cdef readonly cnp.ndarray q, qd
    cdef readonly object status, limiter
    cdef readonly double scale
    cdef readonly bint at_rest

    def __init__(self, q, qd, status, limiter, scale, at_rest):
        self.q, self.qd, self.status, self.limiter = q, qd, status, limiter
        self.scale, self.at_rest = scale, at_rest

    def __reduce__(self):
        return ServoCommand, (self.q, self.qd, self.status, self.limiter, self.scale, self.at_rest)

    def __repr__(self):
        about = f" ({self.limiter})" if self.limiter else ""
        return f"<ServoCommand {self.status}{about}: q={self.q}, qd={self.qd}>"


@cython.final
cdef class ServoKernel:
    """A step holds the GIL from its first change of state to its last."""

    cdef Model model
    cdef State state
    cdef ChainKernel chain
    cdef tuple joint_names, barrier_names
    cdef object setup
    cdef bint started

    def __cinit__(self, ChainKernel chain not None, setup):
        self.chain, self.model.chain = chain, &chain.geometry
        self.configure(setup)

    def __reduce__(self):
        cdef bytes state = (<char*>&self.state)[:sizeof(State)]
        return ServoKernel, (self.chain, self.setup), (self.started, state)

    def __setstate__(self, saved):
        cdef bytes state
        started, state = saved
        if state is None or len(state) != sizeof(State):
            raise InputError("this servo was saved by another version of the package")
        memcpy(&self.state, <char*>state, sizeof(State))
        self.started = started

    def configure(self, setup):
        """Takes all of a `Setup`, or none of it."""
        cdef Settings settings
        read_settings(setup, self.chain, &settings)
        joint_names, barrier_names = tuple(setup.joint_names), tuple(setup.barrier_names)
        if len(joint_names) != settings.n or len(barrier_names) != settings.barriers:
            raise InputError("every joint and every barrier needs a name")
        self.model.settings, self.setup = settings, setup
        self.joint_names, self.barrier_names = joint_names, barrier_names

    def reset(self, q):
        cdef double positions[MAX_JOINTS]
        read_vector(q, self.model.settings.n, "q", positions)
        restart(&self.model, &self.state, positions)
        self.started = True

    def position(self):
        """The last position commanded, or None before the first."""
        return self.command(Allowance(1, NONE, -1)).q if self.started else None

    def coast(self, double time):
        if self.started:
            move(&self.model, &self.state, time)

    def follow_twist(self, values, measured, bint in_tool_axes, axes, wish):
        cdef Request request
        cdef Frame frame
        read_vector(values, 6, "twist", <double*>&request.twist)
        if axes is not None:
            read_pose(axes, "frame", &frame)
            request.twist = twist(
                rotate(frame, request.twist.linear), rotate(frame, request.twist.angular)
            )
        request.in_tool_axes, request.has_pose = in_tool_axes, False
        return self.follow(&request, measured, wish)

    def follow_pose(self, pose, measured, pose_twist, wish):
        cdef Request request
        read_pose(pose, "pose", &request.pose)
        request.twist, request.in_tool_axes, request.has_pose = no_twist(), False, True
        request.infer_velocity = pose_twist is None
        if pose_twist is not None:
            read_vector(pose_twist, 6, "twist", <double*>&request.twist)
        return self.follow(&request, measured, wish)

    cdef ServoCommand follow(self, Request* request, measured, wish):
        cdef const Settings* s = &self.model.settings
        cdef double positions[MAX_JOINTS]
        cdef bint asked_to_move = request.has_pose or twist_size(s, request.twist) > 0
        cdef int straying = self.state.following.straying
        request.has_wish = wish is not None
        if request.has_wish:
            read_vector(wish, s.n, "the objective's velocity", request.wish)
        if measured is not None:
            read_vector(measured, s.n, "measured", positions)
            straying = self.observe(positions, asked_to_move)
        if not self.started:
            raise InputError("the servo does not know where the arm is: call reset(q) first")
        self.state.following.asked_to_move = asked_to_move
        if straying < 0:
            return self.command(step(&self.model, &self.state, request))
        request.twist, request.has_pose = no_twist(), False
        step(&self.model, &self.state, request)
        return self.command(Allowance(0, FOLLOWING, straying))

    cdef int observe(self, double* measured, bint asked_to_move) noexcept:
        """The joint that does not follow, or -1."""
        cdef const Settings* s = &self.model.settings
        cdef State* state = &self.state
        cdef bint at_rest = braking_time(s, state.qd) <= s.period
        if self.started:
            unwrap(self.model.chain, state.q, measured)
        cdef bint start_afresh = not self.started or note_measurement(
            s, &state.following, state.q, measured, at_rest, asked_to_move
        )
        cdef int straying = state.following.straying if self.started else -1
        if start_afresh:
            restart(&self.model, state, measured)
            self.started = True
        return straying

    cdef ServoCommand command(self, Allowance allowed):
        cdef ServoCommand command = ServoCommand.__new__(ServoCommand)
        cdef int n = self.model.settings.n
        command.q, command.qd = new_vector(n), new_vector(n)
        memcpy(data(command.q), self.state.q, n * sizeof(double))
        memcpy(data(command.qd), self.state.qd, n * sizeof(double))
        command.status, command.scale = STATUSES[<int>allowed.cause], allowed.share
        command.at_rest = braking_time(&self.model.settings, self.state.qd) == 0
        names = self.barrier_names if allowed.cause == KEEP_OUT else self.joint_names
        if 0 <= allowed.index < len(names):
            command.limiter = names[allowed.index]
        return command


cdef int read_settings(setup, ChainKernel chain, Settings* s) except -1:
    cdef TaskKernel task = setup.task
    cdef int i
    barriers, lower, upper = tuple(setup.barriers), tuple(setup.lower), tuple(setup.upper)
    if task is None or len(barriers) > MAX_BARRIERS:
        raise InputError(f"a servo has a task and guards at most {MAX_BARRIERS} points")
    s.n, s.task = chain.geometry.variables, task.spec
    if not len(lower) == len(upper) == s.n:
        raise InputError("every joint needs a lower and an upper limit")
    for i in range(s.n):
        s.lower[i], s.upper[i] = lower[i], upper[i]
    read_vector(setup.velocity, s.n, "velocity", s.velocity)
    read_vector(setup.acceleration, s.n, "acceleration", s.acceleration)
    read_vector(setup.following_error, s.n, "following_error", s.following_error)
    s.period, s.pose_gain, s.max_lag = setup.period, setup.pose_gain, setup.max_lag
    s.linear_speed, s.angular_speed = setup.linear_speed, setup.angular_speed
    s.braking, s.reach = setup.braking, setup.reach

    mobility = setup.mobility
    read_vector(mobility.unit, s.n, "unit", s.unit)
    read_vector(mobility.span, 18, "span", <double*>&s.span)
    s.length, s.spare_joints = mobility.length, mobility.spare_joints
    s.loose_position, s.loose_orientation = mobility.loose_position, mobility.loose_orientation

    s.barriers = len(barriers)
    for i in range(s.barriers):
        read_barrier(barriers[i], chain.geometry.motions, &s.barrier[i])
    return 0


cdef int read_barrier(values, int motions, Barrier* barrier) except -1:
    barrier.motion, barrier.sphere, barrier.size = values.motion, values.sphere, values.size
    if not 0 <= barrier.motion < motions:
        raise InputError(f"the chain has no motion {barrier.motion}")
    read_vector(values.point, 3, "point", <double*>&barrier.point)
    read_vector(values.place, 3, "place", <double*>&barrier.place)
    return 0
