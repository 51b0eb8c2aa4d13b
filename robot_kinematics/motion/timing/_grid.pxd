from robot_kinematics.motion._quintic cimport Quintics

# Part of one piece of the path. Its place is local, so that a long path loses no digits.
cdef struct Interval:
    Py_ssize_t piece
    double start  # as a share of the piece
    double length  # in s; zero at a corner


cdef class Grid:
    cdef readonly Quintics path
    cdef readonly Py_ssize_t count
    cdef Interval* intervals
    # (3, 2 count + 1, n): q, dq/ds and d²q/ds² at the ends and the middle of every interval.
    cdef readonly object states
    cdef tuple arguments
