"""A strict, bounded YAML reader.

Every scalar stays text, so that YAML's own guesses (`1e-3` is a word, `010` is eight, `no` is
false) play no part, and no tag constructs an object.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from robot_kinematics.description.messages import located, quote, suggest
from robot_kinematics.description.text.files import check_size
from robot_kinematics.errors import DescriptionError

MAX_YAML_BYTES = 4 * 2**20
MAX_YAML_DEPTH = 32
MAX_YAML_VALUES = 300_000
MAX_NAME_LENGTH = 256
# A long text counts as several values, since an alias repeats all of it.
_CHARACTERS_A_VALUE = 32

# The unit tags that xacro defines, which makers' limit files use.
_UNIT_TAGS = {
    "!degrees": "deg",
    "!radians": "rad",
    "!meters": "m",
    "!millimeters": "mm",
    "!inches": "in",
}
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Section(dict[str, Any]):
    """A YAML mapping that knows the line of each key."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[str, int] = {}


def parse_yaml(text: str) -> Any:
    """Nested mappings, lists and strings; an empty value is None."""
    import yaml

    check_size(len(text), MAX_YAML_BYTES)
    # Text pasted from a web page is indented with no-break spaces.
    text = text.lstrip("\ufeff").replace("\xa0", " ")
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        documents = _Composer(yaml.parse(text, loader)).documents()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        written = "".join(text.split("\n", line + 1)[line : line + 1])
        advice = "; indent with spaces, not tabs" if "\t" in written else ""
        raise DescriptionError(
            f"is not valid YAML: line {line + 1}: {error.problem}, in {quote(written)}{advice}"
        ) from None
    except (yaml.YAMLError, ValueError) as error:
        raise DescriptionError(f"is not valid YAML: {str(error).splitlines()[0]}") from None
    if len(documents) != 1:
        raise DescriptionError("holds several YAML documents" if documents else "is empty")
    return documents[0]


def as_mapping(value: object, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    """`value`, checked to be a mapping, and to have no key but `keys`."""
    if not isinstance(value, Mapping):
        raise DescriptionError(f"should be a mapping of `key: value` entries, not {quote(value)}")
    for key in value:
        if keys is not None and key not in keys:
            # Between braces, `a: 0,5` reads as `a: 0` and a key `5`.
            is_fraction = value[key] is None and str(key)[:1].isdigit()
            advice = "; is that a decimal comma?" if is_fraction else suggest(key, keys)
            raise DescriptionError(f"unknown key {quote(key)}{_line(value, key)}{advice}")
    return value


def as_list(value: object, count: int | None = None) -> list[Any]:
    """The items of a list, or of a text such as `0 0 0.1`."""
    items = value.split() if isinstance(value, str) and count else value
    if not isinstance(items, list):
        raise DescriptionError(f"should be a list, not {quote(value)}")
    if count is not None and len(items) != count:
        advice = "; is there a decimal comma?" if len(items) > count else ""
        raise DescriptionError(f"should hold {count} values, not {len(items)}{advice}")
    return items


def as_name(value: object) -> str:
    """A name, which must be printable to be written to URDF."""
    if not isinstance(value, str) or not value.strip() or not value.isprintable():
        raise DescriptionError(f"should be a name, not {quote(value)}")
    if len(value) > MAX_NAME_LENGTH:
        raise DescriptionError(f"is longer than the limit of {MAX_NAME_LENGTH} characters")
    if "${" in value or "$(" in value:
        raise DescriptionError(f"{quote(value)} is an unexpanded substitution")
    return value.strip()


def as_flag(value: object) -> bool:
    """True or false, in any of YAML's spellings."""
    if isinstance(value, (str, bool)) and str(value).lower() in _FLAGS:
        return _FLAGS[str(value).lower()]
    raise DescriptionError(f"should be true or false, not {quote(value)}")


@contextmanager
def entry(section: Mapping[str, Any], key: str) -> Iterator[Any]:
    """A key's value. Errors raised inside name the key and its line."""
    if key not in section:
        raise DescriptionError(f"has no '{key}'")
    with located(f"{key}{_line(section, key)}"):
        yield section[key]


def _line(section: Mapping[str, Any], key: str) -> str:
    lines = section.lines if isinstance(section, Section) else {}
    return f" on line {lines[key]}" if key in lines else ""


class _Composer:
    """Values from the parser's events, counting each alias at the size of what it stands for."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def documents(self) -> list[Any]:
        starts = (event for event in self.events if _kind(event) == "DocumentStart")
        values = (self.value(next(self.events), 0) for _ in starts)
        return [value for value in values if value is not None]

    def value(self, event: Any, depth: int) -> Any:
        kind, before = _kind(event), self.count
        if depth > MAX_YAML_DEPTH:
            raise _error(event, f"is nested deeper than the limit of {MAX_YAML_DEPTH}")
        if kind == "Alias":
            if event.anchor not in self.anchors:
                raise _error(event, f"the alias {quote(event.anchor)} follows no complete anchor")
            value, size = self.anchors[event.anchor]
            self.spend(size)
            return value
        self.spend(1 + len(event.value) // _CHARACTERS_A_VALUE if kind == "Scalar" else 1)
        if kind == "Scalar":
            value = _scalar(event)
        elif kind == "SequenceStart":
            value = [self.value(item, depth + 1) for item in self.until("SequenceEnd")]
        else:
            value = self.section(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def section(self, depth: int) -> Section:
        section = Section()
        for event in self.until("MappingEnd"):
            key = self.value(event, depth)
            if not isinstance(key, str):
                raise _error(event, "a key must be a word")
            if key in section:
                raise _error(event, f"{quote(key)} is already given on line {section.lines[key]}")
            section[key] = self.value(next(self.events), depth)
            section.lines[key] = event.start_mark.line + 1
        merged = section.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            with located(f"<< on line {section.lines['<<']}"):
                for key, value in as_mapping(defaults).items():
                    section.setdefault(key, value)
        return section

    def until(self, end: str) -> Iterator[Any]:
        while _kind(event := next(self.events)) != end:
            yield event

    def spend(self, size: int) -> None:
        self.count += size
        if self.count > MAX_YAML_VALUES:
            raise DescriptionError(
                f"has more than the limit of {MAX_YAML_VALUES} values, with its aliases expanded"
            )


def _scalar(event: Any) -> str | None:
    if event.tag in _UNIT_TAGS:
        return f"{event.value} {_UNIT_TAGS[event.tag]}"
    if event.tag and event.tag.rpartition(":")[2] not in ("str", "int", "float", "bool"):
        raise _error(event, f"unknown tag {quote(event.tag)}")
    return None if not event.style and event.value in ("", "~", "null") else str(event.value)


def _kind(event: object) -> str:
    return type(event).__name__.removesuffix("Event")


def _error(event: Any, cause: str) -> DescriptionError:
    return DescriptionError(f"line {event.start_mark.line + 1}: {cause}")
