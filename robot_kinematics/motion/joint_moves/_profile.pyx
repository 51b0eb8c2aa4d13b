"""One joint's jerk-limited motion, as phases of constant jerk.

A move is a ramp from the present velocity and acceleration to a cruise, the cruise, and a ramp
to rest. Each ramp takes the least time, so the cruise velocity is the only unknown.
"""

from libc.math cimport copysign, fabs, sqrt

cdef enum:
    HALVINGS = 120


cdef struct Ramp:
    double[3] durations
    double[3] jerks
    double duration
    double distance


cdef struct Move:
    double distance
    double velocity
    double acceleration
    double entry_acceleration
    double entry_jerk
    double max_acceleration
    double max_jerk


def stop_phases(double velocity, double acceleration, double max_acceleration, double max_jerk):
    """The three (duration, jerk) phases of the quickest stop."""
    return phases_of(ramp(velocity, acceleration, 0, max_acceleration, max_jerk), 1)


def move_phases(
    double distance,
    double velocity,
    double acceleration,
    (double, double) entry_limits,
    (double, double, double) limits,
    double duration=0,
):
    """The seven (duration, jerk) phases that end at rest after `distance`.

    `limits` bound velocity, acceleration and jerk; `entry_limits` replace the last two in the
    first ramp. The move lasts `duration` if a slower cruise can make it so, and else is the
    quickest.
    """
    cdef Ramp stop = ramp(velocity, acceleration, 0, entry_limits[0], entry_limits[1])
    cdef double sign = copysign(1, distance - stop.distance)
    cdef Move move = Move(
        sign * distance, sign * velocity, sign * acceleration,
        entry_limits[0], entry_limits[1], limits[1], limits[2],
    )
    cdef double cruise = quickest_cruise(&move, limits[0])
    if duration > total_time(&move, cruise):
        cruise = slower_cruise(&move, cruise, duration)
    return [
        *phases_of(entry_ramp(&move, cruise), sign),
        (cruise_time(&move, cruise), 0.0),
        *phases_of(exit_ramp(&move, cruise), sign),
    ]


def duration_of(phases):
    """The seconds that (duration, jerk) phases take together."""
    cdef double span, total = 0
    for span, _ in phases:
        total += span
    return total


def phase_starts(phases, double velocity, double acceleration):
    """(time, distance, velocity, acceleration, jerk) as each phase starts, and then at rest."""
    cdef double span, jerk, time = 0, distance = 0
    starts = []
    for span, jerk in phases:
        starts.append((time, distance, velocity, acceleration, jerk))
        time += span
        distance += travel(span, velocity, acceleration, jerk)
        velocity += span * (acceleration + span * jerk / 2)
        acceleration += span * jerk
        # Left in place, the rounding would be integrated over a long cruise.
        if fabs(acceleration) < 1e-13 * fabs(span * jerk):
            acceleration = 0
    starts.append((time, distance, 0.0, 0.0, 0.0))
    return starts


def distance_range(phases, double velocity, double acceleration):
    """The least and the greatest distance from the start."""
    cdef double span, distance, v, a, jerk, root, t
    starts = phase_starts(phases, velocity, acceleration)
    distances = [start[1] for start in starts]
    for (span, _), (_, distance, v, a, jerk) in zip(phases, starts):
        if jerk:
            root = sqrt(max(a * a - 2 * jerk * v, 0))
            reversals = [(-a - root) / jerk, (-a + root) / jerk]
        else:
            reversals = [-v / a] if a else []
        for t in reversals:
            if 0 < t < span:
                distances.append(distance + travel(t, v, a, jerk))
    return min(distances), max(distances)


cdef inline double travel(double t, double velocity, double acceleration, double jerk) noexcept:
    return t * (velocity + t * (acceleration / 2 + t * jerk / 6))


cdef list phases_of(Ramp phases, double sign):
    return [(phases.durations[i], sign * phases.jerks[i]) for i in range(3)]


cdef inline double coasting_velocity(double velocity, double acceleration, double jerk) noexcept:
    """The velocity once the acceleration has been brought straight to zero."""
    return velocity + acceleration * fabs(acceleration) / (2 * jerk)


cdef Ramp ramp(
    double velocity, double acceleration, double target, double max_acceleration, double jerk
) noexcept:
    """The quickest change to the velocity `target` and no acceleration."""
    cdef double sign = copysign(1, target - coasting_velocity(velocity, acceleration, jerk))
    cdef double start = sign * acceleration, change = sign * (target - velocity)
    cdef double peak = sqrt(max(jerk * change + 0.5 * start * start, 0))
    cdef double t, j
    cdef Ramp result
    result.durations[1] = 0
    if peak > max_acceleration:
        peak = max_acceleration
        change -= ((start + peak) * fabs(peak - start) + peak * peak) / (2 * jerk)
        result.durations[1] = max(change / peak, 0)
    result.durations[0] = fabs(peak - start) / jerk
    result.durations[2] = peak / jerk
    result.jerks = [sign * copysign(jerk, peak - start), 0, -sign * jerk]
    result.duration = result.distance = 0
    for i in range(3):
        t, j = result.durations[i], result.jerks[i]
        result.duration += t
        result.distance += travel(t, velocity, acceleration, j)
        velocity += t * (acceleration + t * j / 2)
        acceleration += t * j
    return result


cdef inline Ramp entry_ramp(const Move* move, double cruise) noexcept:
    return ramp(move.velocity, move.acceleration, cruise, move.entry_acceleration, move.entry_jerk)


cdef inline Ramp exit_ramp(const Move* move, double cruise) noexcept:
    return ramp(cruise, 0, 0, move.max_acceleration, move.max_jerk)


cdef double cruise_distance(const Move* move, double cruise) noexcept:
    """What the two ramps leave of the distance: negative if they overshoot."""
    return move.distance - entry_ramp(move, cruise).distance - exit_ramp(move, cruise).distance


cdef double cruise_time(const Move* move, double cruise) noexcept:
    cdef double distance = cruise_distance(move, cruise)
    # A remainder that is only rounding must not become a long crawl.
    return distance / cruise if distance > 1e-14 and cruise > 0 else 0


cdef double total_time(const Move* move, double cruise) noexcept:
    cdef double ramps = entry_ramp(move, cruise).duration + exit_ramp(move, cruise).duration
    return ramps + cruise_time(move, cruise)


cdef double quickest_cruise(const Move* move, double max_velocity) noexcept:
    cdef double low = 0, high = max_velocity, middle
    cdef double coasting = coasting_velocity(move.velocity, move.acceleration, move.entry_jerk)
    if cruise_distance(move, high) >= 0:
        return high
    # Cruising below the coasting velocity brakes in two stages, which can overshoot where a
    # faster cruise does not. So first find on which side of it the answer lies.
    if low < coasting < high:
        if cruise_distance(move, coasting) >= 0:
            low = coasting
        else:
            high = coasting
    for _ in range(HALVINGS):
        middle = 0.5 * (low + high)
        if middle == low or middle == high:
            break
        if cruise_distance(move, middle) >= 0:
            low = middle
        else:
            high = middle
    return low


cdef double slower_cruise(const Move* move, double quickest, double duration) noexcept:
    cdef double low = 0, high = quickest, middle
    for _ in range(HALVINGS):
        middle = 0.5 * (low + high)
        if middle == low or middle == high:
            break
        if total_time(move, middle) > duration:
            low = middle
        else:
            high = middle
    return high if cruise_distance(move, high) >= 0 else quickest
