"""Move the tool to a pose, and wait to hear how the move ended.

With `ros2 launch robot_kinematics demo.launch.py` running:

    python3 send_goal.py 0.4 0.2 0.3 --rpy 180 0 90
"""

import argparse
import math
import sys
import time

import rclpy
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Point, PoseStamped, Quaternion
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.utilities import remove_ros_args
from tf_transformations import quaternion_from_euler


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("position", type=float, nargs=3, help="x y z in metres")
    parser.add_argument("--rpy", type=float, nargs=3, default=[180, 0, 0], help="in degrees")
    parser.add_argument("--frame", default="", help="by default the arm's base")
    options = parser.parse_args(remove_ros_args()[1:])

    rclpy.init()
    node = rclpy.create_node("send_goal")
    goal = PoseStamped()
    goal.header.frame_id = options.frame
    goal.header.stamp = stamp = node.get_clock().now().to_msg()
    goal.pose.position = Point(**dict(zip("xyz", options.position, strict=True)))
    x, y, z, w = quaternion_from_euler(*map(math.radians, options.rpy))
    goal.pose.orientation = Quaternion(x=x, y=y, z=z, w=w)

    # motion_node repeats a goal's stamp in each status about it.
    states = []

    def on_status(status):
        values = {pair.key: pair.value for pair in status.values}
        if values["request"] == f"{stamp.sec}.{stamp.nanosec:09d}":
            print(status.message)
            states.append(values["state"])

    latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    node.create_subscription(DiagnosticStatus, "motion_node/status", on_status, latched)
    goals = node.create_publisher(PoseStamped, "motion_node/target_pose", 1)
    deadline = time.monotonic() + 10
    while not goals.get_subscription_count():
        if time.monotonic() > deadline:
            sys.exit("motion_node is not running")
        time.sleep(0.05)
    goals.publish(goal)
    while not states or states[-1] in ("planning", "executing"):
        if not goals.get_subscription_count():
            sys.exit("motion_node has gone")
        rclpy.spin_once(node, timeout_sec=0.5)
    sys.exit(states[-1] != "succeeded")


if __name__ == "__main__":
    main()
