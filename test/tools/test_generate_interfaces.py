"""The interface packages in use have Jazzy's wire layouts."""

import ctypes
import importlib
import os

import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

JAZZY_HASHES = {
    "control_msgs/action/FollowJointTrajectory": (
        "738ebcb7a2d7cfa42f9f1001cc99ce3a4383d1cfe508015d9be8485e4b1c66f6"
    ),
    "moveit_msgs/srv/GetCartesianPath": (
        "b19f501df5d378141d918199894c3ad24533e76021a880b15dc5d62fec8d7b1a"
    ),
    "moveit_msgs/srv/GetPositionFK": (
        "2f16ec361a135d84b85a29385abeb9eeb025e39c09038bd6b2826645edc7edad"
    ),
    "moveit_msgs/srv/GetPositionIK": (
        "054ed6f6f71a09b01b5246c5d80beb4dacc6f444f58df039849c76292933e9e3"
    ),
    "tf2_msgs/msg/TFMessage": "e369d0f05a23ae52508854b66f6aa0437f3449d652e8cbf22d5abe85d020f087",
}


@pytest.mark.parametrize("name", JAZZY_HASHES)
def test_the_compiled_type_has_jazzys_hash(name):
    class TypeHash(ctypes.Structure):
        _fields_ = (("version", ctypes.c_uint8), ("value", ctypes.c_uint8 * 32))

    if os.environ.get("ROS_DISTRO", "jazzy") != "jazzy":
        pytest.skip("the hashes are those of Jazzy")
    package = name.split("/")[0]
    bindings = importlib.import_module(f"{package}.{package}_s__rosidl_typesupport_c")
    get_hash = ctypes.CDLL(bindings.__file__)[name.replace("/", "__") + "__get_type_hash"]
    get_hash.restype = ctypes.POINTER(TypeHash)
    assert bytes(get_hash(None).contents.value).hex() == JAZZY_HASHES[name]


def test_a_request_nesting_three_packages_survives_the_wire():
    from moveit_msgs.msg import AttachedCollisionObject
    from moveit_msgs.srv import GetMotionPlan
    from rclpy.serialization import deserialize_message, serialize_message

    held = AttachedCollisionObject(link_name="tool0")
    held.object.type.key = "mug"
    held.object.pose.position.z = 0.25
    request = GetMotionPlan.Request()
    request.motion_plan_request.start_state.attached_collision_objects.append(held)
    assert deserialize_message(serialize_message(request), GetMotionPlan.Request) == request
