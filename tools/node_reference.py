"""Write docs/node-reference.md from the nodes themselves: python -m tools.node_reference"""

import importlib
import inspect
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rclpy.parameter import Parameter

from robot_kinematics import ros
from robot_kinematics.ros.base_node import BaseNode, Port
from robot_kinematics.ros.demo.sandbox import Sandbox
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.settings import Setting, declarations

PAGE = Path(__file__).parents[1] / "docs" / "node-reference.md"
_SOURCES = sorted(Path(ros.__file__).parent.glob("*_node.py"))
NODES = [path.stem for path in _SOURCES if b"\ndef main(" in path.read_bytes()]

_ROLES = ("subscribes", "serves", "publishes", "calls")
_INTRODUCTION = """\
# Node reference

Every topic, service, action and parameter of each node. `python -m tools.node_reference` writes
this page from the code, and a test fails when the two differ.

Run a node with `ros2 run robot_kinematics NAME`. Names are relative to its namespace, `~` is the
node's own name, and a controller's name is shown at its default. A *live* parameter can be changed
while the node runs; a bad value is refused. Every node honours `use_sim_time`.
"""


def instances(name: str, graph: Sandbox) -> Iterator[BaseNode]:
    """The node with its defaults, then with each other choice that is fixed at start-up."""
    module = importlib.import_module(f"{ros.__name__}.{name}")
    node_class = getattr(module, name.title().replace("_", ""))
    overrides: list[list[Parameter]] = [[]]
    for changes in overrides:
        node = node_class(
            context=graph.context, namespace=graph.namespace, parameter_overrides=changes
        )
        if not changes:
            overrides += [
                [Parameter(setting.name, value=choice)]
                for setting in declarations(type(node.settings)).values()
                for choice in setting.choices
                if not (setting.live or setting.is_array or choice == setting.default)
            ]
        try:
            yield node
        finally:
            for member in (node, *node.companions):
                member.destroy_node()


def reference(graph: Sandbox) -> str:
    shared = declarations(RobotSettings)
    links = " · ".join(f"[{name}](#{name})" for name in NODES)
    sections = [_INTRODUCTION, links + "\n", "## Robot parameters\n", _parameters(shared.values())]
    for name in NODES:
        ports: dict[tuple, Port] = {}
        for node in instances(name, graph):
            ports.update({port[:3]: port for port in node.ports if port[:3] not in ports})
        summary = f"{inspect.getdoc(type(node))}\n"
        own = declarations(type(node.settings)).values()
        if isinstance(node, RobotNode):
            summary += "\nIt also takes the [robot parameters](#robot-parameters).\n"
            own = [setting for setting in own if setting != shared.get(setting.name)]
        sections += [f"## {name}\n", summary, _ports(ports.values()), _parameters(own)]
    return "\n".join(sections)


def _ports(ports: Iterable[Port]) -> str:
    rows = [
        (port.role, f"`{port.name}`", f"`{_type_name(port.interface)}`", port.description)
        for port in sorted(ports, key=lambda port: _ROLES.index(port.role))
    ]
    return _table(("It", "Name", "Type", "Meaning"), rows)


def _type_name(interface: type) -> str:
    package, kind = interface.__module__.split(".")[:2]
    return f"{package}/{kind}/{interface.__name__}"


def _parameters(settings: Iterable[Setting]) -> str:
    rows = [
        (
            f"`{setting.name}`",
            setting.type_name,
            f"`{json.dumps(setting.default)}`",
            setting.unit,
            setting.allowed,
            "yes" if setting.live else "",
            setting.description,
        )
        for setting in settings
    ]
    return _table(("Parameter", "Type", "Default", "Unit", "Range", "Live", "Meaning"), rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    cells = ([cell.replace("|", r"\|") for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def main() -> None:
    with Sandbox() as graph:
        PAGE.write_text(reference(graph), encoding="utf-8")


if __name__ == "__main__":
    main()
