<?xml version="1.0"?>
<!--
  An arm with the geometry of the Franka Emika Panda, without its hand: seven joints, an offset
  elbow and an offset wrist. Dimensions, limits and names are the maker's; `panda_link8` is the flange.
  Shapes are simplified, and each inertia is that of the link's shapes at an estimated mass.
-->
<robot name="panda">
  <material name="paint"><color rgba="0.95 0.95 0.96 1"/></material>
  <material name="dark"><color rgba="0.2 0.21 0.23 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>

  <link name="panda_link0">
    <inertial>
      <origin xyz="-0.0177 0 0.0545"/>
      <mass value="2.9"/>
      <inertia ixx="0.0107" ixy="0" ixz="-0.00178" iyy="0.0135" iyz="0" izz="0.0143"/>
    </inertial>
    <visual>
      <origin xyz="-0.035 0 0.02"/>
      <geometry><box size="0.22 0.18 0.04"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.09"/>
      <geometry><cylinder radius="0.07" length="0.1"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="panda_joint1" type="revolute">
    <parent link="panda_link0"/>
    <child link="panda_link1"/>
    <origin xyz="0 0 0.333"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link1">
    <inertial>
      <origin xyz="0 -0.0226 -0.059"/>
      <mass value="4.97"/>
      <inertia ixx="0.031" ixy="0" ixz="0" iyy="0.0267" iyz="0.00662" izz="0.0127"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.188"/>
      <geometry><cylinder radius="0.062" length="0.01"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.0915"/>
      <geometry><cylinder radius="0.057" length="0.183"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 -0.055 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.06" length="0.11"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 -0.114 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.045" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="panda_joint2" type="revolute">
    <parent link="panda_link1"/>
    <child link="panda_link2"/>
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.7628" upper="1.7628" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link2">
    <inertial>
      <origin xyz="0 -0.0553 0.0239"/>
      <mass value="0.65"/>
      <inertia ixx="0.00391" ixy="0" ixz="0" iyy="0.00163" iyz="-0.000861" izz="0.00333"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.055"/>
      <geometry><cylinder radius="0.06" length="0.11"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.114"/>
      <geometry><cylinder radius="0.045" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 -0.095 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.055" length="0.19"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="panda_joint3" type="revolute">
    <parent link="panda_link2"/>
    <child link="panda_link3"/>
    <origin xyz="0 -0.316 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link3">
    <inertial>
      <origin xyz="0.0375 0.0222 -0.0394"/>
      <mass value="3.23"/>
      <inertia ixx="0.0099" ixy="-0.00264" ixz="-0.00389" iyy="0.0123" iyz="-0.0024" izz="0.0104"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.122"/>
      <geometry><cylinder radius="0.057" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.089"/>
      <geometry><cylinder radius="0.054" length="0.058"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.06"/>
      <geometry><sphere radius="0.054"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.04125 0.02 -0.03" rpy="-0.37369 0.942 0"/>
      <geometry><cylinder radius="0.048" length="0.1096"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.0825 0.05 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.055" length="0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.0825 0.104 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.042" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
  </link>

  <joint name="panda_joint4" type="revolute">
    <parent link="panda_link3"/>
    <child link="panda_link4"/>
    <origin xyz="0.0825 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.0718" upper="-0.0698" velocity="2.175" effort="87"/>
  </joint>
  <link name="panda_link4">
    <inertial>
      <origin xyz="-0.0442 0.0376 -0.0227"/>
      <mass value="3.59"/>
      <inertia ixx="0.0106" ixy="0.00417" ixz="0.00293" iyy="0.0115" iyz="-0.00258" izz="0.0132"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.05"/>
      <geometry><cylinder radius="0.055" length="0.1"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.104"/>
      <geometry><cylinder radius="0.042" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.04125 0.03 -0.02" rpy="0.57947 2.0222 0"/>
      <geometry><cylinder radius="0.048" length="0.1096"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="-0.0825 0.06 0"/>
      <geometry><sphere radius="0.054"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="-0.0825 0.09 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.054" length="0.06"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="panda_joint5" type="revolute">
    <parent link="panda_link4"/>
    <child link="panda_link5"/>
    <origin xyz="-0.0825 0.384 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link5">
    <inertial>
      <origin xyz="0 0.0359 -0.1202"/>
      <mass value="1.23"/>
      <inertia ixx="0.0135" ixy="0" ixz="0" iyy="0.0121" iyz="-0.00388" izz="0.00262"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.26"/>
      <geometry><cylinder radius="0.056" length="0.008"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.213"/>
      <geometry><cylinder radius="0.052" length="0.086"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0.0475 -0.095" rpy="-0.32962 0 0"/>
      <geometry><cylinder radius="0.032" length="0.2008"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0 0.0775 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.047" length="0.075"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="panda_joint6" type="revolute">
    <parent link="panda_link5"/>
    <child link="panda_link6"/>
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.0175" upper="3.7525" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link6">
    <inertial>
      <origin xyz="0.0467 0.002 0.0008"/>
      <mass value="1.67"/>
      <inertia ixx="0.002" ixy="-0.000138" ixz="6.58e-05" iyy="0.00411" iyz="2.81e-06" izz="0.00443"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.0025"/>
      <geometry><cylinder radius="0.046" length="0.085"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.044 0 0" rpy="0 1.5708 0"/>
      <geometry><cylinder radius="0.04" length="0.088"/></geometry>
      <material name="paint"/>
    </visual>
    <visual>
      <origin xyz="0.088 0.005 0" rpy="-1.5708 0 0"/>
      <geometry><cylinder radius="0.044" length="0.11"/></geometry>
      <material name="paint"/>
    </visual>
  </link>

  <joint name="panda_joint7" type="revolute">
    <parent link="panda_link6"/>
    <child link="panda_link7"/>
    <origin xyz="0.088 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" effort="12"/>
  </joint>
  <link name="panda_link7">
    <inertial>
      <origin xyz="0 0 0.0761"/>
      <mass value="0.74"/>
      <inertia ixx="0.000498" ixy="0" ixz="0" iyy="0.000498" iyz="0" izz="0.000644"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.0725"/>
      <geometry><cylinder radius="0.043" length="0.045"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.101"/>
      <geometry><cylinder radius="0.0315" length="0.012"/></geometry>
      <material name="steel"/>
    </visual>
  </link>

  <joint name="panda_joint8" type="fixed">
    <parent link="panda_link7"/>
    <child link="panda_link8"/>
    <origin xyz="0 0 0.107"/>
  </joint>
  <link name="panda_link8"/>

  <ros2_control name="panda" type="system">
    <hardware>
      <plugin>mock_components/GenericSystem</plugin>
      <param name="calculate_dynamics">true</param>
    </hardware>
    <joint name="panda_joint1">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint2">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-0.3</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint3">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint4">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">-2.2</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint5">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint6">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">1.9</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
    <joint name="panda_joint7">
      <command_interface name="position"/>
      <command_interface name="velocity"/>
      <state_interface name="position"><param name="initial_value">0.785</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
  </ros2_control>
</robot>
