# Whether the arm follows its commands.
#
# A joint that only lags is somewhere among its recent commands. Its following error is how far it
# is outside their envelope, so a fast move needs no wider tolerance than a slow one.

from libc.math cimport M_PI, fabs, rint

from robot_kinematics.control.servo._model cimport Settings
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, Geometry

cdef struct Following:
    double low[MAX_JOINTS]
    double high[MAX_JOINTS]
    double measured[MAX_JOINTS]
    double offset[MAX_JOINTS]  # from the command when it came to rest: sag, and the last of the lag
    int straying  # the joint that tripped the stop, or -1
    bint confirmed  # the arm has been seen where it should be
    bint moved_at_rest  # it strayed while its commands stood still
    bint asked_to_move  # in the last step


cdef inline void start_following(const Settings* s, Following* f, const double* q) noexcept nogil:
    cdef int j
    f.straying, f.confirmed, f.moved_at_rest = -1, False, False
    for j in range(s.n):
        f.low[j] = f.high[j] = f.measured[j] = q[j]
        f.offset[j] = 1e300


cdef inline void note_command(const Settings* s, Following* f, const double* q) noexcept nogil:
    cdef double fading = s.period / (s.period + s.max_lag)
    cdef int j
    for j in range(s.n):
        f.low[j] = min(q[j], f.low[j] + fading * (q[j] - f.low[j]))
        f.high[j] = max(q[j], f.high[j] + fading * (q[j] - f.high[j]))


cdef inline void unwrap(const Geometry* chain, const double* q, double* measured) noexcept nogil:
    """Some drivers report a continuous joint within one turn."""
    cdef int j
    for j in range(chain.variables):
        if chain.periodic[j] and chain.upper[j] - chain.lower[j] > 1e300:
            measured[j] += 2 * M_PI * rint((q[j] - measured[j]) / (2 * M_PI))


cdef inline bint note_measurement(
    const Settings* s,
    Following* f,
    const double* q,
    const double* measured,
    bint at_rest,
    bint asked_to_move,
) noexcept nogil:
    """Returns whether the arm was moved by other means during a pause, in the calls or in the
    motion asked for. Then it must start from where it is now, and not snap back."""
    cdef bint setting_off = asked_to_move and not f.asked_to_move
    cdef double error, worst = 0, settled = 0, jump = 0
    cdef int j, joint = 0
    for j in range(s.n):
        error = max(f.low[j] - measured[j], measured[j] - f.high[j]) / s.following_error[j]
        if error > worst:
            worst, joint = error, j
        settled = max(settled, fabs(measured[j] - q[j]) / s.following_error[j])
        jump = max(jump, fabs(measured[j] - f.measured[j]) / s.following_error[j])
        f.measured[j] = measured[j]
        if not at_rest:
            f.offset[j] = fabs(measured[j] - q[j])
        elif setting_off and fabs(measured[j] - q[j]) > f.offset[j] + 0.3 * s.following_error[j]:
            worst, joint = 2, j
    if f.straying < 0 and worst > 1:
        f.straying, f.moved_at_rest = joint, at_rest and f.confirmed
    elif f.straying >= 0 and at_rest and settled < 0.5:
        f.straying, f.moved_at_rest = -1, False
    f.confirmed = f.straying < 0
    return f.moved_at_rest and (jump > 1 or setting_off)
