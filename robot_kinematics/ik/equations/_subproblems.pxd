# The equations in one, two and three joints from which every closed form is composed.
# Lengths are in units of the arm's size, so that one threshold serves metres and radians.

from libc.math cimport copysign, fabs, sqrt

from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, add, dot, scale, sincos, transform, unrotate, vec,
)

cdef struct Joint:
    bint slides
    double rest  # where it stays if the equations leave it free

# A joint's position as a point of a conic: (cos q, sin q) for a turn, (q, q²) for a slide.
cdef struct Value:
    double x, y
    bint free

# x * value.x + y * value.y + k. Every quantity that a closed form needs is such a function.
cdef struct Wave:
    double x, y, k

# centre + x * value.x + y * value.y: the circle or line along which a joint carries a point.
cdef struct Orbit:
    Vec centre, x, y

# How near to a singularity the equations may come, and how near they came.
cdef struct Notes:
    double tiny  # a joint whose lever is shorter is free
    double slack  # a root that misses by less is still tried
    bint doubtful  # some root was nearly double, or some lever short
    bint singular  # some joint was free
    bint unfinished  # other values of a free joint may lead to further solutions
    bint approximate  # some small term was neglected


cdef inline Notes fresh_notes(double tiny, double slack) noexcept nogil:
    cdef Notes notes
    notes.tiny, notes.slack = tiny, slack
    notes.doubtful = notes.singular = notes.unfinished = notes.approximate = False
    return notes


cdef inline Value value_of(double x, double y) noexcept nogil:
    cdef Value value
    value.x, value.y, value.free = x, y, False
    return value


cdef inline Wave wave(double x, double y, double k) noexcept nogil:
    cdef Wave f
    f.x, f.y, f.k = x, y, k
    return f


cdef inline double at(Wave f, Value value) noexcept nogil:
    return f.x * value.x + f.y * value.y + f.k


cdef inline Wave less(Wave f, double constant) noexcept nogil:
    return wave(f.x, f.y, f.k - constant)


cdef inline Value negated(Joint joint, Value value) noexcept nogil:
    if joint.slides:
        value.x = -value.x
    else:
        value.y = -value.y
    return value


cdef inline Joint backward(Joint joint) noexcept nogil:
    joint.rest = -joint.rest
    return joint


cdef inline Vec turned(Value angle, Vec v) noexcept nogil:
    return vec(angle.x * v.x - angle.y * v.y, angle.y * v.x + angle.x * v.y, v.z)


cdef inline Vec unturned(Value angle, Vec v) noexcept nogil:
    return vec(angle.x * v.x + angle.y * v.y, angle.x * v.y - angle.y * v.x, v.z)


cdef inline Orbit direction_orbit(Frame link, Vec v) noexcept nogil:
    """link · Z(q) · v, for a direction and a revolute joint."""
    cdef Orbit orbit
    orbit.centre = scale(v.z, link.z)
    orbit.x = add(scale(v.x, link.x), scale(v.y, link.y))
    orbit.y = add(scale(-v.y, link.x), scale(v.x, link.y))
    return orbit


cdef inline Orbit point_orbit(Frame link, Joint joint, Vec point) noexcept nogil:
    """link · Z(q) · point."""
    cdef Orbit orbit
    if joint.slides:
        orbit.centre, orbit.x, orbit.y = transform(link, point), link.z, vec(0, 0, 0)
    else:
        orbit = direction_orbit(link, point)
        orbit.centre = add(orbit.centre, link.p)
    return orbit


cdef inline Vec on_orbit(Orbit orbit, Value value) noexcept nogil:
    return add(orbit.centre, add(scale(value.x, orbit.x), scale(value.y, orbit.y)))


cdef inline Wave component(Orbit orbit, Vec direction) noexcept nogil:
    return wave(dot(orbit.x, direction), dot(orbit.y, direction), dot(orbit.centre, direction))


cdef inline Wave half_square(Orbit orbit, Joint joint) noexcept nogil:
    """Half the squared distance from the origin."""
    cdef Wave f = component(orbit, orbit.centre)
    if joint.slides:
        return wave(f.x, 0.5, 0.5 * f.k)
    return wave(f.x, f.y, 0.5 * (f.k + dot(orbit.x, orbit.x)))


cdef inline Value at_rest(Notes* notes, Joint joint, double lever) noexcept nogil:
    """The value of a joint that has next to no effect."""
    cdef Value value = value_of(joint.rest, joint.rest * joint.rest)
    if not joint.slides:
        sincos(joint.rest, &value.y, &value.x)
    value.free = notes.singular = notes.doubtful = True
    notes.unfinished |= lever > 4.5e-10  # half a turn would then move the tool noticeably
    return value


cdef inline Value align(Notes* notes, Joint joint, Vec start, Vec end) noexcept nogil:
    """Z(q) · start = end, for two points on one orbit."""
    if joint.slides:
        return value_of(end.z - start.z, (end.z - start.z) * (end.z - start.z))
    cdef double cosine = start.x * end.x + start.y * end.y, sine = start.x * end.y - start.y * end.x
    cdef double lever_squared = sqrt(cosine * cosine + sine * sine)
    if lever_squared < notes.slack:
        notes.doubtful = True
        if lever_squared < notes.tiny * notes.tiny:
            return at_rest(notes, joint, sqrt(lever_squared))
    cdef double inverse = 1 / lever_squared
    return value_of(cosine * inverse, sine * inverse)


cdef inline int roots(Notes* notes, Joint joint, Wave f, Value* out) noexcept nogil:
    """f(q) = 0, where a line meets the joint's conic. Returns the count: at most two."""
    cdef double lever_squared = f.x * f.x + f.y * f.y, lever = sqrt(lever_squared)
    if lever < notes.tiny:
        if fabs(f.k) > notes.slack + lever:
            return 0
        out[0] = at_rest(notes, joint, lever)
        return 1
    if joint.slides:
        return slide_roots(notes, f, out)
    cdef double margin = lever - fabs(f.k)
    if margin < notes.slack or lever_squared < notes.slack:
        if margin < -notes.slack:
            return 0
        notes.doubtful = True
        if margin < 5e-16:  # a double root, which the square root would split by 1e-8
            out[0] = value_of(f.x / copysign(lever, -f.k), f.y / copysign(lever, -f.k))
            return 1
    cdef double inverse = 1 / lever_squared
    cdef double along = -f.k * inverse, across = sqrt(margin * (lever + fabs(f.k))) * inverse
    out[0] = value_of(along * f.x - across * f.y, along * f.y + across * f.x)
    out[1] = value_of(along * f.x + across * f.y, along * f.y - across * f.x)
    return 2


cdef inline int slide_roots(Notes* notes, Wave f, Value* out) noexcept nogil:
    """y q² + x q + k = 0."""
    cdef double q, discriminant = f.x * f.x - 4 * f.y * f.k
    if fabs(f.y) < 1e-9 * fabs(f.x):
        notes.doubtful |= f.x * f.x < notes.slack
        q = -f.k / f.x
        out[0] = value_of(q, q * q)
        return 1
    cdef double margin = discriminant / fabs(4 * f.y)
    if margin < notes.slack:
        if margin < -notes.slack:
            return 0
        notes.doubtful = True
        if margin < 5e-16:
            q = -0.5 * f.x / f.y
            out[0] = value_of(q, q * q)
            return 1
    cdef double larger = -0.5 * (f.x + copysign(sqrt(discriminant), f.x))
    q = larger / f.y
    out[0] = value_of(q, q * q)
    q = f.k / larger
    out[1] = value_of(q, q * q)
    return 2


cdef inline int two_axes(
    Notes* notes, Joint a, const Frame* link, Joint b, Vec start, Vec end, Value* qa, Value* qb
) noexcept nogil:
    """Z(a) · link · Z(b) · start = end, for unit directions. At most two solutions.

    The joint with the shorter lever is solved first: its equation stays well scaled as the lever
    vanishes, whereas the other's would have a double root.
    """
    cdef Vec axis = link.z
    cdef Orbit orbit
    cdef int i, count
    if end.x * end.x + end.y * end.y <= start.x * start.x + start.y * start.y:
        # Z(a) · axis keeps its angle to `end`.
        count = roots(notes, a, wave(
            axis.x * end.x + axis.y * end.y, axis.x * end.y - axis.y * end.x,
            axis.z * end.z - start.z,
        ), qa)
        for i in range(count):
            qb[i] = align(notes, b, start, unrotate(link[0], unturned(qa[i], end)))
    else:
        orbit = direction_orbit(link[0], start)
        count = roots(notes, b, wave(orbit.x.z, orbit.y.z, orbit.centre.z - end.z), qb)
        for i in range(count):
            qa[i] = align(notes, a, on_orbit(orbit, qb[i]), end)
    return count


cdef inline int three_axes(
    Notes* notes, const Joint* joint, const Frame* link, Vec end_x, Vec end_z, Value[3]* out
) noexcept nogil:
    """Z(q0) · link0 · Z(q1) · link1 · Z(q2) has the given x and z axes. At most two solutions."""
    cdef Value first[2]
    cdef Value second[2]
    cdef int i, count = two_axes(notes, joint[0], link, joint[1], link[1].z, end_z, first, second)
    for i in range(count):
        x = unrotate(link[1], unturned(second[i], unrotate(link[0], unturned(first[i], end_x))))
        out[i][0], out[i][1], out[i][2] = first[i], second[i], value_of(x.x, x.y)
    return count
