"""A strict, bounded XML reader whose elements know their line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from robot_kinematics.description.messages import quote
from robot_kinematics.description.text.files import check_size
from robot_kinematics.description.text.numbers import parse_number
from robot_kinematics.errors import DescriptionError

MAX_DEPTH = 100
MAX_ELEMENTS = 500_000

_XACRO_ADVICE = "this is unexpanded xacro; run xacro on it, or load it from a file named *.xacro"
_DECLARATION = re.compile(r"<\?xml\s[^<>]{0,200}\?>")
_COMMENT_OR_DATA = re.compile(r"<!--(.*?)(-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.DOTALL)
_WEB_PAGE = re.compile(r"<!doctype\s+html|<html[\s>]", re.IGNORECASE)


@dataclass(eq=False, slots=True)
class Element:
    """An XML element. A prefix stays part of the tag, declared or not, as ROS reads URDF."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def error(self, cause: str) -> DescriptionError:
        """An error about this element."""
        return DescriptionError(f"<{self.tag}> on line {self.line}: {cause}")

    def all(self, tag: str) -> list[Element]:
        """The direct children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def walk(self) -> Iterator[Element]:
        """This element and all inside it, in the document's order."""
        pending = [self]
        while pending:
            element = pending.pop()
            yield element
            pending.extend(reversed(element.children))

    def optional(self, tag: str) -> Element | None:
        """The one child with this tag, if there is any."""
        found = self.all(tag)
        if any(other.attributes != found[0].attributes for other in found[1:]):
            raise found[-1].error(f"contradicts the <{tag}> on line {found[0].line}")
        return found[0] if found else None

    def required(self, tag: str) -> Element:
        """The one child with this tag."""
        found = self.optional(tag)
        if found is None:
            raise self.error(f"has no <{tag}>")
        return found

    def word(self, attribute: str) -> str:
        """An attribute that must be there, such as a name."""
        value = self.attributes.get(attribute, "").strip()
        if not value:
            raise self.error(f"has no '{attribute}'")
        self._refuse_xacro(attribute)
        return value

    def numbers(self, attribute: str, count: int, *, infinite: bool = False) -> list[float]:
        """An attribute that holds `count` numbers, separated by spaces."""
        text = self.word(attribute)
        try:
            values = [parse_number(word, infinite=infinite) for word in text.split(None, count)]
        except DescriptionError as error:
            if "," in text or len(text.split()) == count:
                raise self.error(f"{attribute}: {error}") from None
            values = []
        if len(values) != count:
            raise self.error(f"{attribute}={quote(text)} should hold {count} number(s)")
        return values

    def number(self, attribute: str, default: float, *, infinite: bool = False) -> float:
        """An attribute that holds one number, or `default` where it is absent."""
        if attribute not in self.attributes:
            return default
        return self.numbers(attribute, 1, infinite=infinite)[0]

    def _refuse_xacro(self, attribute: str) -> None:
        value = self.attributes[attribute]
        if "${" in value or "$(" in value:
            raise self.error(f"{attribute}={quote(value)}: {_XACRO_ADVICE}")


def tidy_xml(text: str) -> str:
    """The text without what ROS tolerates and XML forbids; every line keeps its number.

    That is a declaration which is not at the very start, and "--" inside a comment.
    """
    text = _COMMENT_OR_DATA.sub(_mend_comment, text.lstrip("\ufeff"))
    return _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), text, count=1)


def _mend_comment(match: re.Match[str]) -> str:
    body = match[1]
    if body is None or not ("--" in body or body.endswith("-")):
        return match[0]
    return f"<!--{body.replace('-', '=')}{match[2]}"


def parse_xml(text: str) -> Element:
    """The root element. Entity declarations, deep nesting and huge documents are refused."""
    check_size(len(text))
    text = tidy_xml(text)
    if not text.strip():
        raise DescriptionError("is empty")
    builder = _TreeBuilder()
    try:
        builder.parser.Parse(text, True)
    except UnicodeEncodeError:
        raise DescriptionError("holds characters that are not valid Unicode") from None
    except expat.ExpatError as error:
        _refuse_web_page(text)
        line = text.split("\n", error.lineno)[: error.lineno][-1]
        near = line[max(error.offset - 30, 0) : error.offset + 30].strip()
        raise DescriptionError(f"is not well-formed XML: {error}, near {quote(near)}") from None
    root = builder.open[0].children[0]
    if root.tag != "robot":
        _refuse_web_page(text)
    return root


def uses_xacro(text: str) -> bool:
    """Whether a document has xacro's elements, or its namespace and its expressions."""
    if "<xacro:" not in text and "xmlns:xacro" not in text:
        return False
    return any(
        element.tag.startswith("xacro:") or any("${" in v for v in element.attributes.values())
        for element in parse_xml(text).walk()
    )


def refuse_xacro(root: Element) -> None:
    """Raise at the first xacro element, if there is one."""
    for element in root.walk():
        if element.tag.startswith("xacro:"):
            raise element.error(_XACRO_ADVICE)


def _refuse_web_page(text: str) -> None:
    if _WEB_PAGE.search(text[:2000]):
        raise DescriptionError("is a web page (HTML), not a description; download the raw file")


class _TreeBuilder:
    def __init__(self) -> None:
        self.open = [Element("", {}, 0)]
        self.count = 0
        self.prefix = ""
        self.pieces: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.pieces.append
        self.parser.EntityDeclHandler = self.refuse_declaration
        self.parser.AttlistDeclHandler = self.refuse_declaration

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.count == 0:
            # Some libraries rewrite a default namespace as a prefix on every element.
            self.prefix = tag[: tag.find(":") + 1]
        element = Element(tag.removeprefix(self.prefix), attributes, self.parser.CurrentLineNumber)
        self.count += 1
        if self.count > MAX_ELEMENTS:
            raise DescriptionError(f"has more than the limit of {MAX_ELEMENTS} XML elements")
        if len(self.open) > MAX_DEPTH:
            raise element.error(f"is nested deeper than the limit of {MAX_DEPTH}")
        self.open[-1].children.append(element)
        self.open.append(element)
        self.pieces.clear()

    def end(self, tag: str) -> None:
        self.open.pop().text = "".join(self.pieces).strip()
        self.pieces.clear()

    def refuse_declaration(self, *declaration: object) -> None:
        raise DescriptionError(
            f"line {self.parser.CurrentLineNumber}: XML entity and attribute declarations are"
            " refused, since they can expand without bound; write the values out"
        )
