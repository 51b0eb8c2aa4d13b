# What kinematics.launch.py sets for a physical robot. Lay your own file over it with params_file.
# Each node reads the parameters that it has.
/**:
  ros__parameters:
    # robot_state_publisher does this.
    publish_tf: false
    # Slow, until the first runs have shown that the description matches the robot.
    speed_scale: 0.1
    tool_speed: 0.1
    max_joint_swing: 3.2
