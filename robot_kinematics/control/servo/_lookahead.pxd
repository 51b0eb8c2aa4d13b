# How fast the arm may go now, given what lies ahead on the commanded path.
#
# The joint path is traced for one stopping distance. Limits, zones and sharp bends on it (which
# is what a singularity looks like to the joints) each bound the speed, so the tool brakes for
# them along its path.

from libc.math cimport fabs, sqrt

from robot_kinematics.control.servo._barriers cimport approach
from robot_kinematics.control.servo._inverse cimport Inverse, amend, invert_at
from robot_kinematics.control.servo._model cimport (
    ACCELERATION, KEEP_OUT, NONE, POSITION, VELOCITY, Allowance, Directions, Model, Relieved,
    Settings, arrival_speed, braking_time, restrict, room, scaled,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, joint_frames
from robot_kinematics.spatial._algebra cimport Frame, Twist

cdef enum:
    CELLS = 3

# A straight piece of the path. Distances are in braking time times seconds.
cdef struct Cell:
    double q[MAX_JOINTS]
    double direction[MAX_JOINTS]  # with a braking time of one
    double start, length
    double full_speed  # along it, for the twist wanted
    Relieved relieved  # the tracing knows nothing of the self-motion that will go on holding these


cdef inline void look_ahead(
    const Model* model,
    const Directions* task,
    const double* q,
    double speed_now,
    Twist wanted,
    const double* qd,
    Relieved relieved,
    double* ceiling,
    Allowance* allowed,
) noexcept nogil:
    """Restricts the share of `qd`, the joint velocity that gives the twist `wanted`.

    `ceiling` is the path speed that bends allow, which is kept from step to step.
    """
    cdef const Settings* s = &model.settings
    cdef double full_speed = braking_time(s, qd)
    if full_speed < 1e-12:
        return
    allow_for_momentum(s, q, speed_now, qd, allowed)
    cdef double speed = min(full_speed * allowed.share, 1.1 * speed_now + 2 * s.period)
    cdef Cell cell
    cdef double fastest = 1e300
    cdef int _
    first_cell(s, q, qd, full_speed, speed, &cell)
    cell.length, cell.relieved = cell.length / CELLS, relieved
    wanted = scaled(1 / full_speed, wanted)
    for _ in range(CELLS):
        brake_in_cell(model, &cell, full_speed, allowed)
        if cell.length < 1e-12 or not next_cell(model, task, &wanted, &cell, &fastest):
            break
        # Coming out of a singularity, the joints must slow down for the tool to keep its speed.
        restrict(allowed, slowing_to(s, cell.full_speed, cell.start) / full_speed, ACCELERATION, -1)
    restrict(allowed, steadied(s, fastest, speed_now, ceiling) / full_speed, ACCELERATION, -1)


cdef inline void allow_for_momentum(
    const Settings* s, const double* q, double speed_now, const double* qd, Allowance* allowed
) noexcept nogil:
    """While an earlier, faster motion dies away, any stop takes as long as that one's."""
    cdef double travel
    cdef int j
    for j in range(s.n):
        travel = min(0.75, 0.375 / s.braking) * speed_now * fabs(qd[j])
        if travel > room(s, j, q[j], qd[j]) + 1e-6:
            restrict(allowed, room(s, j, q[j], qd[j]) / travel, POSITION, j)


cdef inline double steadied(
    const Settings* s, double fastest, double speed_now, double* ceiling
) noexcept nogil:
    """A sharp bend seems to come and go as the cells slide over it. Heeding each glimpse would
    make the joints chatter, so the ceiling rises slowly and the speed eases down to it."""
    if fastest > ceiling[0]:
        fastest = ceiling[0] + s.period * min((fastest - ceiling[0]) / max(0.1, s.period), 1)
    ceiling[0] = fastest
    return max(fastest, speed_now + (fastest - speed_now) * min(s.period / 0.015, 1))


cdef inline double unblocked_share(
    const Model* model, const double* q, const double* qd
) noexcept nogil:
    """The share of a small side motion that could stop before the limits straight ahead."""
    cdef const Settings* s = &model.settings
    cdef Allowance allowed = Allowance(1, NONE, -1)
    cdef double speed = braking_time(s, qd)
    cdef Cell cell
    if speed > 1e-12:
        first_cell(s, q, qd, speed, speed, &cell)
        brake_in_cell(model, &cell, speed, &allowed)
    return allowed.share


cdef inline void first_cell(
    const Settings* s,
    const double* q,
    const double* qd,
    double full_speed,
    double speed,
    Cell* cell,
) noexcept nogil:
    """One cell for all of a stop from `speed`."""
    cdef int j
    cell.relieved.count, cell.full_speed = 0, full_speed
    cell.start, cell.length = 0, speed * (0.55 * speed / s.braking + 2 * s.period)
    for j in range(s.n):
        cell.q[j], cell.direction[j] = q[j], qd[j] / full_speed


cdef inline void brake_in_cell(
    const Model* model, const Cell* cell, double full_speed, Allowance* allowed
) noexcept nogil:
    brake_for_joints(&model.settings, cell, full_speed, allowed)
    if model.settings.barriers:
        brake_for_zones(model, cell, full_speed, allowed)


cdef inline void brake_for_joints(
    const Settings* s, const Cell* cell, double full_speed, Allowance* allowed
) noexcept nogil:
    cdef double rate, left, fastest
    cdef int j
    for j in range(s.n):
        if is_relieved(cell, j):
            continue
        rate, left = fabs(cell.direction[j]), room(s, j, cell.q[j], cell.direction[j])
        if rate * full_speed > s.velocity[j]:
            fastest = slowing_to(s, s.velocity[j] / rate, cell.start)
            restrict(allowed, fastest / full_speed, VELOCITY, j)
        # A joint that barely takes part may rest against its limit.
        if left <= rate * cell.length and rate > 1e-3 * s.acceleration[j]:
            restrict(allowed, arrival_speed(s, cell.start + left / rate) / full_speed, POSITION, j)


cdef inline void brake_for_zones(
    const Model* model, const Cell* cell, double full_speed, Allowance* allowed
) noexcept nogil:
    cdef const Settings* s = &model.settings
    cdef Frame frames[MAX_JOINTS]
    cdef int b
    joint_frames(model.chain, cell.q, frames)
    for b in range(s.barriers):
        if is_relieved(cell, s.n + b):
            continue
        closing = approach(model, &s.barrier[b], frames, cell.direction)
        if closing.speed > 0 and closing.room <= closing.speed * cell.length:
            fastest = arrival_speed(s, cell.start + closing.room / closing.speed)
            restrict(allowed, fastest / full_speed, KEEP_OUT, b)


cdef inline bint next_cell(
    const Model* model, const Directions* task, Twist* wanted, Cell* cell, double* fastest
) noexcept nogil:
    """Moves on, and lowers `fastest` for the bend in between. False where the path ends."""
    cdef const Settings* s = &model.settings
    cdef Inverse inverse
    cdef double onward[MAX_JOINTS]
    cdef double bend = 1e-12
    cdef int j
    for j in range(s.n):
        cell.q[j] += cell.length * cell.direction[j]
        onward[j] = cell.direction[j]
    invert_at(model, task, cell.q, &inverse)
    amend(&inverse, wanted[0], onward)
    cdef double size = braking_time(s, onward)
    if size < 1e-9:
        return False
    wanted[0] = scaled(1 / size, wanted[0])
    for j in range(s.n):
        bend = max(bend, fabs(onward[j] / size - cell.direction[j]) / s.acceleration[j])
        cell.direction[j] = onward[j] / size
    # The bend gets the acceleration that braking leaves.
    fastest[0] = min(fastest[0], slowing_to(s, sqrt(0.45 * cell.length / bend), cell.start))
    cell.start += cell.length
    cell.full_speed *= size
    return True


cdef inline bint is_relieved(const Cell* cell, int index) noexcept nogil:
    cdef int i
    for i in range(cell.relieved.count):
        if cell.relieved.index[i] == index:
            return True
    return False


cdef inline double slowing_to(const Settings* s, double speed, double distance) noexcept nogil:
    return sqrt(speed * speed + 2 * s.braking * distance)
