"""Turn one package's wire layouts into C, C++ and Python sources with rosidl's generators."""

import contextlib
import functools
import io
import json
import re
import sys
from pathlib import Path

import rosidl_generator_c
import rosidl_generator_py
import rosidl_parser.parser
import rosidl_typesupport_c
import rosidl_typesupport_fastrtps_c
import rosidl_typesupport_introspection_c
from rosidl_adapter import convert_to_idl
from rosidl_generator_type_description import generate_type_hash

WHEELS_SHARE = Path(sys.prefix, "share")
TYPE_SUPPORTS = ["rosidl_typesupport_fastrtps_c", "rosidl_typesupport_introspection_c"]
GENERATORS = {
    "rosidl_generator_py": functools.partial(
        rosidl_generator_py.generate_py, typesupport_impls=["rosidl_typesupport_c"]
    ),
    "rosidl_generator_c": rosidl_generator_c.generate_c,
    "rosidl_typesupport_c": functools.partial(
        rosidl_typesupport_c.generate_c, type_supports=TYPE_SUPPORTS
    ),
    "rosidl_typesupport_fastrtps_c": rosidl_typesupport_fastrtps_c.generate_typesupport_fastrtps_c,
    "rosidl_typesupport_introspection_c": rosidl_typesupport_introspection_c.generate_c,
}

# Every generator parses every file again, and parsing is the slowest thing they do.
rosidl_parser.parser.parse_idl_string = functools.cache(rosidl_parser.parser.parse_idl_string)


def describe(package: str, layouts: dict[str, str], build: Path) -> None:
    """Write each type's IDL file and its description, with the type hash, under `build/share`."""
    share = build / "share" / package
    for name, layout in layouts.items():
        definition = Path(f"{name}.{name.split('/')[0]}")
        (share / definition).parent.mkdir(parents=True, exist_ok=True)
        (share / definition).write_text(re.sub(r";\s*", "\n", layout) + "\n")
        with contextlib.redirect_stdout(io.StringIO()):
            convert_to_idl(share, package, definition, share)
    known = [*WHEELS_SHARE.iterdir(), *share.parent.iterdir()]
    arguments = {
        "package_name": package,
        "output_dir": str(share),
        "idl_tuples": [f"{share}:{name}.idl" for name in layouts],
        "include_paths": [f"{folder.name}:{folder}" for folder in known],
    }
    generate_type_hash(_save(arguments, share / "arguments.json"))


def write_sources(generator: str, package: str, names: list[str], build: Path) -> list[Path]:
    """Run one generator on a described package; return the C and C++ files that it wrote."""
    share = build / "share" / package
    output = build / generator / package
    templates = WHEELS_SHARE / generator / "resource"
    (output / "msg").mkdir(parents=True)
    arguments = {
        "package_name": package,
        "output_dir": str(output),
        "template_dir": str(templates),
        "idl_tuples": [f"{share}:{name}.idl" for name in names],
        "type_description_tuples": [f"{name}.idl:{share / name}.json" for name in names],
        "target_dependencies": [],
    }
    GENERATORS[generator](_save(arguments, output / "arguments.json"))
    for template in templates.glob("*.h.in"):
        header = template.read_text().replace("@PROJECT_NAME@", package)
        header = header.replace("@PROJECT_NAME_UPPER@", package.upper())
        (output / "msg" / template.stem).write_text(header)
    return sorted(path for path in output.rglob("*") if path.suffix in (".c", ".cpp"))


def _save(arguments: dict, path: Path) -> str:
    path.write_text(json.dumps(arguments))
    return str(path)
