"""Node-link JSON, as networkx and D3 have it, and the forms of some other programs."""

import json
from typing import Any

from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.formats.network import Network, too_deep
from mocd_plugin.io.json_names import tupled
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors

#: The keys of an edge's ends: the usual ones, VOSviewer's, and those of vis.js.
_ENDS = (("source", "target"), ("source_id", "target_id"), ("from", "to"))
_IDS = ("id", "key", "name")


def read(data: bytes, reading: Reading) -> Edges:
    with library_errors("json"):
        try:
            return _graph(json.loads(data), reading)
        except json.JSONDecodeError as error:
            raise GraphFileError(f"this is no valid JSON: {error.msg}", error.lineno) from None
        except RecursionError:
            raise too_deep() from None


def _graph(document: Any, reading: Reading) -> Edges:
    top = document if isinstance(document, dict) else {"edges": document}
    inner = [top[key] for key in ("elements", "network") if isinstance(top.get(key), dict)]
    lists = inner[0] if inner and "edges" not in top and "links" not in top else top
    nodes = _records(lists.get("nodes", lists.get("items", [])))
    edges = _records(lists.get("edges", lists.get("links")))
    source, target = next((keys for keys in _ENDS if edges and keys[0] in edges[0]), _ENDS[0])
    if source == "source_id" and reading.weight is None and "strength" in edges[0]:
        reading = reading if reading.unweighted else reading.but(weight="strength")
    network = Network("json", reading)
    # In graphology, whose default type is "mixed", an edge is directed unless it is marked.
    options = top.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    network.directed = top.get("directed") in (True, 1) or kind in ("directed", "mixed")
    key = next((key for key in _IDS if all(node.get(key) is not None for node in nodes)), None)
    for number, node in enumerate(nodes):
        network.ids.append(_text(node[key] if key else number))
        for attribute, value in node.items():
            if attribute != "id" and value is not None:
                is_number = isinstance(value, int | float)
                network.of_nodes[attribute][number] = value if is_number else _text(value)
    ends = []
    for number, edge in enumerate(edges):
        if edge.get(source) is None or edge.get(target) is None:
            raise GraphFileError(f"edge {number + 1} lacks its source or its target")
        ends += [edge[source], edge[target]]
        if kind == "mixed" and edge.get("undirected"):
            network.directions[number] = False
        for attribute, value in edge.items():
            if attribute not in (source, target):
                network.of_edges[attribute][number] = value
    network.ends = list(map(_text, ends))
    by_position = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if by_position and not set(network.ends) <= set(network.ids):  # as older D3 does
        network.ends = [network.ids[end] for end in ends]
    if nodes and key != "id" and not set(network.ends) <= set(network.ids):
        wanted = next((one for one in _IDS if any(one in node for node in nodes)), "id")
        for number in (n for n, node in enumerate(nodes, 1) if node.get(wanted) is None):
            raise GraphFileError(f"node {number} lacks its {wanted!r}; give each node one")
    return network.finish(declares_nodes=bool(nodes))


def _records(items: Any) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise GraphFileError(
            'this JSON is not node-link data, with lists "nodes" and "edges"; save its edges as '
            "CSV, or load them and pass them to from_edges"
        )
    for item in items:
        for wrapper in ("data", "attributes"):
            if isinstance(item.get(wrapper), dict):
                item |= item.pop(wrapper) | item
    return items


def _text(value: Any) -> str:
    """networkx writes a tuple as a list."""
    return str(tupled(value)).encode(errors="backslashreplace").decode()
