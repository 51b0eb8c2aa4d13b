# A Franka Research 3 under franka_ros2, as franka_fr3_moveit_config's moveit.launch.py starts it.
# Give it as params_file to kinematics.launch.py and servo.launch.py.

/**:
  ros__parameters:
    base_link: fr3_link0
    # The flange. With the hand, fr3_hand_tcp is between the fingers.
    tip_link: fr3_link8

/**/motion_node:
  ros__parameters:
    controller: fr3_arm_controller
    execution: action
    # The arm's reflexes stop it at a step in torque.
    smooth: true
    # The controller is a spring on the joints' efforts, so the arm settles a little short.
    goal_tolerance: 0.02
    # joint_states is republished at 30 Hz.
    max_lag: 0.15
    moveit_group: fr3_arm

/**/servo_node:
  ros__parameters:
    # The driver has no forward controller, so the servo streams to the trajectory controller.
    output: trajectory
    controller: fr3_arm_controller
    rate: 100.0
    # Without a limits file, this keeps every joint below the maker's 1.875 rad/s² for joint 2.
    acceleration_scale: 0.35
