"""ros2_control with mock hardware for a bundled arm, in place of a robot's driver."""

from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchDescription
from robot_kinematics._resources import data_folder

CONFIG = data_folder("config") / "ros2_control"
CONTROLLERS = [
    "joint_trajectory_controller",
    "forward_position_controller",
    "forward_velocity_controller",
]


def generate_launch_description():
    robots = sorted(path.stem for path in CONFIG.glob("*.yaml"))
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "robot", default_value="ur5e", choices=robots, description="The bundled arm."
            ),
            DeclareLaunchArgument(
                "controller",
                default_value=CONTROLLERS[0],
                choices=CONTROLLERS,
                description="The one to activate; the others are loaded inactive.",
            ),
            DeclareLaunchArgument("namespace", default_value="", description="For every node."),
            OpaqueFunction(function=nodes),
        ]
    )


def nodes(context):
    given = context.launch_configurations
    urdf = (data_folder("urdf") / f"{given['robot']}.urdf").read_text(encoding="utf-8")
    controllers = str(CONFIG / f"{given['robot']}.yaml")
    inactive = [name for name in CONTROLLERS if name != given["controller"]]

    def node(package, executable, **options):
        return Node(package=package, executable=executable, namespace=given["namespace"], **options)

    def spawner(*arguments):
        return node("controller_manager", "spawner", arguments=[*arguments, "-p", controllers])

    return [
        node(
            "robot_state_publisher",
            "robot_state_publisher",
            parameters=[{"robot_description": ParameterValue(urdf, value_type=str)}],
        ),
        node(
            "controller_manager",
            "ros2_control_node",
            parameters=[controllers],
            # Humble listens on the private name.
            remappings=[("~/robot_description", "robot_description")],
            output="screen",
            on_exit=Shutdown(),
        ),
        spawner("joint_state_broadcaster", given["controller"]),
        spawner(*inactive, "--inactive"),
    ]
