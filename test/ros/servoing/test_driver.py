"""servo_node's decisions, cycle by cycle against a simulated arm, without ROS."""

from types import SimpleNamespace

import numpy as np
import pytest

from robot_kinematics.ros.servoing.driver import Driver
from robot_kinematics.ros.servoing.pilot import Target
from robot_kinematics.ros.servoing.report import report_of
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.sim.playback import Playback, State
from support.robots import bundled_arm
from support.ros_commands import limit_faults, position_faults, velocity_faults
from support.servoing import angular, limited_arm, linear

START = np.array([0, -1.2, 1.5, -1.87, -1.57, 0])
PERIOD = 0.004
JOG = Target(linear(0, 0.2, 0))


class Cell:
    """A Driver, and in one object its controller, its arm and its arbiter.

    `sag` is an offset under position control and a creep under velocity control.
    """

    def __init__(self, arm=None, lag=0.0, sag=0.0, noise=0.0, **settings):
        self.arm = arm or bundled_arm("ur5e")
        self.settings = ServoNodeSettings(rate=1 / PERIOD, **settings)
        self.driver = Driver(self.arm, self.settings, self, self)
        self.lag, self.sag, self.noise = lag, sag, noise
        self.q, self.qd, self.now = START.copy(), np.zeros(6), 100.0
        self.sent, self.path, self.rival, self.holding = [], [], "", False
        self._random = np.random.default_rng(0)

    def acquire(self):
        self.holding = not self.rival
        return self.holding

    def release(self):
        self.holding = False

    def send_array(self, values):
        assert self.holding or not values.any()
        self.sent.append(values)

    def send_trajectory(self, *points):
        self.sent.append(points)

    def run(self, seconds, target=None, hindrance="", strides=(PERIOD,), simulated=False):
        end = self.now + seconds
        while self.now < end:
            if target is not None:
                self.driver.pilot.aim(target, self.now)
            measured = self.q + self._random.normal(0, self.noise, 6)
            self.driver.cycle(self.now, None if hindrance else measured, hindrance, simulated)
            self._advance(self._random.choice(strides))
        return self

    def _advance(self, time):
        self.now += time
        gain = time / (time + self.lag)
        if self.sent and self.settings.output == "velocity":
            self.qd += gain * (self.sent[-1] - self.qd)
            self.q = self.q + time * (self.qd - self.sag)
        elif self.sent and self.settings.output == "position":
            self.q = self.q + gain * (self.sent[-1] - self.sag - self.q)
        self.path.append(self.q)

    @property
    def report(self):
        return report_of(self.driver.pilot)

    @property
    def points(self):
        return self.arm.fk(self.path)[:, :3, 3]

    def check_idle_after_a_smooth_stop(self):
        if self.settings.output == "velocity":
            assert velocity_faults(self.arm, self.sent, PERIOD) == []
            assert not self.sent[-1].any()
        else:
            held = [*self.sent, self.sent[-1]]
            assert position_faults(self.arm, held, PERIOD, start=held[0]) == []
        count = len(self.sent)
        assert self.report.state == "idle"
        assert len(self.run(0.1).sent) == count > 10
        assert not self.holding


@pytest.mark.parametrize("output", ["position", "velocity"])
@pytest.mark.parametrize("cause", ["no target for 0.2 s", "stale", "disabled", "NaN"])
def test_each_cause_brakes_to_rest_and_then_nothing_is_sent(output, cause):
    cell = Cell(output=output, lag=0.03, noise=1e-4)
    assert cell.run(0.1).sent == []
    assert cell.run(0.5, JOG).report[:2] == ("servoing", "following the target")
    if cause == "disabled":
        cell.driver.pilot.enable(False)
    if cause == "NaN":
        cell.driver.pilot.drop_target("NaN")
    going_on = {"target": JOG, "hindrance": "stale"} if cause == "stale" else {}
    cell.run(0.2 if "no target" in cause else 0, **going_on).run(0.02, **going_on)
    assert cell.report[:2] == ("braking", cause)
    cell.run(0.3, hindrance=going_on.get("hindrance", "")).check_idle_after_a_smooth_stop()


@pytest.mark.parametrize("angle", [0.5, 0.01])
def test_it_resumes_from_where_the_arm_was_put(angle):
    cell = Cell().run(0.3, JOG).run(0.5)
    cell.sent.clear()
    cell.q = put = cell.q + np.array([0, angle, 0, 0, 0, 0])
    np.testing.assert_array_equal(cell.run(0.1, JOG).sent[0], put)


def test_a_sagging_arm_does_not_drop_at_each_start():
    cell = Cell(sag=0.005, lag=0.01, noise=1e-4)
    for _ in range(5):
        cell.run(0.1, JOG).run(0.6)
    cell.check_idle_after_a_smooth_stop()
    assert np.ptp(cell.arm.fk(cell.sent)[:, 2, 3]) < 1e-5


def test_it_waits_for_a_rival_and_lets_go_if_it_loses_the_arm():
    cell = Cell(output="velocity")
    cell.rival = "motion_node"
    assert cell.run(0.1, JOG).sent == []
    assert cell.report.text == "motion_node has the arm"
    cell.rival = ""
    assert cell.run(0.2, JOG).sent[-1].any()
    cell.rival, count = "motion_node", len(cell.sent)
    assert len(cell.run(0.1, JOG).sent) == count + 1
    assert not cell.sent[-1].any()


@pytest.mark.parametrize("pause", [None, Target(np.zeros(6))])
def test_a_following_error_holds_until_the_input_pauses(pause):
    cell = Cell(lag=1e9).run(2, JOG)
    assert cell.report.limit == "following_error"
    assert np.abs(cell.sent[-1] - START).max() < 0.2
    cell.lag, count = 0.0, len(cell.sent)
    assert len(cell.run(0.5, JOG).sent) == count
    assert cell.run(0.3, pause).run(0.3, JOG).report.state == "servoing"


def test_a_glitch_in_the_joint_states_at_rest_is_never_commanded():
    cell = Cell().run(0.1, Target(np.zeros(6)))
    cell.driver.cycle(cell.now, np.zeros(6))
    assert (np.array(cell.run(0.1, Target(np.zeros(6))).sent) == START).all()


def test_after_a_stall_it_starts_from_rest():
    cell = Cell().run(0.3, JOG)
    cell.now += 2
    cell.sent.clear()
    cell.run(0.2, JOG).run(0.5).check_idle_after_a_smooth_stop()


@pytest.mark.parametrize(
    ("stride", "simulated", "pace"), [(1.5, False, 1), (5, False, 0.4), (5, True, 1)]
)
def test_short_delays_are_made_up_and_long_ones_slow_the_arm(stride, simulated, pace):
    cell = Cell().run(5, Target(linear(0, 0.05, 0)), strides=[stride * PERIOD], simulated=simulated)
    speed = (cell.points[-1] - cell.points[-101])[1] / (100 * stride * PERIOD)
    assert speed == pytest.approx(0.05 * pace, rel=0.02)
    assert cell.driver.pace == pytest.approx(pace, abs=0.02)


def test_making_up_for_a_delay_never_takes_a_position_past_the_velocity_limit():
    arm = limited_arm("ur5e", wrist_3_joint={"max_velocity": 1.0})
    cell = Cell(arm).run(2, Target(angular(0, 0, 3), "tool"), strides=[PERIOD, 2 * PERIOD])
    assert np.abs(np.diff(cell.path, axis=0)).max() == pytest.approx(PERIOD, rel=1e-6)


@pytest.mark.parametrize("lag", [0, 0.05, 0.12])
def test_velocity_output_holds_the_line_under_creep_jitter_and_noise(lag):
    cell = Cell(output="velocity", lag=lag, sag=0.002, noise=3e-4)
    strides = [0.002, PERIOD, PERIOD, 0.012]
    cell.run(3, Target(linear(0, 0.1, 0)), strides=strides)
    cell.run(10, Target(np.zeros(6)), strides=strides)
    assert cell.points[-1, 1] - cell.points[0, 1] == pytest.approx(0.3, abs=0.005)
    assert np.ptp(cell.points[:, [0, 2]], axis=0).max() < 2e-3
    assert np.ptp(cell.points[-1000:], axis=0).max() < 3e-4
    cell.run(0.5).check_idle_after_a_smooth_stop()


@pytest.mark.parametrize("lag", [0, 0.1])
def test_velocity_output_stops_short_of_a_joint_limit_though_cycles_are_missed(lag):
    arm = limited_arm("ur5e", wrist_3_joint={"max_position": 2.0})
    cell = Cell(arm, lag, output="velocity")
    cell.run(4, Target(angular(0, 0, 3), "tool"), strides=[PERIOD, PERIOD, 2 * PERIOD])
    assert 1.98 < np.max(cell.path, axis=0)[5] <= 2.0


def test_each_streamed_trajectory_joins_the_last_and_ends_at_rest_within_limits():
    cell = Cell(output="trajectory", max_following_error=100.0).run(0.3, JOG).run(0.5)
    names, reached = cell.arm.joint_names, State(START, np.zeros(6), np.zeros(6))
    for times, q, qd in cell.sent:
        points = [
            SimpleNamespace(
                positions=position,
                velocities=velocity,
                accelerations=[],
                effort=[],
                time_from_start=SimpleNamespace(sec=0, nanosec=time * 1e9),
            )
            for time, position, velocity in zip(times, q, qd, strict=True)
        ]
        header = SimpleNamespace(stamp=SimpleNamespace(sec=0, nanosec=0))
        message = SimpleNamespace(header=header, joint_names=names, points=points)
        playing = Playback(message, names, 0.0, reached)
        np.testing.assert_allclose([q[0], qd[0]], reached[:2], atol=1e-9)
        for time in (0.3 * PERIOD, 0.5 * (times[1] + times[2])):
            assert limit_faults(cell.arm, *playing.sample(time)) == []
        assert not qd[-1].any()
        reached = State(*playing.sample(PERIOD))
    assert np.abs(reached.q - START).max() > 0.1
