"""Checked conversion of users' array-likes."""

cimport numpy as cnp
from libc.math cimport fabs
from libc.string cimport memcpy

from robot_kinematics.spatial._algebra cimport (
    Frame, add, cross, dot, frame, load_frame, scale, store_frame,
)

import numpy as np

from robot_kinematics.errors import InputError

cnp.import_array()

# Far beyond any robot, and small enough that no product of a few inputs overflows.
cdef double LARGEST = 1e15
# A quaternion typed with three digits stays within this; a scaled or sheared matrix does not.
cdef double ROUNDING = 5e-3


cdef inline bint is_ready(object values) noexcept:
    return (
        cnp.PyArray_CheckExact(values)
        and cnp.PyArray_TYPE(<cnp.ndarray>values) == cnp.NPY_DOUBLE
        and cnp.PyArray_ISCARRAY_RO(<cnp.ndarray>values)
    )


cdef inline int checked_size(cnp.ndarray array, str name) except -1:
    """The count of numbers, if it is within the limits."""
    cdef Py_ssize_t size = 1
    cdef int axis, rank = cnp.PyArray_NDIM(array)
    for axis in range(rank):
        size *= cnp.PyArray_DIM(array, axis)
    if size > 16 * MAX_BATCH or (rank > 1 and cnp.PyArray_DIM(array, 0) > MAX_BATCH):
        raise InputError(
            f"{name} has shape {np.shape(array)}; a batch holds at most {MAX_BATCH:,} rows"
            f" and {16 * MAX_BATCH:,} numbers"
        )
    return size


cdef cnp.ndarray convert(object values, str name):
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    checked_size(array, name)
    if values is not None and array.dtype.kind in "fiubO":
        try:
            return cnp.PyArray_FROMANY(
                array, cnp.NPY_DOUBLE, 0, 0, cnp.NPY_ARRAY_CARRAY_RO | cnp.NPY_ARRAY_FORCECAST
            )
        except (TypeError, ValueError, OverflowError):
            pass
    raise InputError(f"{name} must be an array of real numbers, not {values!r:.60}")


cdef inline bint all_moderate(const double* values, Py_ssize_t size) noexcept nogil:
    # On the bits, NaN and infinity are merely large, and the loop vectorises.
    cdef cnp.uint64_t largest, bits, excess = 0
    cdef Py_ssize_t i
    memcpy(&largest, &LARGEST, 8)
    for i in range(size):
        memcpy(&bits, values + i, 8)
        excess |= largest - (bits << 1 >> 1)
    return excess >> 63 == 0


cdef cnp.ndarray as_numbers(object values, str name):
    cdef cnp.ndarray array = <cnp.ndarray>values if is_ready(values) else convert(values, name)
    if all_moderate(data(array), checked_size(array, name)):
        return array
    index = tuple(np.argwhere(~(np.abs(np.atleast_1d(array)) <= LARGEST))[0].tolist())
    value = np.atleast_1d(array)[index]
    cause = "too large" if np.isfinite(value) else "not finite"
    raise InputError(f"{name}{list(index)} is {'NaN' if value != value else value}: {cause}")


cdef cnp.ndarray as_rows(object values, Py_ssize_t width, str name):
    cdef cnp.ndarray array = as_numbers(values, name)
    cdef int rank = cnp.PyArray_NDIM(array)
    if not 1 <= rank <= 2 or cnp.PyArray_DIM(array, rank - 1) != width:
        shapes = f"({width},) or (N, {width})"
        raise InputError(f"{name} must have shape {shapes}, not {np.shape(array)}")
    return array


cdef int read_vector(object values, Py_ssize_t size, str name, double* out) except -1:
    cdef cnp.ndarray array = as_numbers(values, name)
    if cnp.PyArray_NDIM(array) != 1 or cnp.PyArray_DIM(array, 0) != size:
        raise InputError(f"{name} must have shape ({size},), not {np.shape(array)}")
    memcpy(out, data(array), size * sizeof(double))
    return 0


cdef int read_pose(object values, str name, Frame* out) except -1:
    cdef cnp.ndarray array = as_numbers(values, name)
    if cnp.PyArray_NDIM(array) != 2 or not ends_in_4x4(array):
        raise InputError(f"{name} must be a 4x4 matrix, not of shape {np.shape(array)}")
    return check_pose(data(array), name, out)


cdef inline bint ends_in_4x4(cnp.ndarray array) noexcept:
    cdef int rank = cnp.PyArray_NDIM(array)
    return rank >= 2 and cnp.PyArray_DIM(array, rank - 1) == cnp.PyArray_DIM(array, rank - 2) == 4


cdef int check_pose(const double* matrix, str name, Frame* out) except -1:
    if not fabs(matrix[12]) + fabs(matrix[13]) + fabs(matrix[14]) + fabs(matrix[15] - 1) < 1e-9:
        raise InputError(f"the last row of {name} must be 0, 0, 0, 1 (is the matrix transposed?)")
    cdef Frame pose = load_frame(matrix)
    cdef double defect = max(
        fabs(dot(pose.x, pose.x) - 1), fabs(dot(pose.y, pose.y) - 1), fabs(dot(pose.z, pose.z) - 1),
        fabs(dot(pose.x, pose.y)), fabs(dot(pose.y, pose.z)), fabs(dot(pose.z, pose.x)),
    )
    if not defect < ROUNDING:
        raise InputError(f"the rotation of {name} is not orthonormal (off by {defect:.2g})")
    if dot(cross(pose.x, pose.y), pose.z) < 0:
        raise InputError(f"the rotation of {name} is a reflection (its determinant is -1)")
    while defect > 1e-14:
        pose = toward_rotation(pose)
        defect *= 4 * defect
    out[0] = pose
    return 0


cdef inline Frame toward_rotation(Frame f) noexcept nogil:
    """One Newton step toward the nearest rotation: the mean of R and its inverse transposed."""
    cdef double half_inverse = 0.5 / dot(cross(f.x, f.y), f.z)
    return frame(
        add(scale(0.5, f.x), scale(half_inverse, cross(f.y, f.z))),
        add(scale(0.5, f.y), scale(half_inverse, cross(f.z, f.x))),
        add(scale(0.5, f.z), scale(half_inverse, cross(f.x, f.y))),
        f.p,
    )


def checked_numbers(values, str name):
    """`values` as a new array of finite numbers, of any shape."""
    return as_numbers(values, name).copy()


def checked_vector(values, Py_ssize_t size, str name):
    """`values` as a new array of `size` finite numbers."""
    cdef cnp.ndarray vector = new_vector(size)
    read_vector(values, size, name, data(vector))
    return vector


def checked_rows(values, Py_ssize_t width, str name):
    """`values` as finite numbers of shape (width,) or (N, width), copied only if need be."""
    return as_rows(values, width, name)


def checked_poses(values, str name):
    """`values` as a new (4, 4) or (N, 4, 4) array of exactly rigid transforms."""
    cdef cnp.ndarray poses = as_numbers(values, name).copy()
    if cnp.PyArray_NDIM(poses) > 3 or not ends_in_4x4(poses):
        raise InputError(f"{name} must be a 4x4 matrix, not of shape {np.shape(poses)}")
    cdef Frame pose
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(poses) // 16):
        try:
            check_pose(data(poses) + 16 * i, name, &pose)
        except InputError as error:
            if cnp.PyArray_NDIM(poses) == 2:
                raise
            raise InputError(f"at index {i}, {error}") from None
        store_frame(pose, data(poses) + 16 * i)
    return poses
