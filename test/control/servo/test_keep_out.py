import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import bundled_arm
from support.servoing import Run, linear

Q = np.array([0, -1.2, 1.5, -1.87, -1.57, 0])


@pytest.fixture
def arm():
    return bundled_arm("ur5e")


def floor_below(arm, depth, **options):
    return rk.KeepOutPlane(arm.fk(Q)[:3, 3] - (0, 0, depth), (0, 0, 2), **options)


@pytest.mark.parametrize("speed", [0.05, 5.0])
def test_the_tool_stops_on_its_line_short_of_a_plane_then_slides_and_leaves(arm, speed):
    floor = floor_below(arm, 0.12, margin=0.02, name="table")
    run = Run(arm, Q, 0.004, keep_out=[floor]).twist(speed * linear(0, 0.5, -1), 2.5)
    assert (run.last.status, run.last.limiter) == ("keep_out", "table")
    assert run.off_line([0, 0.5, -1]) < 1e-5
    assert 0 < run.points[-1, 2] - floor.point[2] - 0.02 < 0.0025
    for twist in (linear(0.1, 0, 0), linear(0, 0, 0.1)):
        assert run.twist(twist, 0.5).speeds[-1] == pytest.approx(0.1, rel=1e-3)
    assert run.check_limits().points[:, 2].min() > floor.point[2] + 0.02


@pytest.mark.parametrize(("aside", "blocked"), [(0, True), (0.004, True), (0.02, False)])
def test_a_small_sphere_is_not_jumped_over_at_speed(arm, aside, blocked):
    ball = rk.KeepOutSphere(arm.fk(Q)[:3, 3] + (0, -0.25, aside), 0.005)
    run = Run(arm, Q, 0.01, keep_out=[ball]).twist(linear(0, -1, 0), 1.5).check_limits()
    assert (run.travel([0, -1, 0]) < 0.25) == blocked
    assert np.linalg.norm(run.points - ball.center, axis=1).min() > 0.005


def test_a_chosen_link_is_kept_out(arm):
    def elbow_height(q):
        return arm.link_poses(q)["forearm_link"][..., 2, 3]

    ceiling = rk.KeepOutPlane((0, 0, elbow_height(Q) + 0.01), (0, 0, -1), links=["forearm_link"])
    assert elbow_height(Run(arm, Q).twist(linear(-0.2, 0, 0), 1).q).max() > ceiling.point[2]
    run = Run(arm, Q, keep_out=[ceiling]).twist(linear(-0.2, 0, 0), 1)
    assert ceiling.point[2] - 0.003 < elbow_height(run.q).max() < ceiling.point[2]
    assert run.last.limiter == "zone 0 (forearm_link)"


def test_a_redundant_arm_swings_its_elbow_and_keeps_the_tool_going():
    arm, q = bundled_arm("panda"), [0, 0.4, 0, -1.9, 0, 2.2, 0.6]
    wall = rk.KeepOutPlane((0, 0.02, 0), (0, -1, 0), links="panda_link4", tool=False)
    free, run = (Run(arm, q, keep_out=zones).twist(linear(0, 0.1, 0), 2) for zones in ([], [wall]))
    assert arm.link_poses(free.q)["panda_link4"][:, 1, 3].max() > 0.025
    assert arm.link_poses(run.q)["panda_link4"][:, 1, 3].max() < 0.02
    assert run.check_limits().travel([0, 1, 0]) > 0.19


def test_a_tool_that_starts_inside_may_only_leave(arm):
    run = Run(arm, Q, keep_out=[floor_below(arm, -0.05)]).twist(linear(0, 0, -0.1), 0.3)
    assert run.points[:, 2].min() >= run.points[0, 2] - 1e-12
    assert run.twist(linear(0, 0, 0.1), 1).travel([0, 0, 1]) > 0.09


def test_a_zone_added_in_motion_is_braked_for(arm):
    run = Run(arm, Q).twist(linear(0, 0, -0.2), 0.3)
    run.servo.configure(keep_out=[floor_below(arm, 0.1)])
    assert 0.097 < run.twist(linear(0, 0, -0.2), 1).check_limits().travel([0, 0, -1]) < 0.1


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rk.KeepOutPlane((0, 0, 0), (0, 0, 0)), "normal is zero"),
        (lambda: rk.KeepOutPlane((0, np.nan, 0), (0, 0, 1)), "NaN"),
        (lambda: rk.KeepOutSphere((0, 0), 1), "center"),
        (lambda: rk.KeepOutSphere((0, 0, 0), -1), "radius"),
        (lambda: rk.KeepOutSphere((0, 0, 0), 1, margin=np.inf), "margin"),
        (lambda: rk.KeepOutSphere((0, 0, 0), 1, links=[3]), "link names"),
        (lambda: rk.KeepOutSphere((0, 0, 0), 1, links=["elbow"]), "no link named 'elbow'"),
        (lambda: rk.KeepOutSphere((0, 0, 0), 1, links=["base_link"]), "never moves"),
        (lambda: rk.KeepOutSphere((0, 0, 0), 1, links=["tool0"] * 64), "more than 64"),
        (lambda: (0, 0, 0, 1), "KeepOutSphere"),
    ],
)
def test_a_bad_zone_is_refused(arm, make, cause):
    with pytest.raises(rk.InputError, match=cause):
        rk.Servo(arm, keep_out=[make()])
