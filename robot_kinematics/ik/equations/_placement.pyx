"""Seen from the middle joint, link0^-1 Z(-q0) end = Z(q1) link1 Z(q2) start.

Two quantities that the middle joint cannot change give two equations in the outer joints.
"""

from libc.math cimport fabs

from robot_kinematics.ik.equations._conics cimport (
    MAX_PAIRS, Side, intersect, separated_roots, separates,
)
from robot_kinematics.ik.equations._loop cimport moved_by
from robot_kinematics.ik.equations._subproblems cimport (
    Joint, Orbit, align, backward, component, direction_orbit, half_square, negated, on_orbit,
    point_orbit, roots, two_axes, value_of, wave,
)
from robot_kinematics.spatial._algebra cimport (
    Frame, compose, dot, identity, invert, rotate, unrotate,
)


cdef inline Side point_invariants(Orbit orbit, Joint outer, Joint middle) noexcept nogil:
    """A slide keeps a point's x and y; a turn keeps its z and its distance from the origin."""
    cdef Side side
    side.joint = outer
    if middle.slides:
        side.equation[0] = wave(orbit.x.x, orbit.y.x, orbit.centre.x)
        side.equation[1] = wave(orbit.x.y, orbit.y.y, orbit.centre.y)
    else:
        side.equation[0] = wave(orbit.x.z, orbit.y.z, orbit.centre.z)
        side.equation[1] = half_square(orbit, outer)
    return side


cdef inline Side plane_invariants(
    Orbit normal, Frame link, double offset, Joint outer
) noexcept nogil:
    """A turn keeps the z of a plane's normal, and its distance from the origin."""
    cdef Side side
    side.joint = outer
    side.equation[0] = wave(normal.x.z, normal.y.z, normal.centre.z)
    side.equation[1] = component(normal, link.p)
    side.equation[1].k += offset
    return side


cdef int place_point(
    Notes* notes, const Loop* loop, Vec start, Vec end, Value[3]* out
) noexcept nogil:
    cdef Orbit outer = point_orbit(invert(loop.link[0]), loop.joint[0], end)
    cdef Orbit inner = point_orbit(loop.link[1], loop.joint[2], start)
    cdef Side f = point_invariants(outer, backward(loop.joint[0]), loop.joint[1])
    cdef Side g = point_invariants(inner, loop.joint[2], loop.joint[1])
    cdef Value first[MAX_PAIRS]
    cdef Value third[MAX_PAIRS]
    cdef int i, count = intersect(notes, &f, &g, first, third)
    for i in range(count):
        out[i][0], out[i][2] = negated(loop.joint[0], first[i]), third[i]
        out[i][1] = align(
            notes, loop.joint[1], on_orbit(inner, third[i]), on_orbit(outer, first[i])
        )
    return count


cdef int place_plane(
    Notes* notes, const Loop* loop, Plane start, Plane end, Value[3]* out
) noexcept nogil:
    cdef int i
    for i in range(3):
        if loop.joint[i].slides:
            return turn_and_push_plane(notes, loop, i, start, end, out)
    cdef Frame back = invert(loop.link[0])
    cdef Orbit outer = direction_orbit(back, end.normal)
    cdef Orbit inner = direction_orbit(loop.link[1], start.normal)
    cdef Side f = plane_invariants(outer, back, end.offset, backward(loop.joint[0]))
    cdef Side g = plane_invariants(inner, loop.link[1], start.offset, loop.joint[2])
    cdef Value first[MAX_PAIRS]
    cdef Value second[2]
    cdef Value third[MAX_PAIRS]
    cdef int j, found, count = 0
    if separates(&f) and fabs(back.z.z) < 0.999:
        # The first two axes meet, as in a UR's wrist. `two_axes` stays exact at its singularity.
        for i in range(separated_roots(notes, &f, &g, third)):
            found = two_axes(
                notes, loop.joint[0], loop.link, loop.joint[1], on_orbit(inner, third[i]),
                end.normal, first, second,
            )
            notes.unfinished |= third[i].free and found == 0
            for j in range(found):
                out[count][0], out[count][1], out[count][2] = first[j], second[j], third[i]
                count += 1
        return count
    count = intersect(notes, &f, &g, first, third)
    for i in range(count):
        out[i][0], out[i][2] = negated(loop.joint[0], first[i]), third[i]
        out[i][1] = align(
            notes, loop.joint[1], on_orbit(inner, third[i]), on_orbit(outer, first[i])
        )
    return count


cdef int turn_and_push_plane(
    Notes* notes, const Loop* loop, int pusher, Plane start, Plane end, Value[3]* out
) noexcept nogil:
    """The two revolute joints turn the normal, and then the slide sets the offset."""
    cdef int a = 1 if pusher == 0 else 0, b = 1 if pusher == 2 else 2
    cdef Frame between = compose(loop.link[0], loop.link[1]) if pusher == 1 else loop.link[a]
    cdef Vec given = rotate(loop.link[1], start.normal) if pusher == 2 else start.normal
    cdef Vec wanted = unrotate(loop.link[0], end.normal) if pusher == 0 else end.normal
    cdef Value first[2]
    cdef Value second[2]
    cdef Value push[2]
    cdef Frame carried
    cdef double rate = 0, gap
    cdef int i, j, count = 0
    for i in range(
        two_axes(notes, loop.joint[a], &between, loop.joint[b], given, wanted, first, second)
    ):
        out[count][a], out[count][b], out[count][pusher] = first[i], second[i], value_of(0, 0)
        carried = identity()
        for j in range(3):
            if j == pusher:
                rate = dot(end.normal, carried.z)
            carried = moved_by(carried, loop.joint[j], out[count][j])
            if j < 2:
                carried = compose(carried, loop.link[j])
        gap = start.offset + dot(end.normal, carried.p) - end.offset
        if roots(notes, loop.joint[pusher], wave(rate, 0, gap), push):
            out[count][pusher] = push[0]
            count += 1
        else:
            notes.unfinished |= first[i].free or second[i].free
    return count
