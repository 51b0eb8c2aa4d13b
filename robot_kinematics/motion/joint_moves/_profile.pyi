def stop_phases(
    velocity: float, acceleration: float, max_acceleration: float, max_jerk: float
) -> list[tuple[float, float]]: ...
def move_phases(
    distance: float,
    velocity: float,
    acceleration: float,
    entry_limits: tuple[float, float],
    limits: tuple[float, float, float],
    duration: float = 0,
) -> list[tuple[float, float]]: ...
def duration_of(phases: list[tuple[float, float]]) -> float: ...
def phase_starts(
    phases: list[tuple[float, float]], velocity: float, acceleration: float
) -> list[tuple[float, ...]]: ...
def distance_range(
    phases: list[tuple[float, float]], velocity: float, acceleration: float
) -> tuple[float, float]: ...
