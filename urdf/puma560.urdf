<?xml version="1.0"?>
<!--
  Unimation PUMA 560: an offset shoulder and a spherical wrist.
  Dimensions, joint zeros, ranges and speeds are those of Duysinx and Géradin's classic
  Denavit-Hartenberg table: a2 = d4 = 432 mm, d2 = 149.5 mm, d6 = 56.5 mm, and no elbow offset.
  Their frame 0 is `base`, at the shoulder, and their frame 6 is `tool0`.
  Shapes are simplified, and each inertia is that of the link's shapes at an estimated mass.
  Effort limits are estimates.
-->
<robot name="puma560">
  <material name="paint"><color rgba="0.87 0.84 0.75 1"/></material>
  <material name="dark"><color rgba="0.2 0.21 0.23 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="-0.0194 0 0.2122"/>
      <mass value="20"/>
      <inertia ixx="0.629" ixy="0" ixz="-0.0318" iyy="0.663" iyz="0" izz="0.156"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.19" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.295"/>
      <geometry><cylinder radius="0.082" length="0.53"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="-0.11 0 0.13"/>
      <geometry><box size="0.12 0.13 0.2"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="link_1"/>
    <origin xyz="0 0 0.6604"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.792527" upper="2.792527" velocity="1.3963" effort="97"/>
  </joint>
  <link name="link_1">
    <inertial>
      <origin xyz="0 0.034 -0.0122"/>
      <mass value="13"/>
      <inertia ixx="0.107" ixy="0" ixz="0" iyy="0.0524" iyz="-0.00539" izz="0.104"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.05"/>
      <geometry><cylinder radius="0.085" length="0.1"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.045 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.088" length="0.29"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_2" type="revolute">
    <parent link="link_1"/>
    <child link="link_2"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.926991" upper="0.785398" velocity="0.9076" effort="186"/>
  </joint>
  <link name="link_2">
    <inertial>
      <origin xyz="0.1652 0 0.2406"/>
      <mass value="17.4"/>
      <inertia ixx="0.0687" ixy="0" ixz="0.00159" iyy="0.562" iyz="0" izz="0.602"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.24"/>
      <geometry><cylinder radius="0.135" length="0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.216 0 0.24"/>
      <geometry><box size="0.432 0.17 0.098"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.432 0 0.24"/>
      <geometry><cylinder radius="0.085" length="0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.295"/>
      <geometry><cylinder radius="0.07" length="0.01"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_3" type="revolute">
    <parent link="link_2"/>
    <child link="link_3"/>
    <origin xyz="0.432 0 0.1495"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.785398" upper="3.926991" velocity="1.885" effort="89"/>
  </joint>
  <link name="link_3">
    <inertial>
      <origin xyz="0 -0.1046 0"/>
      <mass value="4.8"/>
      <inertia ixx="0.0704" ixy="0" ixz="0" iyy="0.00693" iyz="0" izz="0.0724"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0"/>
      <geometry><cylinder radius="0.075" length="0.08"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 -0.16 0"/>
      <geometry><box size="0.09 0.38 0.078"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_4" type="revolute">
    <parent link="link_3"/>
    <child link="link_4"/>
    <origin xyz="0 -0.432 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.919862" upper="2.96706" velocity="4.0143" effort="24"/>
  </joint>
  <link name="link_4">
    <inertial>
      <origin xyz="0 0 -0.0445"/>
      <mass value="0.82"/>
      <inertia ixx="0.00104" ixy="0" ixz="0" iyy="0.000871" iyz="0" izz="0.000857"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.056"/>
      <geometry><cylinder radius="0.043" length="0.052"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.033 -0.01"/>
      <geometry><box size="0.06 0.014 0.06"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.033 -0.01"/>
      <geometry><box size="0.06 0.014 0.06"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_5" type="revolute">
    <parent link="link_4"/>
    <child link="link_5"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.745329" upper="1.745329" velocity="1.885" effort="20"/>
  </joint>
  <link name="link_5">
    <inertial>
      <origin xyz="0 -0.0062 0"/>
      <mass value="0.34"/>
      <inertia ixx="0.000184" ixy="0" ixz="0" iyy="0.000145" iyz="0" izz="0.000204"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0"/>
      <geometry><cylinder radius="0.034" length="0.05"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0225 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.022" length="0.045"/></geometry>
      <material name="steel"/>
    </visual>
  </link>

  <joint name="joint_6" type="revolute">
    <parent link="link_5"/>
    <child link="link_6"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.642576" upper="4.642576" velocity="7.9063" effort="21"/>
  </joint>
  <link name="link_6">
    <inertial>
      <origin xyz="0 0 0.0508"/>
      <mass value="0.09"/>
      <inertia ixx="1.62e-05" ixy="0" ixz="0" iyy="1.62e-05" iyz="0" izz="3.04e-05"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.05075"/>
      <geometry><cylinder radius="0.026" length="0.0115"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="tool0_joint" type="fixed">
    <parent link="link_6"/>
    <child link="tool0"/>
    <origin xyz="0 0 0.0565"/>
  </joint>
  <link name="tool0"/>

  <joint name="base_joint" type="fixed">
    <parent link="base_link"/>
    <child link="base"/>
    <origin xyz="0 0 0.6604"/>
  </joint>
  <link name="base"/>

  <ros2_control name="puma560" type="system">
    <hardware>
      <plugin>mock_components/GenericSystem</plugin>
      <param name="calculate_dynamics">true</param>
    </hardware>
    <joint name="joint_1">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_2">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-1</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_3">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">2.9</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_4">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_5">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">1.1</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_6">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
  </ros2_control>
</robot>
