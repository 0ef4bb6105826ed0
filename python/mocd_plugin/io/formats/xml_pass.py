"""One streaming pass over XML, for GraphML and GEXF."""

import re
from collections.abc import Iterable
from typing import Any
from xml.parsers import expat

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import MOST_NESTING, Network, too_deep
from mocd_plugin.io.reading import GraphFileError

XmlAttributes = dict[str, str]


class XmlReader:
    """Fills a network from XML. The method `on_x` handles each element `x`, in any namespace.

    It gets the element's attributes and its parent's *context*, and returns its own context.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.graph_count = network, 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._texts: list[str] = []
        #: Where each open element's text goes: a mapping, and the key in it.
        self._places: list[tuple[dict[Any, Any], Any]] = []

    def keep_text(self, values: dict[Any, Any], key: Any) -> None:
        """Store the text of the element that has just begun, up to the first end of an element."""
        self._places.append((values, key))
        self._parser.CharacterDataHandler = self._texts.append

    def read(self, pieces: Iterable[bytes]) -> Edges:
        """Each piece of the text is parsed before the next is asked for."""
        parser, texts, places = self._parser, self._texts, self._places
        handlers = {name[3:]: getattr(self, name) for name in dir(self) if name.startswith("on_")}
        unreadable = f"cannot be read as {self.network.format}"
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
            problem = f"{unreadable}: {expat.ErrorString(error.code)}"
            raise GraphFileError(problem, error.lineno) from None
        except KeyError as error:
            problem = f"an element lacks its attribute {error}"
            raise GraphFileError(problem, parser.CurrentLineNumber) from None
        except GraphFileError as error:
            raise GraphFileError(error.problem, parser.CurrentLineNumber) from None
        if self.graph_count != 1:
            raise GraphFileError(f"{unreadable}: it holds {self.graph_count or 'no'} graphs")
        return self.network.finish()
