"""Record the calls that reach the private kernels, then repeat each with spoiled arguments.

Run as a program, so that a crash takes only itself down. Its last line names the call at fault.
"""

import contextlib
import copy
import dataclasses
import importlib.machinery
import sys
import warnings
from functools import partial

import numpy as np

import robot_kinematics as rk
from support.any_input import good_calls, spoiled

recorded = {}


def record(label, function, arguments):
    recorded.setdefault(label, {}).setdefault(arm_name, (function, arguments))


def recording(label, function):
    def wrapper(*arguments, **options):
        if not options:
            record(label, function, arguments)
        return function(*arguments, **options)

    return wrapper


def recording_class(kernel):
    methods = {
        name: recording(f"{kernel.__name__}.{name}", method)
        for name, method in vars(kernel).items()
        if callable(method) and not name.startswith("_")
    }
    methods["__init__"] = lambda _, *arguments: record(kernel.__name__, kernel, arguments)
    try:
        return type(kernel.__name__, (kernel,), methods)
    except TypeError:
        return recording(kernel.__name__, lambda *arguments: Forwarder(kernel(*arguments)))


class Forwarder:
    """Records for a kernel whose class is final."""

    def __init__(self, kernel):
        self.kernel = kernel

    def __getattr__(self, name):
        kind, value = type(self.kernel), getattr(self.kernel, name)
        if not callable(value):
            return value
        return partial(recording(f"{kind.__name__}.{name}", getattr(kind, name)), self.kernel)


def start_recording():
    for name in rk.__all__:
        getattr(rk, name)  # Some are loaded only when they are first named.
    modules = [module for name, module in sys.modules.items() if name.startswith("robot_kinem")]
    suffixes = tuple(importlib.machinery.EXTENSION_SUFFIXES)
    compiled = {module.__name__ for module in modules if module.__file__.endswith(suffixes)}
    stand_ins = {}
    for module in modules:
        for name, value in list(vars(module).items()):
            if name.startswith("_") or getattr(value, "__module__", "") not in compiled:
                continue
            if value not in stand_ins:
                is_class = isinstance(value, type)
                stand_ins[value] = recording_class(value) if is_class else recording(name, value)
            setattr(module, name, stand_ins[value])


def variants(value, depth=0):
    """`value` spoiled as a whole, and in each of its parts."""
    yield from spoiled(value)
    if isinstance(value, int | np.integer):
        yield from (value + 1, 65, 10**6)
    elif isinstance(value, list | tuple) and value and depth < 4:
        parts = list(value)
        rebuild = getattr(type(value), "_make", type(value))
        if not hasattr(value, "_make"):
            yield from (value[:-1], value * 70)
        for index in range(len(parts)) if len(parts) < 14 else (0, len(parts) - 1):
            for part in variants(parts[index], depth + 1):
                yield rebuild([*parts[:index], part, *parts[index + 1 :]])
    elif dataclasses.is_dataclass(value) and depth < 4:
        for field in dataclasses.fields(value):
            for part in variants(getattr(value, field.name), depth + 1):
                changed = copy.copy(value)
                object.__setattr__(changed, field.name, part)
                yield changed


def abuse(label, function, arguments):
    """A kernel that accepts spoiled settings must then survive the good calls too."""
    for index, argument in enumerate(arguments):
        if index == 0 and "." in label:
            continue  # the kernel itself
        for count, variant in enumerate(variants(argument)):
            print(f"{label} on {arm_name}: argument {index}, variant {count}", flush=True)
            with contextlib.suppress(Exception):
                result = function(*arguments[:index], variant, *arguments[index + 1 :])
                for other, samples in recorded.items():
                    if other.startswith(f"{label}.") and arm_name in samples:
                        method, (_, *rest) = samples[arm_name]
                        with contextlib.suppress(Exception):
                            method(result.kernel if type(result) is Forwarder else result, *rest)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    start_recording()
    for arm_name in sys.argv[1:]:
        for function, options in good_calls(arm_name):
            function(**options)
    for label, samples in list(recorded.items()):
        for arm_name, call in list(samples.items()):  # noqa: B007
            abuse(label, *call)
    print("survived", *recorded)
