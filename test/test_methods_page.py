"""Every call that docs/methods.md names exists, with the arguments and choices shown."""

import ast
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

from support.robots import ROOT

PAGE = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
CALLS = sorted(set(re.findall(r"`([^`]+)`", PAGE)) - {"robot_kinematics"})


@pytest.mark.parametrize("text", CALLS)
def test_the_call_exists(text):
    function = pkgutil.resolve_name("robot_kinematics." + text.partition("(")[0])
    assert callable(function)
    if "(" in text:
        call = ast.parse(text, mode="eval").body
        keywords = {keyword.arg: keyword.value for keyword in call.keywords}
        inspect.signature(function).bind_partial(*call.args, **keywords)
        folder = Path(inspect.getfile(function)).parent
        source = "".join(path.read_text(encoding="utf-8") for path in folder.glob("*.py"))
        assert all(choice in source for choice in re.findall(r'"\w+"', text))


def test_every_method_has_a_call():
    rows = [line for line in PAGE.splitlines() if re.match(r"\| (?!Method|---)", line)]
    assert len(rows) > 60
    assert all("`" in row.split("|")[2] for row in rows)
