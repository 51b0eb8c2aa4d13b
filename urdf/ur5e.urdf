<?xml version="1.0"?>
<!--
  An arm with the geometry of the Universal Robots UR5e: three parallel axes and an offset wrist.
  Dimensions are the maker's nominal Denavit-Hartenberg values. Joints, `base_link`, `base`, `flange`
  and `tool0` are named and placed as its ROS driver has them. The elbow keeps to half a turn
  each way, where the arm would otherwise hit itself.
  Shapes are simplified, and each inertia is that of the link's shapes at an estimated mass.
-->
<robot name="ur5e">
  <material name="cap"><color rgba="0.45 0.68 0.85 1"/></material>
  <material name="dark"><color rgba="0.2 0.21 0.23 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>

  <link name="base_link">
    <inertial>
      <origin xyz="0 0 0.0465"/>
      <mass value="4"/>
      <inertia ixx="0.00791" ixy="0" ixz="0" iyy="0.00791" iyz="0" izz="0.00869"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.0755" length="0.02"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.06"/>
      <geometry><cylinder radius="0.062" length="0.08"/></geometry>
      <material name="steel"/>
    </visual>
  </link>

  <joint name="shoulder_pan_joint" type="revolute">
    <parent link="base_link"/>
    <child link="shoulder_link"/>
    <origin xyz="0 0 0.1625" rpy="0 0 3.141592653589793"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185307179586" upper="6.283185307179586" velocity="3.141592653589793" effort="150"/>
  </joint>
  <link name="shoulder_link">
    <inertial>
      <origin xyz="0 -0.0133 0.0037"/>
      <mass value="3.761"/>
      <inertia ixx="0.00902" ixy="0" ixz="0" iyy="0.00839" iyz="-0.000187" izz="0.00738"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.00125"/>
      <geometry><cylinder radius="0.06" length="0.1225"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0675"/>
      <geometry><cylinder radius="0.058" length="0.015"/></geometry>
      <material name="cap"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0375 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.06" length="0.075"/></geometry>
      <material name="steel"/>
    </visual>
  </link>

  <joint name="shoulder_lift_joint" type="revolute">
    <parent link="shoulder_link"/>
    <child link="upper_arm_link"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185307179586" upper="6.283185307179586" velocity="3.141592653589793" effort="150"/>
  </joint>
  <link name="upper_arm_link">
    <inertial>
      <origin xyz="-0.2106 0 0.1409"/>
      <mass value="8.058"/>
      <inertia ixx="0.0148" ixy="0" ixz="-0.00121" iyy="0.266" iyz="0" izz="0.263"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.1375"/>
      <geometry><cylinder radius="0.06" length="0.125"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2075"/>
      <geometry><cylinder radius="0.058" length="0.015"/></geometry>
      <material name="cap"/>
    </visual>
    <visual>
      <origin xyz="-0.2125 0 0.138" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.044" length="0.425"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.425 0 0.135"/>
      <geometry><cylinder radius="0.058" length="0.13"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.425 0 0.2075"/>
      <geometry><cylinder radius="0.056" length="0.015"/></geometry>
      <material name="cap"/>
    </visual>
  </link>

  <joint name="elbow_joint" type="revolute">
    <parent link="upper_arm_link"/>
    <child link="forearm_link"/>
    <origin xyz="-0.425 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" velocity="3.141592653589793" effort="150"/>
  </joint>
  <link name="forearm_link">
    <inertial>
      <origin xyz="-0.1701 0 0.0105"/>
      <mass value="2.846"/>
      <inertia ixx="0.00354" ixy="0" ixz="-0.000642" iyy="0.0744" iyz="0" izz="0.0737"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.056" length="0.11"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.1961 0 0.007" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.037" length="0.3922"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.3922 0 0.0175"/>
      <geometry><cylinder radius="0.04" length="0.115"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.3922 0 -0.046"/>
      <geometry><cylinder radius="0.038" length="0.012"/></geometry>
      <material name="cap"/>
    </visual>
  </link>

  <joint name="wrist_1_joint" type="revolute">
    <parent link="forearm_link"/>
    <child link="wrist_1_link"/>
    <origin xyz="-0.3922 0 0.1333"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185307179586" upper="6.283185307179586" velocity="3.141592653589793" effort="28"/>
  </joint>
  <link name="wrist_1_link">
    <inertial>
      <origin xyz="0 0.0019 -0.0103"/>
      <mass value="1.37"/>
      <inertia ixx="0.00178" ixy="0" ixz="0" iyy="0.00129" iyz="-2.7e-05" izz="0.00157"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.029"/>
      <geometry><cylinder radius="0.04" length="0.058"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 -0.0025 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.04" length="0.095"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0.051 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.038" length="0.012"/></geometry>
      <material name="cap"/>
    </visual>
  </link>

  <joint name="wrist_2_joint" type="revolute">
    <parent link="wrist_1_link"/>
    <child link="wrist_2_link"/>
    <origin xyz="0 -0.0997 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185307179586" upper="6.283185307179586" velocity="3.141592653589793" effort="28"/>
  </joint>
  <link name="wrist_2_link">
    <inertial>
      <origin xyz="0 -0.0003 -0.0078"/>
      <mass value="1.3"/>
      <inertia ixx="0.0017" ixy="0" ixz="0" iyy="0.00113" iyz="3.29e-06" izz="0.0016"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.025"/>
      <geometry><cylinder radius="0.04" length="0.05"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0.005 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.04" length="0.1"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 -0.051 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.038" length="0.012"/></geometry>
      <material name="cap"/>
    </visual>
  </link>

  <joint name="wrist_3_joint" type="revolute">
    <parent link="wrist_2_link"/>
    <child link="wrist_3_link"/>
    <origin xyz="0 0.0996 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-6.283185307179586" upper="6.283185307179586" velocity="3.141592653589793" effort="28"/>
  </joint>
  <link name="wrist_3_link">
    <inertial>
      <origin xyz="0 0 -0.0237"/>
      <mass value="0.365"/>
      <inertia ixx="0.00019" ixy="0" ixz="0" iyy="0.00019" iyz="0" izz="0.000266"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.0265"/>
      <geometry><cylinder radius="0.039" length="0.037"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.004"/>
      <geometry><cylinder radius="0.0315" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="flange_joint" type="fixed">
    <parent link="wrist_3_link"/>
    <child link="flange"/>
    <origin xyz="0 0 0" rpy="0 -1.5707963267948966 -1.5707963267948966"/>
  </joint>
  <link name="flange"/>

  <joint name="tool0_joint" type="fixed">
    <parent link="flange"/>
    <child link="tool0"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
  </joint>
  <link name="tool0"/>

  <joint name="base_joint" type="fixed">
    <parent link="base_link"/>
    <child link="base"/>
    <origin xyz="0 0 0" rpy="0 0 3.141592653589793"/>
  </joint>
  <link name="base"/>

  <ros2_control name="ur5e" type="system">
    <hardware>
      <plugin>mock_components/GenericSystem</plugin>
      <param name="calculate_dynamics">true</param>
    </hardware>
    <joint name="shoulder_pan_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="shoulder_lift_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-1.4</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="elbow_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">1.5</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="wrist_1_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-1.67</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="wrist_2_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-1.57</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="wrist_3_joint">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
  </ros2_control>
</robot>
