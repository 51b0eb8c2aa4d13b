import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.moves.wire import read_pose_array, trajectory_bytes, with_stamp
from support.robots import bundled_arm, random_configurations

pytest.importorskip("rclpy")

from geometry_msgs.msg import PoseArray
from rclpy.serialization import deserialize_message, serialize_message
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.messages import pose_message, poses_from_rows, trajectory_message
from robot_kinematics.ros.moves import codec

POSES = bundled_arm("ur5e").fk(random_configurations(bundled_arm("ur5e"), 5))


def serialized(frame, poses):
    message = PoseArray(poses=[pose_message(pose) for pose in poses])
    message.header.frame_id, message.header.stamp.sec, message.header.stamp.nanosec = frame, -3, 7
    return serialize_message(message)


@pytest.mark.parametrize("frame", [*("abcdefghi"[:length] for length in range(9)), "établi"])
@pytest.mark.parametrize("count", [0, 5])
def test_it_reads_what_ros_wrote_at_every_alignment(frame, count):
    read = read_pose_array(serialized(frame, POSES[:count]))
    assert read[:3] == (-3, 7, frame)
    np.testing.assert_allclose(poses_from_rows(read.rows), POSES[:count], atol=1e-14)


@pytest.mark.parametrize("length", [0, 3, 10, 21, 100])
def test_a_truncated_message_is_an_input_error(length):
    with pytest.raises(rk.InputError):
        read_pose_array(serialized("base", POSES)[:length])


@pytest.mark.parametrize("name", [*("abcdefghi"[:length] for length in range(9)), "épaule"])
@pytest.mark.parametrize("count", [1, 4])
def test_ros_reads_what_it_wrote_at_every_alignment(name, count):
    names, times = ["first", "second", name], np.arange(count) * 0.700000001
    knots = (times, *np.random.default_rng(0).normal(size=(3, count, 3)))
    expected = trajectory_message(names, *knots)
    expected.header.stamp.sec, expected.header.stamp.nanosec = 12, 34
    data = with_stamp(trajectory_bytes(names, knots), 12, 34)
    assert deserialize_message(data, JointTrajectory) == expected


def test_another_encoding_is_left_to_rclpy_with_the_same_result(monkeypatch):
    knots = (np.arange(3.0), *np.random.default_rng(0).normal(size=(3, 3, 2)))
    quick = codec.stamped(codec.encode_trajectory(["a", "b"], knots), 12.5)
    monkeypatch.setattr(codec, "speaks_plain_cdr", lambda: False)
    plain = codec.stamped(codec.encode_trajectory(["a", "b"], knots), 12.5)
    assert plain == deserialize_message(quick, JointTrajectory)
    data = serialized("base", POSES)
    np.testing.assert_equal(
        codec.decode_path(deserialize_message(data, PoseArray)), codec.decode_path(data)
    )
