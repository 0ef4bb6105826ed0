"""One streaming pass over XML, for GraphML and GEXF."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any
from xml.parsers import expat

from mocd_plugin.graph.reading import GraphFileError
from mocd_plugin.io.formats.network import MOST_NESTING, too_deep

XmlAttributes = dict[str, str]
#: Where an element's text goes: a mapping, and the key in it.
TextPlace = tuple[dict[Any, Any], Any]
#: It gets an element's attributes and what its parent's handler returned.
Handler = Callable[[XmlAttributes, Any], Any]


class XmlPass:
    """Calls the handler of each element's name, whatever its namespace."""

    def __init__(self, format: str, handlers: dict[str, Handler]) -> None:
        self._format = format
        self._handlers = handlers
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._texts: list[str] = []
        self._places: list[TextPlace] = []

    def keep_text(self, values: dict[Any, Any], key: Any) -> None:
        """Store the text of the element that has just begun, up to the first end of an element."""
        self._places.append((values, key))
        self._parser.CharacterDataHandler = self._texts.append

    def run(self, pieces: Iterable[bytes]) -> None:
        """Each piece of the text is parsed before the next is asked for."""
        parser, handlers, texts, places = self._parser, self._handlers, self._texts, self._places
        contexts: list[Any] = [None]

        def start(tag: str, attributes: XmlAttributes) -> None:
            handler = handlers.get(tag) or handlers.get(tag.rpartition(":")[2])
            contexts.append(handler(attributes, contexts[-1]) if handler else contexts[-1])
            if len(contexts) > MOST_NESTING:
                raise too_deep()

        def end(_: str) -> None:
            contexts.pop()
            if places:
                values, key = places.pop()
                values[key] = "".join(texts)
                texts.clear()
                parser.CharacterDataHandler = None

        def refuse_entity(*_: object) -> None:
            raise GraphFileError("it declares entities, which can expand without limit")

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.EntityDeclHandler = refuse_entity
        try:
            for number, piece in enumerate(pieces):
                # The text is UTF-8 by now, whatever its declaration says.
                parser.Parse(piece if number else re.sub(rb"\A(\s*)<\?xml\s[^>]*>", rb"\1", piece))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            problem = f"cannot be read as {self._format}: {expat.ErrorString(error.code)}"
            raise GraphFileError(problem, error.lineno) from None
        except KeyError as error:
            problem = f"an element lacks its attribute {error}"
            raise GraphFileError(problem, parser.CurrentLineNumber) from None
        except GraphFileError as error:
            raise GraphFileError(error.problem, parser.CurrentLineNumber) from None
