"""Settings classes as ROS parameters."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)
from rclpy.exceptions import ParameterException
from rclpy.node import Node
from rclpy.parameter import Parameter

from robot_kinematics.errors import InputError, KinematicsError
from robot_kinematics.ros.settings import Setting, SettingsT, declarations, updated


def declare_settings(node: Node, settings_class: type[SettingsT]) -> SettingsT:
    """Declare each field as a parameter, and return the values that the node was started with."""
    values = {}
    for name, setting in declarations(settings_class).items():
        default = list(setting.default) if setting.is_array else setting.default
        try:
            value = node.declare_parameter(name, default, _descriptor(setting)).value
        except ParameterException as error:
            raise InputError(f"parameter '{name}' must be {setting.allowed}") from error
        values[name] = setting.default if value is None else value
    return updated(settings_class(), values)


def follow_changes(
    node: Node, settings_class: type, apply: Callable[[dict[str, Any]], None]
) -> None:
    """Hand each run-time change to `apply`, which refuses it by raising a KinematicsError."""
    names = declarations(settings_class)

    def on_set(parameters: list[Parameter]) -> SetParametersResult:
        changes = {item.name: item.value for item in parameters if item.name in names}
        try:
            if changes:
                apply(changes)
        except KinematicsError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    node.add_on_set_parameters_callback(on_set)


def _descriptor(setting: Setting) -> ParameterDescriptor:
    # Typing is left to `Setting.checked`, so that `rate:=500` is as good as `rate:=500.0`.
    descriptor = ParameterDescriptor(
        description=setting.description + (f" [{setting.unit}]" if setting.unit else ""),
        additional_constraints=setting.allowed,
        read_only=not setting.live,
        dynamic_typing=True,
    )
    low, high = setting.low, setting.high
    if math.isfinite(low) and math.isfinite(high) and not setting.is_array:
        if setting.item_type is int:
            descriptor.integer_range = [IntegerRange(from_value=int(low), to_value=int(high))]
        else:
            span = FloatingPointRange(from_value=float(low), to_value=float(high))
            descriptor.floating_point_range = [span]
    return descriptor
