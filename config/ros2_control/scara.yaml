# The controllers that ros2_control.launch.py loads for urdf/scara.urdf, in any namespace.

/**/controller_manager:
  ros__parameters:
    update_rate: 500
    joint_state_broadcaster:
      type: joint_state_broadcaster/JointStateBroadcaster
    joint_trajectory_controller:
      type: joint_trajectory_controller/JointTrajectoryController
    forward_position_controller:
      type: forward_command_controller/ForwardCommandController
    forward_velocity_controller:
      type: forward_command_controller/ForwardCommandController

/**/joint_trajectory_controller:
  ros__parameters:
    command_interfaces: [position]
    state_interfaces: [position, velocity]
    joints:
      - joint_1
      - joint_2
      - joint_3
      - joint_4

/**/forward_position_controller:
  ros__parameters:
    interface_name: position
    joints:
      - joint_1
      - joint_2
      - joint_3
      - joint_4

/**/forward_velocity_controller:
  ros__parameters:
    interface_name: velocity
    joints:
      - joint_1
      - joint_2
      - joint_3
      - joint_4
