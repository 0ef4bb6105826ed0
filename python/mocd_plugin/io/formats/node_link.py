"""Node-link JSON, as networkx and D3 have it, and with Cytoscape's or graphology's wrapping."""

from __future__ import annotations

import json
from typing import Any

from mocd_plugin.io.file_graph import FileGraph, GraphFileError, Request
from mocd_plugin.io.formats.network import Network, too_deep


def read(data: bytes, request: Request) -> FileGraph:
    try:
        return _graph(json.loads(data), request)
    except json.JSONDecodeError as error:
        raise GraphFileError(f"cannot be read as json: {error.msg}", error.lineno) from None
    except RecursionError:
        raise too_deep() from None
    except GraphFileError:
        raise
    except ValueError as error:  # an integer of thousands of digits
        raise GraphFileError(f"cannot be read as json: {error}") from None


def _graph(document: Any, request: Request) -> FileGraph:
    top = document if isinstance(document, dict) else {"edges": document}
    lists = top["elements"] if isinstance(top.get("elements"), dict) else top
    nodes = _records(lists.get("nodes", []))
    edges = _records(lists.get("edges", lists.get("links")))
    network = Network("json", request)
    options = top.get("options")
    network.directed = top.get("directed") in (True, 1) or (
        isinstance(options, dict) and options.get("type") == "directed"
    )
    key = next((key for key in ("id", "key", "name") if all(key in node for node in nodes)), None)
    for number, node in enumerate(nodes):
        network.ids.append(_text(node[key] if key else number))
        for attribute, value in node.items():
            if (values := network.node_values(attribute)) is not None and value is not None:
                values[number] = _text(value)
    ends = []
    for number, edge in enumerate(edges):
        if edge.get("source") is None or edge.get("target") is None:
            raise GraphFileError(f"edge {number + 1} lacks its source or its target")
        ends += [edge["source"], edge["target"]]
        for attribute, value in edge.items():
            if (values := network.edge_values(attribute)) is not None:
                values[number] = value
    network.ends = list(map(_text, ends))
    by_position = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if by_position and not set(network.ends) <= set(network.ids):  # as older D3 does
        network.ends = [network.ids[end] for end in ends]
    return network.finish(declares_nodes=bool(nodes))


def _records(items: Any) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise GraphFileError('this JSON is not node-link data, with lists "nodes" and "edges"')
    for item in items:
        for wrapper in ("data", "attributes"):
            if isinstance(item.get(wrapper), dict):
                item |= item.pop(wrapper) | item
    return items


def _text(value: Any) -> str:
    """networkx writes a tuple as a list."""

    def tupled(part: Any) -> Any:
        return tuple(map(tupled, part)) if isinstance(part, list) else part

    return str(tupled(value)).encode(errors="backslashreplace").decode()
