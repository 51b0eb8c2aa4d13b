"""Loops in which three joints leave something unchanged, which the other three must then place."""

from libc.math cimport fabs, sqrt

from robot_kinematics.ik.equations._loop cimport moved_by, propose
from robot_kinematics.ik.equations._placement cimport (
    MAX_PLACEMENTS, Plane, place_plane, place_point,
)
from robot_kinematics.ik.equations._subproblems cimport (
    Joint, Orbit, Value, Wave, align, at, at_rest, component, half_square, less, on_orbit,
    point_orbit, roots, three_axes, unturned, value_of,
)
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, compose, cross, dot, identity, invert, rotate, scale, sub, transform, unrotate, vec,
)
from robot_kinematics.spatial._dispatch cimport dispatched_void


cdef inline Vec direction_after(
    const Loop* loop, int first, int count, const Value* q, Vec direction
) noexcept nogil:
    """A direction from before joint `first`, seen from `count` joints and links further on."""
    cdef int i
    for i in range(count):
        if not loop.joint[first + i].slides:
            direction = unturned(q[i], direction)
        direction = unrotate(loop.link[first + i], direction)
    return direction


cdef inline Vec point_after(const Loop* loop, int count, const Value* q, Vec point) noexcept nogil:
    cdef int i
    for i in range(count):
        if loop.joint[i].slides:
            point.z -= q[i].x
        else:
            point = unturned(q[i], point)
        point = unrotate(loop.link[i], sub(point, loop.link[i].p))
    return point


cdef inline bint any_free(const Value* q) noexcept nogil:
    return q[0].free or q[1].free or q[2].free


cdef void solve_closed_form(
    Method method, Notes* notes, const Loop* loop, Candidates* found
) noexcept nogil:
    found.count = 0
    if method == SPHERICAL:
        solve_spherical(notes, loop, found)
    elif method == PLANAR:
        solve_planar(notes, loop, found)
    else:
        solve_cartesian(notes, loop, found)


cdef dispatched_void solve_spherical(
    Notes* notes, const Loop* loop, Candidates* found
) noexcept nogil:
    """Pieper's method: the first three joints place the centre, the last three turn about it."""
    cdef Value arm[MAX_PLACEMENTS][3]
    cdef Value wrist[2][3]
    cdef Frame end = invert(loop.link[5])
    # The centre is the point of joint 3's axis nearest to joint 4's.
    cdef Vec axis = loop.link[3].z, origin = loop.link[3].p
    cdef Vec centre = vec(0, 0, (origin.z - dot(origin, axis) * axis.z) / (1 - axis.z * axis.z))
    cdef Vec centre_after = unrotate(
        loop.link[4], sub(unrotate(loop.link[3], sub(centre, origin)), loop.link[4].p)
    )
    cdef int i, j, count
    for i in range(
        place_point(notes, loop, transform(loop.link[2], centre), transform(end, centre_after), arm)
    ):
        count = three_axes(
            notes, loop.joint + 3, loop.link + 3, direction_after(loop, 0, 3, arm[i], end.x),
            direction_after(loop, 0, 3, arm[i], end.z), wrist,
        )
        notes.unfinished |= count == 0 and any_free(arm[i])
        for j in range(count):
            propose(found, arm[i], wrist[j])


cdef dispatched_void solve_planar(Notes* notes, const Loop* loop, Candidates* found) noexcept nogil:
    """The first three joints place the plane, in which the last three are a planar arm."""
    cdef Value outer[MAX_PLACEMENTS][3]
    cdef Value elbow[2]
    cdef Value inner[3]
    cdef Frame end = invert(loop.link[5])
    cdef Orbit wrist = point_orbit(loop.link[3], loop.joint[4], loop.link[4].p)
    cdef Vec normal = rotate(loop.link[3], loop.link[4].z), wanted
    cdef Plane given, placed
    given.normal = rotate(loop.link[2], normal)
    given.offset = dot(given.normal, transform(loop.link[2], wrist.centre))
    placed.normal, placed.offset = end.z, dot(end.z, end.p)
    # Joint 3 keeps the wrist's distance from its axis if it turns, or from its track if it slides.
    cdef bint slides = loop.joint[3].slides
    cdef Vec across = cross(normal, vec(0, 0, 1))
    cdef Wave reach = component(wrist, across) if slides else half_square(wrist, loop.joint[4])
    cdef int i, j, count
    for i in range(place_plane(notes, loop, given, placed, outer)):
        if outer[i][1].free and not (slides or loop.joint[1].slides or loop.joint[4].slides):
            bring_into_reach(notes, loop, reach, end.p, outer[i])
        wanted = point_after(loop, 3, outer[i], end.p)
        count = roots(notes, loop.joint[4], less(
            reach, dot(wanted, across) if slides else 0.5 * dot(wanted, wanted)
        ), elbow)
        notes.unfinished |= count == 0 and any_free(outer[i])
        x_before = direction_after(loop, 0, 3, outer[i], end.x)
        for j in range(count):
            inner[0] = align(notes, loop.joint[3], on_orbit(wrist, elbow[j]), wanted)
            inner[1] = elbow[j]
            x = direction_after(loop, 3, 2, inner, x_before)
            inner[2] = value_of(x.x, x.y)
            propose(found, outer[i], inner)


cdef void bring_into_reach(
    Notes* notes, const Loop* loop, Wave reach, Vec wrist, Value* q
) noexcept nogil:
    """With a fourth parallel axis, free joint 1 leaves its rest only as far as the elbow needs."""
    cdef Vec shoulder = transform(moved_by(loop.link[1], loop.joint[2], q[2]), loop.link[2].p)
    cdef Frame from_wrist = identity()
    from_wrist.p = scale(-1, point_after(loop, 1, q, wrist))
    cdef Wave span = half_square(point_orbit(from_wrist, loop.joint[1], shoulder), loop.joint[1])
    cdef double swing = sqrt(reach.x * reach.x + reach.y * reach.y), now = at(span, q[1])
    cdef double possible = min(max(now, reach.k - swing), reach.k + swing)
    cdef Value edge[2]
    cdef int count
    if fabs(possible - now) > 1e-14:
        count = roots(notes, loop.joint[1], less(span, possible), edge)
        if count:
            q[1] = edge[count == 2 and likeness(edge[1], q[1]) > likeness(edge[0], q[1])]
            q[1].free = True


cdef inline double likeness(Value a, Value b) noexcept nogil:
    return a.x * b.x + a.y * b.y


cdef void solve_cartesian(Notes* notes, const Loop* loop, Candidates* found) noexcept nogil:
    """The revolute joints alone set the orientation; the position is then linear in the slides."""
    cdef Joint joint[3]
    cdef Frame between[3]
    cdef Value turns[2][3]
    cdef Value q[6]
    cdef int index[3]
    cdef int i, j, k = -1
    for i in range(6):
        if loop.joint[i].slides:
            between[k] = compose(between[k], loop.link[i])
        else:
            k += 1
            index[k], joint[k], between[k] = i, loop.joint[i], loop.link[i]
    cdef Frame end = invert(between[2])
    for j in range(three_axes(notes, joint, between, end.x, end.z, turns)):
        for k in range(3):
            q[index[k]] = turns[j][k]
        close_with_slides(notes, loop, q)
        propose(found, q, q + 3)


cdef void close_with_slides(Notes* notes, const Loop* loop, Value* q) noexcept nogil:
    cdef Vec track[3]
    cdef int index[3]
    cdef Frame pose = identity()
    cdef int i, k = 0
    for i in range(6):
        if loop.joint[i].slides:
            index[k], track[k] = i, pose.z
            k += 1
        else:
            pose = moved_by(pose, loop.joint[i], q[i])
        pose = compose(pose, loop.link[i])
    cdef double distance, volume = dot(track[0], cross(track[1], track[2]))
    notes.doubtful |= volume * volume < notes.slack
    for k in range(3):
        if fabs(volume) < notes.tiny:
            # The tracks lie in one plane. Polishing finds the solution nearest their rest, if any.
            q[index[k]] = at_rest(notes, loop.joint[index[k]], 1)
        else:
            distance = -dot(pose.p, cross(track[(k + 1) % 3], track[(k + 2) % 3])) / volume
            q[index[k]] = value_of(distance, distance * distance)
