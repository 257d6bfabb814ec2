"""XML and JSON behind one way to ask for a part, whatever its namespace or the case of its name."""

import codecs
import json
import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from telematics.reading.errors import FeedError

MOST_PARTS = 1_000_000  # a parsed part takes far more room than its text
_DECLARED = re.compile(
    rb"""\s*<\?xml[^>]{0,80}encoding=["']((?:iso|windows|shift|euc|gb)[\w-]+)""", re.IGNORECASE
)
_DECLARATION = re.compile(r"^<\?xml[^>]*>")

Parts = dict[str, list[Any]]


def parse(body: bytes) -> Any:
    """By its content, since servers mislabel it. Numbers stay text."""
    text = _decoded(body).lstrip()
    is_xml = text.startswith("<")
    if sum(map(text.count, "<=" if is_xml else "{[,")) > MOST_PARTS:
        raise FeedError(f"A page has over {MOST_PARTS:,} parts.")
    try:
        if is_xml:
            root = fromstring(_DECLARATION.sub("", text), forbid_dtd=True)
            return {root.tag: root}
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except DefusedXmlException:
        raise FeedError(
            "It answered with a web page, or with XML that has a DOCTYPE. Check the address."
        ) from None
    except ParseError, ValueError, RecursionError:
        raise FeedError("Its answer is neither whole XML nor whole JSON.") from None


def parts_of(node: Any) -> Parts:
    """Children and attributes by their bare name in lower case. One alone is a list of one."""
    parts: Parts = {}
    if isinstance(node, Element):
        pairs = [*node.attrib.items(), *((child.tag, child) for child in node)]
    else:
        pairs = list(node.items()) if isinstance(node, dict) else []
    for name, value in pairs:
        values = value if isinstance(value, list) else [value]
        parts.setdefault(_bare(name), []).extend(each for each in values if each is not None)
    return parts


def text_of(parts: Parts, name: str) -> str:
    for node in parts.get(name, ()):
        text = node.text if isinstance(node, Element) else node
        if isinstance(text, str) and text.strip():
            return text.strip()
    return ""


@lru_cache(maxsize=256)
def _short_bare(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2].lstrip("@").replace("_", "").lower()


def _bare(name: str) -> str:
    return _short_bare(name[-100:])


def _decoded(body: bytes) -> str:
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return body.decode("utf-16", "replace")
    declared = _DECLARED.match(body)
    try:
        return body.decode(declared[1].decode() if declared else "utf-8-sig", "replace")
    except LookupError:
        return body.decode("utf-8", "replace")
