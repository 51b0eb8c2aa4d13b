"""servo_node's other outputs, its watchdog, and what goes wrong around it."""

import signal
import time

import numpy as np
import pytest

from support.ros import PATIENT, SimulatedClock, joint_state

pytest.importorskip("rclpy")

from std_msgs.msg import String

from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.sim.playback import rejection
from support.robots import bundled_arm
from support.ros_servo import START, Rig


def test_no_controller_and_a_wrong_order_are_reported_before_anything_moves(graph):
    names = bundled_arm("ur5e").joint_names
    rig = Rig(graph, joints=names, joint_state_timeout=0.5)
    rig.start_servo()
    with rig.jog([0, 0.1, 0]):
        rig.wait_for_status("idle: joint states are missing")
        with graph.stream("joint_states", lambda: joint_state(names, START), 50):
            rig.wait_for_status("idle: nothing subscribes to the command topic")
        rig.start_sim(joints=names[::-1])
        rig.wait_for_status("idle: joint order mismatch")
        rig.listen()
        graph.spin_for(0.3)
        assert rig.sent == []
        np.testing.assert_array_equal(rig.joints.q, START)

        graph.kill(rig.sim)
        rig.start_sim()
        rig.wait_for_travel(0.01)


def test_the_robot_is_killed_in_motion_and_restarted_elsewhere(graph):
    rig = Rig(graph, joint_state_timeout=0.5).start()
    with rig.jog([0, 0.05, 0]):
        rig.wait_for_travel(0.005)
        graph.kill(rig.sim)
        rig.wait_until_idle("joint states are stale")
        rig.check_commands()
        elsewhere = [-0.7, *START[1:]]
        rig.start_sim(initial_positions=elsewhere)
        graph.wait_for(lambda: len(rig.sent) > 20, "commands")
    rig.wait_until_idle()
    np.testing.assert_allclose(rig.check_commands()[0], elsewhere, atol=1e-3)


def test_a_new_description_in_motion_brakes_first(graph):
    rig = Rig(graph, description="")
    rig.start_servo()
    rig.start_sim()
    rig.listen()
    urdf = rig.arm.robot.urdf
    graph.publish("robot_description", String(data=urdf), LATCHED)
    with rig.jog([0, 0.05, 0]):
        rig.wait_for_travel(0.005)
        graph.publish("robot_description", String(data=urdf.replace('"ur5e"', '"twin"')), LATCHED)
        graph.wait_for(lambda: "robot 'twin'" in rig.servo.log, "the new robot")
        rig.wait_for_travel(0.005)
    rig.wait_until_idle()
    steps = np.abs(np.diff(rig.check_commands(), axis=0)).max(axis=1)
    assert (steps[10:-10] < 1e-9).any()


def test_simulated_time_sets_the_pace_and_may_pause_or_jump_back(graph):
    clock = SimulatedClock(graph, step=0.02)
    rig = Rig(graph, sim={"use_sim_time": True}, use_sim_time=True).start()
    with rig.jog([0, 0.02, 0]):
        rig.wait_for_travel(0.002)
        began, start = clock.time, rig.point
        graph.wait_for(lambda: clock.time > began + 1.5)
        clock.paused = True
        graph.spin_for(0.4)
        assert rig.point[1] - start[1] == pytest.approx(0.02 * (clock.time - began), rel=0.3)
        count = len(rig.sent)
        graph.spin_for(0.7)
        assert len(rig.sent) == count
        clock.paused = False
        rig.wait_for_travel(0.002)
        clock.time -= 500
        rig.wait_for_travel(0.01)
    rig.wait_until_idle()
    rig.check_commands()
    with rig.jog([0, 0.02, 0]):
        rig.wait_for_travel(0.002)
        clock.paused = True
        assert graph.stop(rig.servo) == 0
    assert "while the clock stood still" in rig.servo.log


def test_it_takes_turns_with_motion_node(graph):
    rig = Rig(graph, output="trajectory")
    graph.start("motion_node", {"description": "ur5e", "speed_scale": 0.3, **PATIENT})
    rig.start()
    graph.wait_until_healthy("motion_node")
    goal = np.array([0.5, *START[1:]])
    graph.publish("motion_node/target_joints", joint_state(rig.arm.joint_names, goal))
    graph.wait_for(lambda: rig.sent, "the planned move")
    with rig.jog([0, 0, 0.05]):
        rig.wait_for_status("idle: motion_node has the arm")
        graph.wait_for(lambda: len(rig.sent) > 20, "the servo's turn")
        graph.publish("motion_node/target_joints", joint_state(rig.arm.joint_names, START))
        rig.wait_for_travel(0.02)
        streamed = [message for _, message in rig.sent[1:]]
    np.testing.assert_allclose(streamed[0].points[0].positions, goal, atol=2e-3)
    assert {len(message.points) for message in streamed} == {3}
    assert not any(rejection(message, rig.arm.joint_names, 0.0) for message in streamed)
    assert rig.joints.q[0] == pytest.approx(0.5, abs=2e-3)


def test_velocity_output_holds_a_line_on_a_lagging_noisy_arm(graph):
    rig = Rig(graph, "velocity", sim={"lag": 0.05, "noise": 1e-4}, max_lag=0.3).start()
    start = rig.point
    with rig.jog([0, 0.1, 0]):
        assert rig.wait_for_status("servoing")["watchdog"] == "absent"
        rig.wait_for_travel(0.1)
    with rig.jog([0, 0, 0]):
        graph.spin_for(1.5)
        held = rig.point
        graph.spin_for(0.5)
    rig.wait_until_idle()
    rig.check_commands()
    assert np.abs(rig.point - start)[[0, 2]].max() < 2e-3
    assert np.linalg.norm(rig.point - held) < 2e-3


def test_the_watchdog_zeroes_a_frozen_and_then_a_killed_servo(graph):
    graph.start("watchdog_node")
    rig = Rig(graph, "velocity").start()
    graph.wait_until_healthy("watchdog_node")
    graph.publish("servo_node/heartbeat", String(data='{"topic": 3}'))
    assert rig.sent == []

    def delay_until_zero(number):
        graph.wait_for(lambda: len(rig.sent) > 30 and rig.commands[-1].any(), "motion")
        rig.sent.clear()
        rig.servo.process.send_signal(number)
        struck = time.time()
        zeros = graph.wait_for(lambda: [at for at, sent in rig.sent if not any(sent.data)], "zero")
        graph.wait_for(lambda: not rig.joints.qd.any(), "the arm to stop")
        graph.spin_for(0.2)
        assert not rig.commands[-1].any()
        rig.sent.clear()
        return zeros[0] - struck

    delays = []
    with rig.jog([0, 0.03, 0]):
        for _ in range(3):
            delays.append(delay_until_zero(signal.SIGSTOP))
            rig.servo.process.send_signal(signal.SIGCONT)
            graph.wait_for(lambda: len(rig.sent) > 1, "the servo to resume")
            # A cycle that the freeze caught halfway still sends its command.
            assert not rig.commands[:2].any(axis=1).all()
        rig.servo.expected_to_run = False
        delays.append(delay_until_zero(signal.SIGKILL))
    # The quickest: a loaded machine can hold up any one process for longer than this.
    assert min(delays) < 0.1
