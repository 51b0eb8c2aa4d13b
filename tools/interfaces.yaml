# Wire layouts, as in ROS 2 Jazzy, of the interfaces that the nodes speak and no wheel provides.
# A semicolon ends a field or a constant; --- divides the parts of a service or an action.
# A package may use the types of those above it.

tf2_msgs:
  msg/TFMessage: geometry_msgs/TransformStamped[] transforms

control_msgs:
  msg/JointTolerance: string name; float64 position; float64 velocity; float64 acceleration
  msg/JointComponentTolerance:
    string joint_name; uint16 component; float64 position; float64 velocity; float64 acceleration;
    uint16 X_AXIS=1; uint16 Y_AXIS=2; uint16 Z_AXIS=3; uint16 TRANSLATION=4; uint16 ROTATION=5
  action/FollowJointTrajectory:
    trajectory_msgs/JointTrajectory trajectory;
    trajectory_msgs/MultiDOFJointTrajectory multi_dof_trajectory;
    JointTolerance[] path_tolerance; JointComponentTolerance[] component_path_tolerance;
    JointTolerance[] goal_tolerance; JointComponentTolerance[] component_goal_tolerance;
    builtin_interfaces/Duration goal_time_tolerance;
    ---;
    int32 error_code; string error_string;
    int32 SUCCESSFUL=0; int32 INVALID_GOAL=-1; int32 INVALID_JOINTS=-2;
    int32 OLD_HEADER_TIMESTAMP=-3; int32 PATH_TOLERANCE_VIOLATED=-4;
    int32 GOAL_TOLERANCE_VIOLATED=-5;
    ---;
    std_msgs/Header header; string[] joint_names; trajectory_msgs/JointTrajectoryPoint desired;
    trajectory_msgs/JointTrajectoryPoint actual; trajectory_msgs/JointTrajectoryPoint error;
    string[] multi_dof_joint_names; trajectory_msgs/MultiDOFJointTrajectoryPoint multi_dof_desired;
    trajectory_msgs/MultiDOFJointTrajectoryPoint multi_dof_actual;
    trajectory_msgs/MultiDOFJointTrajectoryPoint multi_dof_error

object_recognition_msgs:
  msg/ObjectType: string key; string db

moveit_msgs:
  srv/GetPositionIK:
    PositionIKRequest ik_request; ---; RobotState solution; MoveItErrorCodes error_code
  srv/GetPositionFK:
    std_msgs/Header header; string[] fk_link_names; RobotState robot_state;
    ---;
    geometry_msgs/PoseStamped[] pose_stamped; string[] fk_link_names; MoveItErrorCodes error_code
  srv/GetCartesianPath:
    std_msgs/Header header; RobotState start_state; string group_name; string link_name;
    geometry_msgs/Pose[] waypoints; float64 max_step; float64 jump_threshold;
    float64 prismatic_jump_threshold; float64 revolute_jump_threshold; bool avoid_collisions;
    Constraints path_constraints; float64 max_velocity_scaling_factor;
    float64 max_acceleration_scaling_factor; string cartesian_speed_limited_link;
    float64 max_cartesian_speed;
    ---;
    RobotState start_state; RobotTrajectory solution; float64 fraction; MoveItErrorCodes error_code
  srv/GetStateValidity:
    RobotState robot_state; string group_name; Constraints constraints;
    ---;
    bool valid; ContactInformation[] contacts; CostSource[] cost_sources;
    ConstraintEvalResult[] constraint_result
  srv/GetMotionPlan:
    MotionPlanRequest motion_plan_request; ---; MotionPlanResponse motion_plan_response

  msg/MoveItErrorCodes:
    int32 val; string message; string source;
    int32 SUCCESS=1; int32 UNDEFINED=0; int32 FAILURE=99999; int32 PLANNING_FAILED=-1;
    int32 INVALID_MOTION_PLAN=-2; int32 MOTION_PLAN_INVALIDATED_BY_ENVIRONMENT_CHANGE=-3;
    int32 CONTROL_FAILED=-4; int32 UNABLE_TO_AQUIRE_SENSOR_DATA=-5; int32 TIMED_OUT=-6;
    int32 PREEMPTED=-7; int32 START_STATE_IN_COLLISION=-10;
    int32 START_STATE_VIOLATES_PATH_CONSTRAINTS=-11; int32 GOAL_IN_COLLISION=-12;
    int32 GOAL_VIOLATES_PATH_CONSTRAINTS=-13; int32 GOAL_CONSTRAINTS_VIOLATED=-14;
    int32 INVALID_GROUP_NAME=-15; int32 INVALID_GOAL_CONSTRAINTS=-16;
    int32 INVALID_ROBOT_STATE=-17; int32 INVALID_LINK_NAME=-18; int32 INVALID_OBJECT_NAME=-19;
    int32 FRAME_TRANSFORM_FAILURE=-21; int32 COLLISION_CHECKING_UNAVAILABLE=-22;
    int32 ROBOT_STATE_STALE=-23; int32 SENSOR_INFO_STALE=-24; int32 COMMUNICATION_FAILURE=-25;
    int32 START_STATE_INVALID=-26; int32 GOAL_STATE_INVALID=-27; int32 UNRECOGNIZED_GOAL_TYPE=-28;
    int32 CRASH=-29; int32 ABORT=-30; int32 NO_IK_SOLUTION=-31
  msg/PositionIKRequest:
    string group_name; RobotState robot_state; Constraints constraints; bool avoid_collisions;
    string ik_link_name; geometry_msgs/PoseStamped pose_stamped; string[] ik_link_names;
    geometry_msgs/PoseStamped[] pose_stamped_vector; builtin_interfaces/Duration timeout

  msg/RobotState:
    sensor_msgs/JointState joint_state; sensor_msgs/MultiDOFJointState multi_dof_joint_state;
    AttachedCollisionObject[] attached_collision_objects; bool is_diff
  msg/AttachedCollisionObject:
    string link_name; CollisionObject object; string[] touch_links;
    trajectory_msgs/JointTrajectory detach_posture; float64 weight
  msg/CollisionObject:
    std_msgs/Header header; geometry_msgs/Pose pose; string id;
    object_recognition_msgs/ObjectType type; shape_msgs/SolidPrimitive[] primitives;
    geometry_msgs/Pose[] primitive_poses; shape_msgs/Mesh[] meshes; geometry_msgs/Pose[] mesh_poses;
    shape_msgs/Plane[] planes; geometry_msgs/Pose[] plane_poses; string[] subframe_names;
    geometry_msgs/Pose[] subframe_poses; byte operation;
    byte ADD=0; byte REMOVE=1; byte APPEND=2; byte MOVE=3
  msg/ContactInformation:
    std_msgs/Header header; geometry_msgs/Point position; geometry_msgs/Vector3 normal;
    float64 depth; string contact_body_1; uint32 body_type_1; string contact_body_2;
    uint32 body_type_2; uint32 ROBOT_LINK=0; uint32 WORLD_OBJECT=1; uint32 ROBOT_ATTACHED=2
  msg/CostSource:
    float64 cost_density; geometry_msgs/Vector3 aabb_min; geometry_msgs/Vector3 aabb_max

  msg/Constraints:
    string name; JointConstraint[] joint_constraints; PositionConstraint[] position_constraints;
    OrientationConstraint[] orientation_constraints; VisibilityConstraint[] visibility_constraints
  msg/JointConstraint:
    string joint_name; float64 position; float64 tolerance_above; float64 tolerance_below;
    float64 weight
  msg/PositionConstraint:
    std_msgs/Header header; string link_name; geometry_msgs/Vector3 target_point_offset;
    BoundingVolume constraint_region; float64 weight
  msg/BoundingVolume:
    shape_msgs/SolidPrimitive[] primitives; geometry_msgs/Pose[] primitive_poses;
    shape_msgs/Mesh[] meshes; geometry_msgs/Pose[] mesh_poses
  msg/OrientationConstraint:
    std_msgs/Header header; geometry_msgs/Quaternion orientation; string link_name;
    float64 absolute_x_axis_tolerance; float64 absolute_y_axis_tolerance;
    float64 absolute_z_axis_tolerance; uint8 parameterization; float64 weight;
    uint8 XYZ_EULER_ANGLES=0; uint8 ROTATION_VECTOR=1
  msg/VisibilityConstraint:
    float64 target_radius; geometry_msgs/PoseStamped target_pose; int32 cone_sides;
    geometry_msgs/PoseStamped sensor_pose; float64 max_view_angle; float64 max_range_angle;
    uint8 sensor_view_direction; float64 weight;
    uint8 SENSOR_Z=0; uint8 SENSOR_Y=1; uint8 SENSOR_X=2
  msg/ConstraintEvalResult: bool result; float64 distance
  msg/TrajectoryConstraints: Constraints[] constraints

  msg/MotionPlanRequest:
    WorkspaceParameters workspace_parameters; RobotState start_state;
    Constraints[] goal_constraints; Constraints path_constraints;
    TrajectoryConstraints trajectory_constraints; GenericTrajectory[] reference_trajectories;
    string pipeline_id; string planner_id; string group_name; int32 num_planning_attempts;
    float64 allowed_planning_time; float64 max_velocity_scaling_factor;
    float64 max_acceleration_scaling_factor; string cartesian_speed_limited_link;
    float64 max_cartesian_speed
  msg/MotionPlanResponse:
    RobotState trajectory_start; string group_name; RobotTrajectory trajectory;
    float64 planning_time; MoveItErrorCodes error_code
  msg/WorkspaceParameters:
    std_msgs/Header header; geometry_msgs/Vector3 min_corner; geometry_msgs/Vector3 max_corner

  msg/RobotTrajectory:
    trajectory_msgs/JointTrajectory joint_trajectory;
    trajectory_msgs/MultiDOFJointTrajectory multi_dof_joint_trajectory
  msg/DisplayTrajectory: string model_id; RobotTrajectory[] trajectory; RobotState trajectory_start
  msg/GenericTrajectory:
    std_msgs/Header header; trajectory_msgs/JointTrajectory[] joint_trajectory;
    CartesianTrajectory[] cartesian_trajectory
  msg/CartesianTrajectory:
    std_msgs/Header header; string tracked_frame; CartesianTrajectoryPoint[] points
  msg/CartesianTrajectoryPoint: CartesianPoint point; builtin_interfaces/Duration time_from_start
  msg/CartesianPoint:
    geometry_msgs/Pose pose; geometry_msgs/Twist velocity; geometry_msgs/Accel acceleration
