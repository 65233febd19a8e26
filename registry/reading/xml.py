"""XML into a tree without namespaces, whose elements know their lines. No DTD, so no entities."""

import codecs
import re
from contextlib import suppress
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.encoding import decode

MAX_DEPTH = 40
MAX_ELEMENTS = 1_000_000
# No XML attribute can have this name.
_LINE = "#line"
_WESTERN = re.compile(rb"<\?xml[^>]{0,100}encoding=.(iso-8859-(?:1|2|15)|windows-125[02])\b", re.IGNORECASE)
_RUSSIAN = re.compile(rb"<\?xml[^>]{0,100}encoding=.(koi8-r|iso-8859-5)\b", re.IGNORECASE)
_ODD = re.compile(r"[а-яё][А-ЯЁ]|[^\x00-\x7fА-яЁё№«»\xa0]")


def looks_like_xml(text: str) -> bool:
    return text.lstrip().startswith("<")


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])


def text_at(element: Element, *paths: str) -> str:
    """The text at the first of the paths that has any."""
    return next(filter(None, ((element.findtext(path) or "").strip() for path in paths)), "")


def read_xml(content: bytes) -> Element:
    return parse_xml(_text(content), MAX_DEPTH, MAX_ELEMENTS)


def parse_xml(text: str, max_depth: int, max_elements: int) -> Element:
    # Text given as a string is read as such, whatever its declaration says.
    parser, builder = expat.ParserCreate(namespace_separator=" "), TreeBuilder()
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    depth = count = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > max_depth:
            raise Refusal(Cause.XML_TOO_DEEP, limit=max_depth)
        if count > max_elements:
            raise Refusal(Cause.XML_TOO_LARGE, limit=max_elements)
        builder.start(name.rpartition(" ")[2], attributes | {_LINE: str(parser.CurrentLineNumber + skipped)})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name.rpartition(" ")[2])

    def refuse_dtd(*_declaration: object) -> None:
        raise Refusal(Cause.XML_WITH_DTD)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_dtd
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise Refusal(Cause.BAD_XML, line=error.lineno + skipped) from None
    return builder.close()


def as_declared(content: bytes, guessed: str) -> str:
    """A Russian code page that only its declaration can tell, unless the guess makes better sense."""
    declared = _RUSSIAN.match(content)
    if not declared or guessed.encode() == content.replace(b"\r\n", b"\n"):
        return guessed
    return min(content.decode(declared[1].decode()), guessed, key=lambda text: len(_ODD.findall(text)))


def _text(content: bytes) -> str:
    """A declaration often outlives the file's being saved anew, so it counts only where bytes cannot tell."""
    if declared := _WESTERN.match(content):
        with suppress(UnicodeDecodeError):
            return content.decode()
        return codecs.decode(content, declared[1].decode(), "replace")
    return as_declared(content, decode(content))
