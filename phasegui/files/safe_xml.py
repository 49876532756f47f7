"""Walking an XML file without ever expanding or fetching an entity."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler, feature_external_ges
from xml.sax.xmlreader import AttributesImpl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import DAMAGED_XML, XML_ENTITIES, XML_TOO_DEEP
from phasegui.files import bounds
from phasegui.files.source import Source

_DEEPEST = 100
_SEARCHED_BYTES = 20_000


class Element(NamedTuple):
    """One XML element, without its children."""

    line: int
    """Where it starts."""
    name: str
    """Without the prefix of its namespace."""
    text: str
    attributes: Mapping[str, str]


Visitor = Callable[[Element], None]


def has_element(source: Source, name: str) -> bool:
    """Whether the file is XML, with such an element near its start."""
    start = next(source.utf8_blocks(_SEARCHED_BYTES), b"")
    return start.lstrip().startswith(b"<") and re.search(rf"<(?:\w+:)?{name}[\s>]".encode(), start) is not None


def utf8_xml(source: Source) -> list[bytes]:
    """The file in blocks of UTF-8, without a declaration that may say otherwise."""
    source.check_fits_in_memory()
    first, *rest = source.utf8_blocks()
    return [re.sub(rb"^\s*<\?xml[^>]*>", b"", first), *rest]


@dataclass(slots=True)
class _OpenElement:
    line: int
    attributes: Mapping[str, str]
    text_pieces: list[str] = field(default_factory=list)


class _Handler(ContentHandler):
    def __init__(self, source: Source, current_line: Callable[[], int | None], visit: Visitor) -> None:
        super().__init__()
        self._source = source
        self._current_line = current_line
        self._visit = visit
        self._open: list[_OpenElement] = []

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self._open.append(_OpenElement(self._current_line() or 0, dict(attrs.items())))
        bounds.refuse_above(_DEEPEST, len(self._open), XML_TOO_DEEP, self._source.name)

    def characters(self, content: str) -> None:
        pieces = self._open[-1].text_pieces
        if pieces or not content.isspace():  # the indentation between many children would pile up
            pieces.append(content)

    def endElement(self, name: str) -> None:
        opened = self._open.pop()
        text = "".join(opened.text_pieces).strip()
        self._visit(Element(opened.line, name.rpartition(":")[2], text, opened.attributes))


def walk(source: Source, blocks: Sequence[bytes], visit: Visitor) -> None:
    """Visits every element of the XML in `blocks`, children before their parent."""
    from defusedxml import DefusedXmlException, expatreader

    # A DOCTYPE may name a file, as old VOTables do, but it is not fetched. Declared entities stay forbidden.
    parser = expatreader.create_parser(forbid_external=False)
    parser.setFeature(feature_external_ges, False)
    parser.setContentHandler(_Handler(source, parser.getLineNumber, visit))
    try:
        for number, block in enumerate(blocks):
            source.progress(number / len(blocks))
            parser.feed(block)
        parser.close()
    except DefusedXmlException:
        raise InputError(XML_ENTITIES().at(source.name)) from None
    except SAXParseException as error:
        raise InputError(DAMAGED_XML(cause=error.getMessage()).at(source.at_line(error.getLineNumber()))) from None
