# Any Universal Robots arm under ur_robot_driver. Give it as params_file to kinematics.launch.py
# and servo.launch.py. The robot comes from the driver's topic, with its calibration.

/**:
  ros__parameters:
    # With the driver's tf_prefix, put that before both names; frame_prefix stays empty.
    base_link: base_link
    tip_link: tool0

/**/motion_node:
  ros__parameters:
    # From Lyrical on, the driver activates joint_trajectory_controller instead.
    controller: scaled_joint_trajectory_controller
    # The action's feedback shows when the speed slider has slowed the arm.
    execution: action
    # The controller itself gives up at this error.
    path_tolerance: 0.2
    # As ur_moveit_config names it.
    moveit_group: ur_manipulator

/**/servo_node:
  ros__parameters:
    # The driver loads this controller inactive. It does not slow with the speed slider.
    output: position
    controller: forward_position_controller
    # 125.0 for a CB3 arm.
    rate: 500.0
