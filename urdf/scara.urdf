<?xml version="1.0"?>
<!--
  A SCARA: three vertical revolute axes, then a vertical slide.
  Frames are those of Khalil and Dombre's modified Denavit-Hartenberg table: their frame 0 is
  `base` and their frame 4 is `link_4`. `tool0` is frame 4 turned to point down.
  The table is symbolic; D2 = 0.4 m, D3 = 0.3 m and the limits are typical of the class.
  Shapes are simplified, and each inertia is that of the link's shapes at an estimated mass.
-->
<robot name="scara">
  <material name="paint"><color rgba="0.9 0.91 0.93 1"/></material>
  <material name="accent"><color rgba="0.15 0.4 0.7 1"/></material>
  <material name="dark"><color rgba="0.2 0.21 0.23 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="-0.0031 0 0.1371"/>
      <mass value="12"/>
      <inertia ixx="0.127" ixy="0" ixz="-0.00465" iyy="0.131" iyz="0" izz="0.0551"/>
    </inertial>
    <visual>
      <origin xyz="-0.02 0 0.01"/>
      <geometry><box size="0.26 0.22 0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.16"/>
      <geometry><cylinder radius="0.085" length="0.28"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="link_1"/>
    <origin xyz="0 0 0.3"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.356194" upper="2.356194" velocity="5.236" effort="150"/>
  </joint>
  <link name="link_1">
    <inertial>
      <origin xyz="0.1819 0 0.04"/>
      <mass value="6"/>
      <inertia ixx="0.0105" ixy="0" ixz="0" iyy="0.155" iyz="0" izz="0.16"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.04"/>
      <geometry><cylinder radius="0.08" length="0.08"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.2 0 0.04"/>
      <geometry><box size="0.4 0.12 0.07"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.4 0 0.04"/>
      <geometry><cylinder radius="0.065" length="0.08"/></geometry>
      <material name="accent"/>
    </visual>
  </link>

  <joint name="joint_2" type="revolute">
    <parent link="link_1"/>
    <child link="link_2"/>
    <origin xyz="0.4 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.530727" upper="2.530727" velocity="6.9813" effort="80"/>
  </joint>
  <link name="link_2">
    <inertial>
      <origin xyz="0.1293 0 0.138"/>
      <mass value="5"/>
      <inertia ixx="0.0112" ixy="0" ixz="0.00256" iyy="0.0807" iyz="0" izz="0.0797"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.15"/>
      <geometry><cylinder radius="0.068" length="0.14"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.15 0 0.13"/>
      <geometry><box size="0.3 0.11 0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.3 0 0.14"/>
      <geometry><cylinder radius="0.055" length="0.12"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_3" type="revolute">
    <parent link="link_2"/>
    <child link="link_3"/>
    <origin xyz="0.3 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185" upper="6.283185" velocity="12.5664" effort="12"/>
  </joint>
  <link name="link_3">
    <inertial>
      <origin xyz="0 0 0.065"/>
      <mass value="0.5"/>
      <inertia ixx="0.000191" ixy="0" ixz="0" iyy="0.000191" iyz="0" izz="0.000306"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.065"/>
      <geometry><cylinder radius="0.035" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_4" type="prismatic">
    <parent link="link_3"/>
    <child link="link_4"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.2" upper="0" velocity="1" effort="150"/>
  </joint>
  <link name="link_4">
    <inertial>
      <origin xyz="0 0 0.192"/>
      <mass value="0.6"/>
      <inertia ixx="0.0115" ixy="0" ixz="0" iyy="0.0115" iyz="0" izz="7.41e-05"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.2275"/>
      <geometry><cylinder radius="0.012" length="0.425"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0075"/>
      <geometry><cylinder radius="0.028" length="0.015"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="tool0_joint" type="fixed">
    <parent link="link_4"/>
    <child link="tool0"/>
    <origin xyz="0 0 0" rpy="3.141592653589793 0 0"/>
  </joint>
  <link name="tool0"/>

  <joint name="base_joint" type="fixed">
    <parent link="base_link"/>
    <child link="base"/>
    <origin xyz="0 0 0.3"/>
  </joint>
  <link name="base"/>

  <ros2_control name="scara" type="system">
    <hardware>
      <plugin>mock_components/GenericSystem</plugin>
      <param name="calculate_dynamics">true</param>
    </hardware>
    <joint name="joint_1">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-0.6</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_2">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">1.4</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_3">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-0.8</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_4">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-0.1</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
  </ros2_control>
</robot>
