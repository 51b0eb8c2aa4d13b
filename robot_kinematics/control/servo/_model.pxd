# What the parts of a servo step share.
#
# A joint velocity's "braking time" is max |qd[j]| / acceleration[j]: how long it takes to stop
# with all joints in step. It serves as the speed along a joint path, since it can change by one
# second per second whatever the joints' units and limits.

from libc.math cimport fabs, sqrt

from robot_kinematics.kinematics._chain cimport MAX_JOINTS, Geometry
from robot_kinematics.spatial._algebra cimport (
    Frame, Twist, Vec, add, compose, norm, rotation_between, rotation_from_vector, scale, sub, vec,
)
from robot_kinematics.tasks._task cimport TaskSpec

cdef enum:
    MAX_BARRIERS = 64
    MAX_RELIEFS = 4

# In the order of `ServoStatus`.
cdef enum Cause:
    NONE
    ACCELERATION
    VELOCITY
    POSITION
    TOOL_SPEED
    KEEP_OUT
    SINGULARITY
    ESCAPE
    TOO_FEW_JOINTS
    FOLLOWING

# A 3x3 matrix, by columns.
cdef struct Matrix:
    Vec x, y, z

# Projections on some of the directions in which a tool can move and turn.
cdef struct Directions:
    Matrix linear, angular

# One point of the arm, kept out of one zone.
cdef struct Barrier:
    int motion  # whose frame carries the point
    Vec point
    bint sphere
    Vec place  # a sphere's centre or a plane's normal
    double size  # its radius or its offset along the normal, with the margin

cdef struct Settings:
    int n
    double period
    double lower[MAX_JOINTS]
    double upper[MAX_JOINTS]
    double velocity[MAX_JOINTS]
    double acceleration[MAX_JOINTS]
    double unit[MAX_JOINTS]  # the motion that counts as much as one radian
    double following_error[MAX_JOINTS]
    double length, reach  # the arm's size without and with its slides
    double linear_speed, angular_speed, pose_gain, max_lag
    double braking  # the share of the acceleration limits that stops are planned with
    TaskSpec task
    Directions span  # all that the arm can ever do
    bint loose_position, loose_orientation  # too few joints to do all of that at once
    int spare_joints
    int barriers
    Barrier barrier[MAX_BARRIERS]

cdef struct Model:
    const Geometry* chain
    Settings settings

# The joints, and from n on the barriers, that self-motion holds within their bounds.
cdef struct Relieved:
    int count
    int index[MAX_RELIEFS]

# The share of a motion that may go ahead, and what holds back the rest.
cdef struct Allowance:
    double share
    Cause cause
    int index  # of the joint or barrier, or -1


cdef inline void restrict(Allowance* allowed, double share, Cause cause, int index) noexcept nogil:
    if share < allowed.share:
        allowed.share, allowed.cause, allowed.index = max(share, 0), cause, index


cdef inline void copy_joints(const Settings* s, const double* source, double* out) noexcept nogil:
    cdef int j
    for j in range(s.n):
        out[j] = source[j]


cdef inline void scale_joints(const Settings* s, double factor, double* values) noexcept nogil:
    cdef int j
    for j in range(s.n):
        values[j] *= factor


cdef inline double braking_time(const Settings* s, const double* qd) noexcept nogil:
    cdef double time = 0
    cdef int j
    for j in range(s.n):
        time = max(time, fabs(qd[j]) / s.acceleration[j])
    return time


cdef inline double joint_norm(const Settings* s, const double* qd) noexcept nogil:
    cdef double total = 0
    cdef int j
    for j in range(s.n):
        total += (qd[j] / s.unit[j]) * (qd[j] / s.unit[j])
    return sqrt(total)


cdef inline double room(const Settings* s, int j, double q, double direction) noexcept nogil:
    """How far joint j may go; a joint outside its range may only come back."""
    return max(s.upper[j] - q if direction > 0 else q - s.lower[j], 0)


cdef inline double arrival_speed(const Settings* s, double distance) noexcept nogil:
    """The path speed from which one more period and a planned stop cover `distance`."""
    cdef double step = s.braking * s.period, budget = 2 * s.braking * max(distance, 0)
    return budget / (sqrt(step * step + budget) + step)


cdef inline Vec times(Matrix m, Vec v) noexcept nogil:
    return add(add(scale(v.x, m.x), scale(v.y, m.y)), scale(v.z, m.z))


cdef inline void add_outer(Matrix* m, Vec left, Vec right) noexcept nogil:
    m.x = add(m.x, scale(right.x, left))
    m.y = add(m.y, scale(right.y, left))
    m.z = add(m.z, scale(right.z, left))


cdef inline Matrix zero_matrix() noexcept nogil:
    cdef Matrix m
    m.x = m.y = m.z = vec(0, 0, 0)
    return m


cdef inline Twist twist(Vec linear, Vec angular) noexcept nogil:
    cdef Twist t
    t.linear, t.angular = linear, angular
    return t


cdef inline Twist no_twist() noexcept nogil:
    return twist(vec(0, 0, 0), vec(0, 0, 0))


cdef inline Twist scaled(double k, Twist t) noexcept nogil:
    return twist(scale(k, t.linear), scale(k, t.angular))


cdef inline Twist plus(Twist a, double k, Twist b) noexcept nogil:
    """a + k b."""
    return twist(add(a.linear, scale(k, b.linear)), add(a.angular, scale(k, b.angular)))


cdef inline Twist projected(const Directions* onto, Twist t) noexcept nogil:
    return twist(times(onto.linear, t.linear), times(onto.angular, t.angular))


cdef inline Twist dimensionless(const Settings* s, Twist t) noexcept nogil:
    return twist(scale(1 / s.length, t.linear), t.angular)


cdef inline double twist_size(const Settings* s, Twist t) noexcept nogil:
    return norm(t.linear) / s.length + norm(t.angular)


cdef inline Twist between(Frame start, Frame end) noexcept nogil:
    return twist(sub(end.p, start.p), rotation_between(start, end))


cdef inline Frame displaced(Frame f, Twist by) noexcept nogil:
    """`f` moved and turned about its own origin."""
    cdef Frame turned = compose(rotation_from_vector(by.angular), f)
    turned.p = add(f.p, by.linear)
    return turned
