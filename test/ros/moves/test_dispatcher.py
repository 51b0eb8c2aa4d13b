import math
from itertools import cycle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import robot_kinematics as rk
from robot_kinematics.ros.arbiter import Claim
from robot_kinematics.ros.moves.targets import JointTarget, PathTarget, PoseTarget
from support.motion_bench import Bench
from support.robots import bundled_arm, random_configurations

ARM = bundled_arm("ur5e")
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
FAR = HOME + np.array([3.0, 0.5, -0.5, 1.0, 0.3, -2.0])
BACK = HOME - 0.4


def moving(bench, duration=0.8):
    bench.submit("first", JointTarget(FAR))
    bench.run(duration)
    assert np.abs(bench.plant.qd).max() > 0.3
    return bench


@pytest.fixture
def bench():
    return Bench(ARM, HOME)


@settings(max_examples=15)
@given(
    pauses=st.lists(st.floats(0.0, 0.7), min_size=1, max_size=5),
    latency=st.floats(0.0, 0.045),
    stops=st.booleans(),
    seed=st.integers(0, 100),
)
def test_no_sequence_of_targets_and_stops_breaks_a_limit(pauses, latency, stops, seed):
    bench = Bench(ARM, HOME, max_joint_swing=20.0)
    bench.latency = latency
    goals = random_configurations(ARM, len(pauses), seed) / 2
    for number, (goal, pause) in enumerate(zip(goals, pauses, strict=True)):
        bench.submit(number, JointTarget(goal))
        bench.run(pause)
    if stops:
        bench.dispatcher.stop("enough")
    outcomes = [bench.outcome(number) for number in range(len(goals))]
    assert bench.faults() == []
    assert not bench.plant.qd.any()
    if not stops:
        assert outcomes[-1].startswith("succeeded")
        assert bench.plant.q == pytest.approx(goals[-1], abs=1e-9)


@pytest.mark.parametrize("lag", [0.03, 0.08])
def test_a_lagging_noisy_arm_gets_continuous_commands(bench, lag):
    random = np.random.default_rng(0)
    bench.plant.lag = lag
    moving(bench).distort = lambda q: q + random.normal(0, 5e-4, 6)
    bench.submit("second", JointTarget(BACK))
    assert bench.outcome("second").startswith("succeeded")
    assert bench.faults() == []


@pytest.mark.parametrize("reports_velocity", [True, False])
def test_a_slowed_controller_is_waited_for_and_stopped_from_where_it_is(bench, reports_velocity):
    bench.plant.speed_scaling, bench.reports_velocity = 0.3, reports_velocity
    bench.submit("slow", JointTarget(BACK))
    assert bench.outcome("slow").startswith("succeeded")
    assert bench.plant.q == pytest.approx(BACK, abs=0.01)
    moving(bench, 2.5).dispatcher.stop("enough")
    assert bench.outcome("first") == "stopped: enough"
    steps = np.abs(np.diff(bench.commands, axis=0))
    assert (steps <= 0.3 * 0.004 * ARM.max_velocity).all()


def test_the_controllers_reference_reveals_slight_slowing(bench):
    bench.plant.speed_scaling = 0.93
    moving(bench).pilot.note_reference(bench.plant.reference, bench.time)
    bench.dispatcher.stop("enough")
    bench.outcome("first")
    assert (np.abs(np.diff(bench.commands, axis=0)) <= 0.004 * ARM.max_velocity).all()


def test_a_controller_on_another_clock_gets_unstamped_trajectories():
    bench = Bench(ARM, HOME)
    bench.clock_skew = 3.0
    bench.run(2.5)
    moving(bench).submit("second", JointTarget(BACK))
    assert bench.outcome("second").startswith("succeeded")
    assert [message.header.stamp.sec for message in bench.sent] == [0, 0]
    assert bench.faults() == []


def test_a_new_controller_that_hears_late_does_not_jump():
    bench = Bench(ARM, HOME, warm_up_time=3.0)
    bench.latency = 0.7
    bench.submit("first", JointTarget(FAR))
    assert bench.outcome("first").startswith("succeeded")
    assert bench.faults() == []


def test_a_stream_of_targets_moves_the_arm_without_stamps_too():
    bench = Bench(ARM, HOME, stamp_trajectories=False)
    for number in range(150):
        bench.submit(number, JointTarget(HOME + (BACK - HOME) * min(number / 60, 1)))
        bench.run(0.02)
        assert number != 60 or bench.plant.q[0] < HOME[0] - 0.1
    assert bench.plant.q == pytest.approx(BACK, abs=1e-9)
    assert bench.faults() == []


def test_a_stop_that_is_lost_is_sent_again(bench):
    moving(bench, 0.3).obeying = False
    bench.dispatcher.stop("enough")
    bench.obeying = True
    assert "off its trajectory" in bench.outcome("first")
    assert not bench.plant.qd.any()
    assert len(bench.sent) == 3


@pytest.mark.parametrize("warm_up_time", [0.0, 60.0])
def test_stale_joint_states_brake_the_arm(warm_up_time):
    bench = Bench(ARM, HOME, warm_up_time=warm_up_time)
    moving(bench, 0.25).reporting = False
    assert bench.outcome("first").startswith("aborted: joint states are stale")
    bench.run(0.1)
    assert bench.faults() == []
    assert not bench.plant.qd.any()
    assert abs(bench.plant.q[0] - FAR[0]) > 0.1


@pytest.mark.parametrize("scaling", [0.0, 0.3, 0.7])
def test_a_slowed_arm_is_stopped_gently_when_joint_states_go_stale(bench, scaling):
    moving(bench, 0.3).plant.speed_scaling = scaling
    bench.run(0.6)
    bench.reporting = False
    bench.run(0.45)
    bench.commands.clear()
    assert bench.outcome("first").startswith("aborted")
    bench.run(3.0)
    assert len(bench.sent) == 2
    assert bench.plant.q[0] < FAR[0] - 0.1
    assert (np.abs(np.diff(bench.commands, axis=0)) <= scaling * 0.004 * ARM.max_velocity).all()
    assert np.abs(bench.sent[1].points[0].positions - bench.commands[0]).max() <= 2 * scaling + 0.02


def test_a_controller_that_ignores_the_trajectory_is_reported(bench):
    bench.obeying = False
    bench.submit("first", JointTarget(FAR))
    assert "not following" in bench.outcome("first")
    assert bench.sent[-1].points[-1].positions == pytest.approx(HOME)


def test_standing_still_does_not_pass_for_a_closed_path(bench):
    bench.obeying, here = False, ARM.fk(HOME)
    bench.submit("loop", PathTarget(np.array([rk.pose([0, 0, 0.05]) @ here, here]), "lines"))
    assert "not following" in bench.outcome("loop")


def test_after_a_controller_restart_motion_begins_where_the_arm_is(bench):
    moving(bench).plant.hold()
    bench.run(0.3)
    bench.commands.clear()
    bench.submit("second", JointTarget(BACK))
    assert bench.outcome("second").startswith("succeeded")
    assert bench.faults() == []


def test_an_arm_pushed_off_its_trajectory_aborts(bench):
    moving(bench).distort = lambda q: q + np.array([0, 0, 1.0, 0, 0, 0])
    assert "off its trajectory" in bench.outcome("first")


def test_one_wild_joint_state_does_not_disturb_a_move(bench):
    moving(bench).distort = lambda q: q + 1e5
    bench.run(0.02)
    bench.distort = lambda q: q
    assert bench.outcome("first").startswith("succeeded")
    assert len(bench.sent) == 1


def test_a_second_publisher_of_zeros_never_becomes_a_command(bench):
    turns = cycle([1, 1, 1, 0])
    moving(bench, 0.2).distort = lambda q: q * next(turns)
    assert bench.outcome("first").startswith("aborted: joint states jump")
    bench.submit("second", JointTarget(BACK))
    assert bench.outcome("second").startswith("rejected: joint states jump")
    assert len(bench.sent) == 2
    assert bench.faults() == []


def test_an_arm_that_sags_past_the_goal_tolerance_does_not_succeed(bench):
    moving(bench).distort = lambda q: q + np.array([0, 0.05, 0, 0, 0, 0])
    assert "'shoulder_lift_joint' is 0.05 from its goal" in bench.outcome("first")


def test_a_wrapped_continuous_joint_is_not_taken_for_a_fault():
    spinner = """<robot name="r"><link name="a"/><link name="b"/>
      <joint name="j" type="continuous"><parent link="a"/><child link="b"/></joint></robot>"""
    bench = Bench(rk.load_arm(spinner), [3.0])
    bench.distort = lambda q: (q + math.pi) % math.tau - math.pi
    bench.submit("turn", JointTarget(np.array([4.0])))
    assert bench.outcome("turn").startswith("succeeded")


def test_the_controllers_failure_ends_the_move(bench):
    moving(bench).failure = "the controller aborted"
    assert bench.outcome("first") == "aborted: the controller aborted"
    assert bench.cancellations == 1


def test_success_waits_for_the_controllers_result(bench):
    moving(bench).finished = False
    assert bench.outcome("first") == "aborted: the controller gave no result"


def test_a_clock_that_jumps_back_brakes_from_the_measured_state(bench):
    moving(bench).time -= 50
    bench.plant.time = bench.time
    bench.states.readings.clear()
    bench.dispatcher.on_time_jump()
    assert bench.outcome("first") == "aborted: the clock jumped back"
    assert len(bench.sent) == 2
    assert bench.faults() == []


def test_a_stop_goes_out_while_planning_hangs(bench):
    moving(bench).planning = False
    bench.submit("second", PoseTarget(ARM.fk(BACK)))
    bench.run(0.1)
    bench.dispatcher.stop("enough")
    assert len(bench.sent) == 2
    bench.planning = True
    assert bench.outcome("first") == bench.outcome("second") == "stopped: enough"
    assert len(bench.sent) == 2


def test_a_plan_is_dropped_if_the_arm_moved_meanwhile(bench):
    bench.planning = False
    bench.submit("line", PathTarget(np.array([rk.pose([0, 0, 0.05]) @ ARM.fk(HOME)])))
    bench.run(0.1)
    bench.plant.command_positions(BACK)
    bench.planning = True
    assert "the arm moved" in bench.outcome("line")
    assert bench.sent == []


def test_a_long_trajectory_is_not_stamped_and_a_longer_one_is_refused(bench):
    turns = np.linspace(0, 8 * math.pi, 200)
    coil = [rk.pose([0.05 * math.sin(t), 0.05 * (1 - math.cos(t)), 0]) for t in turns]
    target = PathTarget(ARM.fk(HOME) @ coil, "lines")
    bench.submit("long", target)
    bench.run(0.1)
    assert len(bench.sent[0].points) > 1000
    assert bench.sent[0].header.stamp.sec == 0
    bench.most_points = 1000
    bench.submit("longer", target)
    assert "send it in parts" in bench.outcome("longer")


def test_an_absent_controller_is_named(bench):
    bench.obstacle = "no controller"
    bench.submit("first", JointTarget(FAR))
    assert bench.outcome("first") == "rejected: no controller"


def test_nothing_is_sent_while_another_node_has_the_arm(bench):
    bench.arbiter.receive(Claim("servo_node#2", ARM.joint_names, 1, True, 0.0, {}))
    bench.submit("first", JointTarget(FAR))
    assert bench.outcome("first") == "rejected: servo_node is commanding the arm"
    bench.dispatcher.stop("enough")
    assert bench.sent == []


def test_a_stop_also_brakes_a_trajectory_from_before_a_restart(bench):
    bench.dispatcher.brake_foreign_motion()
    assert bench.sent == []
    earlier = rk.plan_joint(ARM, HOME, FAR)
    bench.plant.command_trajectory(bench.encode(ARM.joint_names, earlier.knots()), bench.time)
    bench.run(0.4)
    bench.dispatcher.brake_foreign_motion()
    bench.run(2.0)
    assert bench.plant.q[0] < FAR[0] - 1
    assert bench.faults() == []


def test_a_move_to_where_the_arm_is_succeeds(bench):
    bench.submit("stay", JointTarget(HOME))
    assert bench.outcome("stay").startswith("succeeded")


def test_the_default_speed_is_half_the_limits():
    bench = Bench(ARM, HOME, speed_scale=0.0)
    bench.submit("first", JointTarget(FAR))
    bench.outcome("first")
    speeds = np.abs(np.diff(bench.commands, axis=0)) / 0.004 / ARM.max_velocity
    assert 0.3 < speeds.max() <= 0.5


def test_stamps_that_freeze_do_not_hold_up_the_verdict(bench):
    bench.frozen_stamp, began = bench.time, bench.time
    bench.submit("first", JointTarget(BACK))
    assert bench.outcome("first").startswith("succeeded")
    assert bench.time - began < rk.plan_joint(ARM, HOME, BACK).duration + 0.2


@pytest.mark.parametrize("reports_velocity", [True, False])
@pytest.mark.parametrize("step", [0.1, 0.4, 1.5])
def test_an_arm_that_jumps_to_its_goal_has_arrived(bench, step, reports_velocity):
    bench.obeying, bench.reports_velocity = False, reports_velocity
    bench.submit("first", JointTarget(HOME + step))
    bench.run(0.04)
    bench.distort = lambda q: q + step
    assert bench.outcome("first").startswith("succeeded")
    assert len(bench.sent) == 1


@pytest.mark.parametrize("step", [0.4, 0.7, 2.0])
def test_a_jump_in_position_is_not_taken_for_a_velocity(bench, step):
    bench.obeying = bench.reports_velocity = False
    bench.submit("first", JointTarget(BACK))
    bench.run(0.1)
    bench.distort = lambda q: q + step
    assert "off its trajectory" in bench.outcome("first")
    assert bench.sent[-1].points[-1].positions == pytest.approx(HOME + step)


@pytest.mark.parametrize("stops", [True, False])
@pytest.mark.parametrize("after", [0.4, 0.8, 1.2])
@pytest.mark.parametrize("doubt", [{"warm_up_time": 60.0}, {"stamp_trajectories": False}])
def test_a_change_from_the_measured_state_allows_for_its_delivery(doubt, after, stops):
    bench = Bench(ARM, HOME, **doubt)
    bench.latency = 0.008 if "warm_up_time" in doubt else 0.004
    moving(bench, after)
    if stops:
        bench.dispatcher.stop("enough")
    else:
        bench.submit("second", JointTarget(BACK))
    bench.outcome("first")
    assert bench.faults() == []
    assert bool(bench.sent[1].header.stamp.sec) == ("warm_up_time" in doubt)


def test_from_beyond_a_limit_a_line_says_so_and_a_pose_leads_back():
    panda = bundled_arm("panda")
    bench, pose = Bench(panda, np.zeros(7)), panda.fk(panda.chain.middle)
    bench.submit("line", PathTarget(pose[np.newaxis]))
    assert "'panda_joint4' is 0.0698 beyond its limit" in bench.outcome("line")
    bench.submit("pose", PoseTarget(pose))
    assert bench.outcome("pose").startswith("succeeded")


@pytest.mark.parametrize("lag", [0.02, 0.05])
def test_a_lagging_arm_settles_before_a_line_sets_off_from_it(bench, lag):
    bench.plant.lag = lag
    moving(bench, 0.4).submit("line", PathTarget(np.array([rk.pose([0, 0, 0.05]) @ ARM.fk(HOME)])))
    assert bench.outcome("line").startswith("succeeded")
    assert bench.faults() == []
