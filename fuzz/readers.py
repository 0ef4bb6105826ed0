"""Atheris's targets for what reads files: python fuzz/readers.py TARGET CORPUS [libFuzzer's flags].

A reader may raise its own error, and whatever it returns must be fit to use.
"""

from __future__ import annotations

import functools
import io
import json
import pickle
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import atheris
import numpy as np

with atheris.instrument_imports(include=["mocd_plugin"]):
    import mocd_plugin as mocd

SAVED = Path(__file__).resolve().parent.parent / "tests" / "fixtures" / "front-version-2.npz"
with zipfile.ZipFile(SAVED) as _archive:
    MEMBERS = {name: _archive.read(name) for name in _archive.namelist()}
with np.load(SAVED) as _arrays:
    HEADER = _arrays["header"].tobytes()
ODD_VALUES: list[Any] = [None, True, -1, 0, 2**70, 1.5, float("nan"), "", "x", [], [[]], {}]
ODD_VALUES += [[0], ["intra", "intra"], {"by": None}, {"resolution": 1}, [[1, "x", 2, 3]]]
warnings.simplefilter("ignore", UserWarning)
SCRATCH = tempfile.TemporaryDirectory()


def read(format: str, data: bytes) -> None:
    try:
        # Each in turn, and the format that the content suggests.
        graph = mocd.read_graph(io.BytesIO(data), format=format if len(data) % 2 else None)
    except (mocd.GraphFileError, MemoryError):
        return
    assert len(set(graph.nodes)) == len(graph.nodes)
    assert np.isfinite(list(mocd.score(graph, range(len(graph.nodes))).values())).all()


def load(data: bytes) -> None:
    path = Path(SCRATCH.name, "front.npz")
    path.write_bytes(damaged_front(data[0] if data else 0, data[1:]))
    try:
        front = mocd.load(path)
    except ValueError:
        return
    front._repr_html_()
    front.best._repr_html_()
    assert sum(map(len, front.select("description_length").communities)) == len(front.nodes)
    assert all(isinstance(step.generation + step.elapsed, float) for step in front.history)
    assert pickle.loads(pickle.dumps(front)) == front
    front.save(path)
    assert mocd.load(path) == front


def damaged_front(kind: int, data: bytes) -> bytes:
    """Checksums would stop nearly all damage at the door, so most is done behind them."""
    if kind % 4 == 0:
        return data
    members = dict(MEMBERS)
    if kind % 4 == 1:
        members[sorted(members)[kind // 4 % len(members)]] = data
    else:
        array = io.BytesIO()
        np.save(array, np.frombuffer(data if kind % 4 == 2 else odd_header(data), np.uint8))
        members["header.npy"] = array.getvalue()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def odd_header(choices: bytes) -> bytes:
    """Valid JSON, with values of the wrong kind in up to two places."""

    def places(value: Any) -> Iterator[tuple[Any, Any]]:
        if isinstance(value, dict | list):
            for key in value if isinstance(value, dict) else range(len(value)):
                yield value, key
                yield from places(value[key])

    header = json.loads(HEADER)
    every_place = list(places(header))
    for place, value in zip(choices[0:4:2], choices[1:4:2], strict=False):
        holder, key = every_place[place % len(every_place)]
        holder[key] = ODD_VALUES[value % len(ODD_VALUES)]
    return json.dumps(header).encode()


EXAMPLES = {
    "matrix": b",a,b,c\na,0,1,2\nb,1,NA,0\nc,2,0,\n",
    "pajek": b'*Vertices 3 1\n1 "a b" 0\n*Arcs :1\n1 2 3 c Red\n*Arcslist\n1 2 3\n*Matrix\n0 1\n',
    "gml": b'graph [ directed 1 node [ id 1 label "&#38;" ] edge [ source 1 target 1 value 2 ] ]',
    "graphml": b'<graphml><key id="w" attr.name="weight"><default>2</default></key><graph><node '
    b'id="a"/><edge source="a" target="a" directed="true"><data key="w">1</data></edge>'
    b"</graph></graphml>",
    "gexf": b'<gexf><graph><attributes class="edge"><attribute id="0" title="value"/></attributes>'
    b'<node id="a"/><edge source="a" target="a"><attvalue for="0" value="2"/></edge>'
    b"</graph></gexf>",
    "json": b'{"nodes": [{"id": [1, 2]}, {"id": "b"}], '
    b'"links": [{"source": 0, "target": 1, "value": 2}]}',
    "mtx": b"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 1.5D0\n",
    "sif": b"a pp b c\nd\n",
    "adjlist": b"# c\na b c\nb\n",
    "lgl": b"# a\nb 2\n# b\nc\n",
}
#: Each with the inputs to start from.
TARGETS: dict[str, tuple[Callable[[bytes], None], list[bytes]]] = {
    "edgelist": (
        functools.partial(read, "edgelist"),
        [
            b'Title\nSource;Target;Type;Weight\na;"b c";Directed;1,5\n"b c";d;Directed;2\n',
            b"# Directed\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
            b"% asym\n1 2 0.5 99\n2 3 1e3 100\n",
            b"\xef\xbb\xbfsep=,\r\n,from,to,year\r\n0,x,y,1999\r\n",
            "u,v\n\xe9,b\n".encode("utf-16"),
        ],
    ),
    "metis": (
        functools.partial(read, "metis"),
        [b"% c\n3 2\n2\n1 3\n2\n", b"3 1 111 2\n1 4 5 2 7\n1 4 5 1 7\n1 1 1\n"],
    ),
    **{
        format: (functools.partial(read, format), [example, example + b"\n"])
        for format, example in EXAMPLES.items()
    },
    "load": (
        load,
        [
            b"\0" + SAVED.read_bytes(),
            *(bytes([4 * at + 1]) + MEMBERS[name] for at, name in enumerate(sorted(MEMBERS))),
            b"\2" + HEADER,
            b"\3\0\0",
        ],
    ),
}

if __name__ == "__main__":
    target, examples = TARGETS[sys.argv.pop(1)]
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for index, example in enumerate(examples):
        (corpus / f"example-{index}").write_bytes(example)
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
