"""The process that runs xacro: one JSON request on standard input, one reply on its output."""

from __future__ import annotations

import io
import json
import os
import sys
from contextlib import redirect_stdout, suppress
from itertools import count
from pathlib import Path
from typing import Any

from robot_kinematics.description.text.files import check_size, read_text
from robot_kinematics.description.text.packages import find_package
from robot_kinematics.description.text.xml_tree import parse_xml, tidy_xml
from robot_kinematics.description.urdf.xacro_expansion import MAX_MACRO_CALLS, MAX_MEMORY_BYTES
from robot_kinematics.errors import DescriptionError

_LONGEST_MESSAGE = 600


class _Arguments(dict[str, str]):
    """Remembers which were read, so that a misspelt one can be reported."""

    def __init__(self, values: dict[str, str]) -> None:
        super().__init__(values)
        self.unread = dict.fromkeys(values)

    def __getitem__(self, name: str) -> str:
        self.unread.pop(name, None)
        return super().__getitem__(name)


def main() -> None:
    """Serve one request."""
    request = json.load(sys.stdin)
    _cap_resources(request["cpu_seconds"])
    arguments = _Arguments(request["args"])
    reply: dict[str, object]
    try:
        with redirect_stdout(sys.stderr):
            text = _expand(request["text"], request["path"], arguments)
        reply = {"text": text, "unused": list(arguments.unread)}
    except Exception as error:  # An expression in the file can raise anything.
        reply = {"error": _explain(error)}
    print("\n" + json.dumps(reply))


def _cap_resources(cpu_seconds: int) -> None:
    """Where the system has no such caps, the parent's time limit remains."""
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        memory = pages * resource.getpagesize() + MAX_MEMORY_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _expand(text: str, path: str | None, arguments: _Arguments) -> str:
    import xacro
    from xacro import substitution_args

    def find(package: str) -> str:
        return os.fspath(find_package(package, Path(path).parent if path else Path.cwd()))

    substitution_args._eval_find = substitution_args._eval_dict["find"] = find
    _read_files_as_saved(xacro)
    _count_macro_calls(xacro)
    xacro.init_stacks(path)
    xacro.substitution_args_context["filename"] = path
    document = xacro.parse(text)
    xacro.process_doc(document, mappings=arguments)
    expanded: str = document.documentElement.toprettyxml(indent="  ")
    check_size(len(expanded))
    return expanded


def _read_files_as_saved(xacro: Any) -> None:
    """Give included files the encodings and the limits of any other description."""
    parse = xacro.parse

    def checked_parse(text: str | None, filename: str = "") -> Any:
        if text is None and not os.path.exists(filename):
            return parse(None, filename)  # Xacro's own error, which an optional include catches.
        text = read_text(filename) if text is None else text
        parse_xml(text)
        return parse(tidy_xml(text))

    def open_text(filename: str) -> io.StringIO:
        os.stat(filename)
        return io.StringIO(read_text(filename))

    xacro.parse, xacro.open = checked_parse, open_text


def _count_macro_calls(xacro: Any) -> None:
    handle, calls = xacro.handle_macro_call, count(1)

    def counted(node: Any, *context: Any) -> Any:
        if node.tagName.startswith("xacro:") and next(calls) > MAX_MACRO_CALLS:
            raise DescriptionError(f"more than the limit of {MAX_MACRO_CALLS} macro calls")
        return handle(node, *context)

    xacro.handle_macro_call = counted


def _explain(error: BaseException) -> str:
    """One line: the cause, then the macro and the included file in which it arose."""
    cause = error
    while isinstance(getattr(cause, "exc", None), BaseException):
        cause = cause.exc  # type: ignore[attr-defined]
    if isinstance(cause, MemoryError):
        return f"needs more than the limit of {MAX_MEMORY_BYTES // 2**20} MiB of memory"
    if isinstance(cause, RecursionError):
        return "macros or includes nest deeper than the limit; does one call itself without end?"
    if isinstance(cause, ModuleNotFoundError) and cause.name == "xacro":
        return "the xacro package is not installed"
    message = " ".join(str(cause if isinstance(cause, DescriptionError) else error).split())
    message = message[:_LONGEST_MESSAGE] or type(cause).__name__
    if message.startswith("Undefined substitution argument"):
        message += "; give it a value among the xacro arguments"
    if "unbound prefix" in message:
        message += '; declare it on <robot>, as in xmlns:xacro="http://www.ros.org/wiki/xacro"'
    xacro = sys.modules.get("xacro")
    for macro in (getattr(xacro, "macrostack", None) or [])[-1:]:
        message += f", in macro '{macro.body.getAttribute('name')}'"
    for filename in (getattr(xacro, "filestack", None) or [])[1:][-1:]:
        message += f", in {filename}"
    return message
