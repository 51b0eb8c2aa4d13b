"""Numbers, angles and lengths as people type them."""

from __future__ import annotations

import ast
import math
import operator
import re
from numbers import Real

from robot_kinematics.description.messages import quote
from robot_kinematics.errors import DescriptionError

# Files write "no limit" as a huge number, so a limit may be anything; geometry may not.
MAX_MAGNITUDE = 1e12

ANGLE_UNITS = {
    **dict.fromkeys(("rad", "radian", "radians"), 1.0),
    **dict.fromkeys(("deg", "degree", "degrees", "°", "º"), math.pi / 180),
}
LENGTH_UNITS = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0),
    **dict.fromkeys(("cm", "centimetres", "centimeters"), 0.01),
    **dict.fromkeys(("mm", "millimetres", "millimeters"), 0.001),
    **dict.fromkeys(("in", "inch", "inches"), 0.0254),
}

_LONGEST_NUMBER = 400
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_INFINITY = re.compile(r"([+-]?)\.?inf(?:inity)?", re.IGNORECASE)
_UNIT = re.compile(r"(.*?(?:[0-9.)\s]|pi))([a-z]+|[°º])(?:/s(?:\^?[23]|[²³])?)?")
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def parse_number(value: object, *, infinite: bool = False) -> float:
    """A plain decimal number. With `infinite`, it may be of any size."""
    if isinstance(value, Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            raise DescriptionError("an integer is too large") from None
    else:
        text = value.strip().replace("−", "-") if isinstance(value, str) else ""
        if len(text) <= _LONGEST_NUMBER and _DECIMAL.fullmatch(text):
            number = float(text)
        elif match := _INFINITY.fullmatch(text):
            number = float(match[1] + "inf")
        else:
            raise _not_a_number(value)
    if math.isnan(number):
        raise _not_a_number(value)
    if not infinite and abs(number) > MAX_MAGNITUDE:
        raise DescriptionError(f"{quote(value)} is not a finite number within ±{MAX_MAGNITUDE:g}")
    return number


def parse_quantity(
    value: object, units: dict[str, float], default_unit: float = 1.0, *, infinite: bool = False
) -> float:
    """An SI value from a number or a formula such as `-pi/2`, `3pi/4`, `90 deg` or `432 mm`.

    A bare number is in `default_unit`. An angle written with pi is in radians whatever the default.
    """
    if (
        not isinstance(value, str)
        or _DECIMAL.fullmatch(value[: _LONGEST_NUMBER + 1])
        or _INFINITY.fullmatch(value.strip())
    ):
        return parse_number(value, infinite=infinite) * default_unit
    if len(value) > _LONGEST_NUMBER:
        raise _not_a_number(value)
    text = value.strip().lower().replace("π", "pi").replace("−", "-")
    unit = 1.0 if "pi" in text and units is ANGLE_UNITS else default_unit
    suffixed = _UNIT.fullmatch(text)
    if suffixed and suffixed[2] in units:
        text, unit = suffixed[1].strip(), units[suffixed[2]]
    elif suffixed and suffixed[2] in ANGLE_UNITS | LENGTH_UNITS:
        expected = "an angle" if units is ANGLE_UNITS else "a length"
        raise DescriptionError(f"{quote(value)} has the wrong unit: {expected} is expected")
    if _DECIMAL.fullmatch(text):
        return parse_number(text, infinite=infinite) * unit
    if not re.fullmatch(r"(?:[0-9.e+\-*/() ]|pi)+", text):
        raise _not_a_number(value)
    try:
        result = _evaluate(ast.parse(re.sub(r"(?<=[0-9.)]) *pi", "*pi", text), mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError, RecursionError, MemoryError):
        raise _not_a_number(value) from None
    return parse_number(result, infinite=infinite) * unit


def _evaluate(node: ast.expr) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return float(node.value)
    if isinstance(node, ast.Name) and node.id == "pi":
        return math.pi
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.UAdd, ast.USub)):
        return _evaluate(node.operand) * (-1.0 if isinstance(node.op, ast.USub) else 1.0)
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        return float(_OPERATORS[type(node.op)](_evaluate(node.left), _evaluate(node.right)))
    raise ValueError("not arithmetic")


def _not_a_number(value: object) -> DescriptionError:
    advice = ""
    if isinstance(value, str) and "," in value:
        advice = "; write a decimal point, not a decimal comma, and no comma between numbers"
    return DescriptionError(f"{quote(value)} is not a number{advice}")
