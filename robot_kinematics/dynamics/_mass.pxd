# How a rigid body's mass is spread, in the axes of some frame.

from robot_kinematics.spatial._algebra cimport Frame, Vec, add, dot, scale, transform, vec

cdef struct Symmetric:
    double xx, yy, zz, xy, xz, yz

# Ten doubles, as Python gives them; the tensor is about the centre.
cdef struct Mass:
    double total
    Vec center
    Symmetric tensor

# The same about the frame's origin, where the masses of several bodies simply add.
cdef struct Moments:
    double zeroth
    Vec first
    Symmetric second


cdef inline Vec times(Symmetric s, Vec v) noexcept nogil:
    return vec(
        s.xx * v.x + s.xy * v.y + s.xz * v.z,
        s.xy * v.x + s.yy * v.y + s.yz * v.z,
        s.xz * v.x + s.yz * v.y + s.zz * v.z,
    )


cdef inline Moments moments_at(const Mass* mass, Frame pose) noexcept nogil:
    """The moments of a body at `pose`: R I R', moved to the origin by the parallel-axis theorem."""
    cdef Vec c = transform(pose, mass.center), h = scale(mass.total, c)
    cdef Vec x = vec(pose.x.x, pose.y.x, pose.z.x), y = vec(pose.x.y, pose.y.y, pose.z.y)
    cdef Vec z = vec(pose.x.z, pose.y.z, pose.z.z)
    cdef Vec along_x = times(mass.tensor, x), along_y = times(mass.tensor, y)
    cdef Moments m
    m.zeroth, m.first = mass.total, h
    m.second.xx = dot(x, along_x) + h.y * c.y + h.z * c.z
    m.second.yy = dot(y, along_y) + h.x * c.x + h.z * c.z
    m.second.zz = dot(z, times(mass.tensor, z)) + h.x * c.x + h.y * c.y
    m.second.xy = dot(y, along_x) - h.x * c.y
    m.second.xz = dot(z, along_x) - h.x * c.z
    m.second.yz = dot(z, along_y) - h.y * c.z
    return m


cdef inline void absorb(Moments* whole, const Moments* part) noexcept nogil:
    whole.zeroth += part.zeroth
    whole.first = add(whole.first, part.first)
    whole.second.xx += part.second.xx
    whole.second.yy += part.second.yy
    whole.second.zz += part.second.zz
    whole.second.xy += part.second.xy
    whole.second.xz += part.second.xz
    whole.second.yz += part.second.yz
