<?xml version="1.0"?>
<!--
  Stäubli RX-90: an anthropomorphic shoulder and a spherical wrist.
  Frames and joint zeros are those of Khalil and Dombre's modified Denavit-Hartenberg table, with
  D3 = RL4 = 0.45 m: their frame 0 is `base`, at the shoulder, and their frame 6 is `link_6`.
  The maker's controller counts joints 2 and 3 from the upright posture instead.
  Shapes are simplified, and each inertia is that of the link's shapes at an estimated mass.
  Effort limits are estimates.
-->
<robot name="rx90">
  <material name="paint"><color rgba="0.96 0.66 0.1 1"/></material>
  <material name="dark"><color rgba="0.2 0.21 0.23 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="0 0 0.1221"/>
      <mass value="35"/>
      <inertia ixx="0.409" ixy="0" ixz="0" iyy="0.409" iyz="0" izz="0.34"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.015"/>
      <geometry><box size="0.32 0.32 0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.15"/>
      <geometry><cylinder radius="0.125" length="0.24"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="link_1"/>
    <origin xyz="0 0 0.42"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.792527" upper="2.792527" velocity="4.119" effort="600"/>
  </joint>
  <link name="link_1">
    <inertial>
      <origin xyz="0 -0.003 -0.0304"/>
      <mass value="28"/>
      <inertia ixx="0.237" ixy="0" ixz="0" iyy="0.212" iyz="0.00258" izz="0.214"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.14"/>
      <geometry><cylinder radius="0.13" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.065"/>
      <geometry><cylinder radius="0.115" length="0.13"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 -0.005 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.115" length="0.24"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_2" type="revolute">
    <parent link="link_1"/>
    <child link="link_2"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.829031" upper="3.970624" velocity="3.4907" effort="600"/>
  </joint>
  <link name="link_2">
    <inertial>
      <origin xyz="0.1974 0 0.1807"/>
      <mass value="24"/>
      <inertia ixx="0.0888" ixy="0" ixz="0.0196" iyy="0.87" iyz="0" izz="0.906"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.185"/>
      <geometry><cylinder radius="0.115" length="0.12"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.225 0 0.18"/>
      <geometry><box size="0.45 0.17 0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.45 0 0.1725"/>
      <geometry><cylinder radius="0.09" length="0.125"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.25"/>
      <geometry><cylinder radius="0.07" length="0.01"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_3" type="revolute">
    <parent link="link_2"/>
    <child link="link_3"/>
    <origin xyz="0.45 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.057891" upper="0.916298" velocity="4.9916" effort="250"/>
  </joint>
  <link name="link_3">
    <inertial>
      <origin xyz="0 0.0275 0.0051"/>
      <mass value="12"/>
      <inertia ixx="0.0718" ixy="0" ixz="0" iyy="0.0545" iyz="0.00167" izz="0.0597"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.088" length="0.2"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0.075 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.078" length="0.15"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.095"/>
      <geometry><cylinder radius="0.055" length="0.01"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_4" type="revolute">
    <parent link="link_3"/>
    <child link="link_4"/>
    <origin xyz="0 0.45 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.712389" upper="4.712389" velocity="6.9988" effort="60"/>
  </joint>
  <link name="link_4">
    <inertial>
      <origin xyz="0 0 -0.1695"/>
      <mass value="8"/>
      <inertia ixx="0.065" ixy="0" ixz="0" iyy="0.0637" iyz="0" izz="0.0174"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.29"/>
      <geometry><cylinder radius="0.08" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.17"/>
      <geometry><cylinder radius="0.062" length="0.22"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0.047 -0.03"/>
      <geometry><box size="0.09 0.022 0.09"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 -0.047 -0.03"/>
      <geometry><box size="0.09 0.022 0.09"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="joint_5" type="revolute">
    <parent link="link_4"/>
    <child link="link_5"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.832596" upper="2.094395" velocity="5.5851" effort="50"/>
  </joint>
  <link name="link_5">
    <inertial>
      <origin xyz="0 0.0117 0"/>
      <mass value="1.2"/>
      <inertia ixx="0.00139" ixy="0" ixz="0" iyy="0.00102" iyz="0" izz="0.00153"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0"/>
      <geometry><cylinder radius="0.048" length="0.07"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.035 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.034" length="0.07"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="joint_6" type="revolute">
    <parent link="link_5"/>
    <child link="link_6"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.712389" upper="4.712389" velocity="10.1229" effort="20"/>
  </joint>
  <link name="link_6">
    <inertial>
      <origin xyz="0 0 0.0775"/>
      <mass value="0.3"/>
      <inertia ixx="8e-05" ixy="0" ixz="0" iyy="8e-05" iyz="0" izz="0.000149"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.0775"/>
      <geometry><cylinder radius="0.0315" length="0.015"/></geometry>
      <material name="steel"/>
    </visual>
  </link>

  <joint name="tool0_joint" type="fixed">
    <parent link="link_6"/>
    <child link="tool0"/>
    <origin xyz="0 0 0.085"/>
  </joint>
  <link name="tool0"/>

  <joint name="base_joint" type="fixed">
    <parent link="base_link"/>
    <child link="base"/>
    <origin xyz="0 0 0.42"/>
  </joint>
  <link name="base"/>

  <ros2_control name="rx90" type="system">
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
      <state_interface name="position"><param name="initial_value">1.2</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="joint_3">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-3</param></state_interface>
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
      <state_interface name="position"><param name="initial_value">-1.2</param></state_interface>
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
