"""Walking an XML file without ever expanding or fetching an entity."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from phasegui.core.errors import InputError
from phasegui.files.source import Source

_DEEPEST = 100
Visitor = Callable[[int, str, str, Mapping[str, str]], None]
"""Called at each element's end with its line, its name without a prefix, its text and its attributes."""


def has_element(source: Source, name: str) -> bool:
    start = next(source.utf8_blocks(20_000), b"")
    return start.lstrip().startswith(b"<") and re.search(rf"<(?:\w+:)?{name}[\s>]".encode(), start) is not None


def utf8_xml(source: Source) -> list[bytes]:
    """The file in blocks of UTF-8, without a declaration that may say otherwise."""
    source.check_fits_in_memory()
    first, *rest = source.utf8_blocks()
    return [re.sub(rb"^\s*<\?xml[^>]*>", b"", first), *rest]


def walk(source: Source, blocks: Sequence[bytes], visit: Visitor) -> None:
    from defusedxml import DefusedXmlException, expatreader

    parser = expatreader.create_parser(forbid_external=False)  # declared entities stay forbidden
    parser.setFeature("http://xml.org/sax/features/external-general-entities", False)
    open_elements: list[tuple[int, list[str], Mapping[str, str]]] = [(0, [], {})]

    class Handler(ContentHandler):
        def startElement(self, name: str, attrs: Any) -> None:
            if len(open_elements) > _DEEPEST:
                raise InputError(
                    f"{source.name} nests its elements over {_DEEPEST} deep. Check that it is the right file."
                )
            open_elements.append((parser.getLineNumber() or 0, [], attrs))

        def characters(self, content: str) -> None:
            if open_elements[-1][1] or not content.isspace():
                open_elements[-1][1].append(content)

        def endElement(self, name: str) -> None:
            line, text, attributes = open_elements.pop()
            visit(line, name.rpartition(":")[2], "".join(text).strip(), attributes)

    parser.setContentHandler(Handler())
    try:
        for number, block in enumerate(blocks):
            source.progress(number / len(blocks))
            parser.feed(block)
        parser.close()
    except DefusedXmlException:
        raise InputError(f"{source.name} declares XML entities, which we never expand. Remove its DOCTYPE.") from None
    except SAXParseException as error:
        raise InputError(
            f"{source.name}, line {error.getLineNumber()}: the XML is damaged ({error.getMessage()}). "
            "Mend it, or export it again."
        ) from None
