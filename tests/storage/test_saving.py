"""`save`, `load` and pickles."""

import datetime
import io
import json
import pickle
import uuid
import zipfile

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from support.saved import front_state

NODES = [
    0,
    "1",
    (2, ("x", -3)),
    2**70,
    "",
    "é\n\0",
    (),
    np.int64(7),
    1.5,
    b"x",
    uuid.UUID(int=7),
    datetime.date(2024, 5, 1),
    datetime.datetime(2024, 5, 1, 9),
]


@pytest.mark.parametrize("graph", [nx.path_graph(NODES), np.array([(0, 1), (1, 3)]), nx.Graph()])
def test_a_front_comes_back_whole(algorithm, graph, tmp_path):
    front = algorithm(graph, seed=2**64 - 1)
    front.save(tmp_path / "front")
    assert front_state(mocd.load(tmp_path / "front")) == front_state(front)
    for protocol in (0, pickle.HIGHEST_PROTOCOL):
        assert front_state(pickle.loads(pickle.dumps(front, protocol))) == front_state(front)
    assert list(mocd.load(tmp_path / "front").nodes) == list(front.nodes)
    assert [path.name for path in tmp_path.iterdir()] == ["front"]


@pytest.mark.parametrize("node", [1j, True, frozenset(), (1, None)])
def test_other_nodes_are_refused_and_the_old_file_stays(node, tmp_path):
    path = tmp_path / "front.npz"
    path.write_bytes(b"old")
    with pytest.raises(TypeError, match="cannot save the node"):
        mocd.hpmocd(nx.Graph([(node, "b")])).save(path)
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [b"old"]


def test_an_endless_time_limit_is_none_which_json_can_hold():
    assert mocd.hpmocd([(0, 1)], time_limit=float("inf")).options["time_limit"] is None


def test_the_header_is_strict_json(tmp_path):
    finest = mocd.hpmocd(nx.karate_club_graph(), seed=1)[-1]
    finest.save(tmp_path / "finest.npz")
    with np.load(tmp_path / "finest.npz") as arrays:
        json.loads(arrays["header"].tobytes(), parse_constant=pytest.fail)
    assert mocd.load(tmp_path / "finest.npz").resolution_range == finest.resolution_range
    assert finest.resolution_range[1] == float("inf")


RING = nx.ring_of_cliques(4, 5)


def test_of_two_jobs_on_one_state_the_later_is_refused():
    mocd.leiden(RING, seed=1).save("s.npz")
    one, other = (mocd.load("s.npz").update([*RING.edges, (n, n + 1)]) for n in (30, 40))
    one.save("s.npz")
    one.update([*RING.edges, (50, 51)]).save("s.npz")
    with pytest.raises(ValueError, match="has changed since it was loaded"):
        other.save("s.npz")
    assert 50 in mocd.load("s.npz").to_dict()


def test_load_unpacks_no_member_that_is_too_large():
    mocd.hierarchy(RING, generations=1).save("good.npz")
    huge, lying = io.BytesIO(), io.BytesIO()
    np.save(huge, np.zeros(2**22, np.uint8))
    np.lib.format.write_array_header_1_0(
        lying, {"descr": "<u8", "fortran_order": False, "shape": (2**40,)}
    )
    with zipfile.ZipFile("good.npz") as good:
        for name in (name for name in good.namelist() if "labels_" not in name or "_0" in name):
            for content, message in ((huge, "unpacks to"), (lying, "cut short")):
                with zipfile.ZipFile("bad.npz", "w", zipfile.ZIP_DEFLATED) as bad:
                    for one in good.namelist():
                        bad.writestr(one, content.getvalue() if one == name else good.read(one))
                with pytest.raises(ValueError, match=message):
                    mocd.load("bad.npz")


def test_a_pickle_names_no_module_but_the_package_itself():
    class Recording(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    graph, named = nx.karate_club_graph(), set()
    front, levels = mocd.hpmocd(graph, seed=1), mocd.hierarchy(graph, seed=1)
    updated = front.best.update(graph.subgraph(range(30)), seed=1)
    stored = [front, front.best, levels, updated, mocd.Graph(graph), mocd.Layers([graph, graph])]
    Recording(io.BytesIO(pickle.dumps(stored))).load()
    ours = {(module, name) for module, name in named if "mocd" in module}
    assert {module for module, _ in ours} == {"mocd_plugin"}
    assert {"Front", "Partition", "Hierarchy", "Graph"} <= {name for _, name in ours}
