# Vectors, frames and twists as C structs, passed by value so that kernels read like equations.

from libc.math cimport atan2, cos, fabs, sin, sqrt

cdef struct Vec:
    double x, y, z

# The axes and the origin of one frame, seen from another.
cdef struct Frame:
    Vec x, y, z, p

# Six contiguous doubles, so an array of them is a column-major 6 x n matrix.
cdef struct Twist:
    Vec linear, angular


cdef inline Vec vec(double x, double y, double z) noexcept nogil:
    cdef Vec v
    v.x, v.y, v.z = x, y, z
    return v


cdef inline Vec add(Vec a, Vec b) noexcept nogil:
    return vec(a.x + b.x, a.y + b.y, a.z + b.z)


cdef inline Vec sub(Vec a, Vec b) noexcept nogil:
    return vec(a.x - b.x, a.y - b.y, a.z - b.z)


cdef inline Vec scale(double k, Vec a) noexcept nogil:
    return vec(k * a.x, k * a.y, k * a.z)


cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.x * b.x + a.y * b.y + a.z * b.z


cdef inline Vec cross(Vec a, Vec b) noexcept nogil:
    return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)


cdef inline double norm(Vec a) noexcept nogil:
    return sqrt(dot(a, a))


cdef inline double twist_dot(Twist a, Twist b) noexcept nogil:
    return dot(a.linear, b.linear) + dot(a.angular, b.angular)


cdef inline Frame frame(Vec x, Vec y, Vec z, Vec p) noexcept nogil:
    cdef Frame f
    f.x, f.y, f.z, f.p = x, y, z, p
    return f


cdef inline Frame identity() noexcept nogil:
    return frame(vec(1, 0, 0), vec(0, 1, 0), vec(0, 0, 1), vec(0, 0, 0))


cdef inline Vec rotate(Frame f, Vec v) noexcept nogil:
    return add(add(scale(v.x, f.x), scale(v.y, f.y)), scale(v.z, f.z))


cdef inline Vec unrotate(Frame f, Vec v) noexcept nogil:
    return vec(dot(f.x, v), dot(f.y, v), dot(f.z, v))


cdef inline Vec transform(Frame f, Vec point) noexcept nogil:
    return add(f.p, rotate(f, point))


cdef inline Frame compose(Frame a, Frame b) noexcept nogil:
    return frame(rotate(a, b.x), rotate(a, b.y), rotate(a, b.z), transform(a, b.p))


cdef inline Frame invert(Frame f) noexcept nogil:
    return frame(
        vec(f.x.x, f.y.x, f.z.x),
        vec(f.x.y, f.y.y, f.z.y),
        vec(f.x.z, f.y.z, f.z.z),
        scale(-1, unrotate(f, f.p)),
    )


cdef inline Frame turn(Frame f, double sine, double cosine) noexcept nogil:
    """`f` turned about its own z."""
    return frame(
        add(scale(cosine, f.x), scale(sine, f.y)),
        sub(scale(cosine, f.y), scale(sine, f.x)),
        f.z,
        f.p,
    )


cdef inline Frame slide(Frame f, double distance) noexcept nogil:
    """`f` moved along its own z."""
    return frame(f.x, f.y, f.z, add(f.p, scale(distance, f.z)))


cdef inline double nearest_integer(double x) noexcept nogil:
    """For |x| < 2^51: adding 1.5 * 2^52 pushes the fraction out of the mantissa."""
    cdef double shifted = x + 6755399441055744.0
    return shifted - 6755399441055744.0


cdef inline double moderate_angle(double angle) noexcept nogil:
    """The same angle, within the range where `moderate_sincos` is exact."""
    return angle if fabs(angle) < 1e5 else atan2(sin(angle), cos(angle))


cdef inline void moderate_sincos(double angle, double* sine, double* cosine) noexcept nogil:
    """Sine and cosine to 2e-16, with no branch or call, so that loops over it vectorise."""
    cdef double quarters = nearest_integer(angle * 0.6366197723675814)
    # pi / 2 in two parts; the first is short enough for its product to be exact.
    cdef double r = (angle - quarters * 1.5707963267341256) - quarters * 6.077100506506192e-11
    cdef double r2 = r * r, r4 = r2 * r2, r8 = r4 * r4
    cdef double s = r + r * r2 * (
        (-1 / 6.0 + r2 * (1 / 120.0))
        + r4 * (-1 / 5040.0 + r2 * (1 / 362880.0))
        + r8 * (-1 / 39916800.0 + r2 * (1 / 6227020800.0) - r4 * (1 / 1307674368000.0))
    )
    cdef double c = 1 + r2 * (
        (-0.5 + r2 * (1 / 24.0))
        + r4 * (-1 / 720.0 + r2 * (1 / 40320.0))
        + r8 * (
            (-1 / 3628800.0 + r2 * (1 / 479001600.0))
            + r4 * (-1 / 87178291200.0 + r2 * (1 / 20922789888000.0))
        )
    )
    cdef double quadrant = quarters - 4 * nearest_integer(quarters * 0.25)  # -2 to 2
    cdef double quadrant_cosine = 1 - fabs(quadrant)
    cdef double quadrant_sine = quadrant * (2 - fabs(quadrant))
    sine[0] = s * quadrant_cosine + c * quadrant_sine
    cosine[0] = c * quadrant_cosine - s * quadrant_sine


cdef inline void sincos(double angle, double* sine, double* cosine) noexcept nogil:
    moderate_sincos(moderate_angle(angle), sine, cosine)


cdef inline Vec rotation_between(Frame start, Frame end) noexcept nogil:
    """The rotation vector, in the common axes, of the shortest turn from `start` to `end`."""
    cdef Vec sine_axis = scale(
        0.5, add(add(cross(start.x, end.x), cross(start.y, end.y)), cross(start.z, end.z))
    )
    cdef double cosine = 0.5 * (dot(start.x, end.x) + dot(start.y, end.y) + dot(start.z, end.z) - 1)
    cdef double sine = norm(sine_axis)
    if cosine > -0.9:
        return scale(atan2(sine, cosine) / sine, sine_axis) if sine > 1e-8 else sine_axis

    # Near a half turn the skew part vanishes. Each column of R + R' - 2 cos I lies along the axis.
    cdef Frame local = compose(invert(start), end)
    cdef Vec axis
    if local.x.x >= local.y.y and local.x.x >= local.z.z:
        axis = vec(2 * (local.x.x - cosine), local.x.y + local.y.x, local.x.z + local.z.x)
    elif local.y.y >= local.z.z:
        axis = vec(local.x.y + local.y.x, 2 * (local.y.y - cosine), local.y.z + local.z.y)
    else:
        axis = vec(local.x.z + local.z.x, local.y.z + local.z.y, 2 * (local.z.z - cosine))
    axis = rotate(start, axis)
    cdef double angle = atan2(sine, cosine)
    return scale((angle if dot(axis, sine_axis) >= 0 else -angle) / norm(axis), axis)


cdef inline Frame rotation_from_vector(Vec rotation) noexcept nogil:
    """Rodrigues' formula, written with the half angle to stay exact for small turns."""
    cdef double angle = norm(rotation), half_sine, w
    sincos(0.5 * angle, &half_sine, &w)
    cdef Vec v = scale(half_sine / angle if angle > 1e-8 else 0.5, rotation)
    cdef double diagonal = w * w - dot(v, v)
    return frame(
        add(scale(2 * v.x, v), vec(diagonal, 2 * w * v.z, -2 * w * v.y)),
        add(scale(2 * v.y, v), vec(-2 * w * v.z, diagonal, 2 * w * v.x)),
        add(scale(2 * v.z, v), vec(2 * w * v.y, -2 * w * v.x, diagonal)),
        vec(0, 0, 0),
    )


cdef inline Frame load_frame(const double* m) noexcept nogil:
    """From a row-major 4x4 matrix."""
    return frame(
        vec(m[0], m[4], m[8]), vec(m[1], m[5], m[9]), vec(m[2], m[6], m[10]), vec(m[3], m[7], m[11])
    )


cdef inline void store_frame(Frame f, double* m) noexcept nogil:
    """To a row-major 4x4 matrix."""
    m[0], m[1], m[2], m[3] = f.x.x, f.y.x, f.z.x, f.p.x
    m[4], m[5], m[6], m[7] = f.x.y, f.y.y, f.z.y, f.p.y
    m[8], m[9], m[10], m[11] = f.x.z, f.y.z, f.z.z, f.p.z
    m[12], m[13], m[14], m[15] = 0, 0, 0, 1
