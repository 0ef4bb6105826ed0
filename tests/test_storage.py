"""Taking a front elsewhere: files, tables and its hypervolume."""

import datetime
import json
import pickle
import random
import uuid
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd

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
FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1, VERSION_2 = (FIXTURES / f"front-version-{version}.npz" for version in (1, 2))


def state(front):
    details = [
        (p.objectives, p.modularity, p.description_length, p.resolution_range, p._stability)
        for p in front
    ]
    run = (front.algorithm, front.options, front.seed, front.stopped_by, front.library_version)
    times = [step.elapsed for step in front.history]
    return (
        front,
        front.index(front.best),
        details,
        front.has_structure,
        run,
        front.history,
        times,
        front.objective_names,
    )


@pytest.mark.parametrize("graph", [nx.path_graph(NODES), np.array([(0, 1), (1, 3)]), nx.Graph()])
def test_a_front_comes_back_whole(algorithm, graph, tmp_path):
    front = algorithm(graph, seed=2**64 - 1)
    front.save(tmp_path / "front")
    assert state(mocd.load(tmp_path / "front")) == state(front)
    for protocol in (0, pickle.HIGHEST_PROTOCOL):
        assert state(pickle.loads(pickle.dumps(front, protocol))) == state(front)
    assert list(mocd.load(tmp_path / "front").nodes) == list(front.nodes)
    assert [path.name for path in tmp_path.iterdir()] == ["front"]


def test_a_version_1_file_opens():
    front = mocd.load(VERSION_1)
    assert front.nodes == ("a", "b", 3, (4, "x"), 5, 6)
    assert front.best.communities == [{"a", "b", 3}, {(4, "x"), 5, 6}]
    assert front.best.modularity == pytest.approx(5 / 14)
    assert (front.seed, front.options["n_communities"], front.library_version) == (
        7,
        (1, 4),
        "0.1.0",
    )


def test_a_version_2_file_opens():
    front = mocd.load(VERSION_2)
    assert front == mocd.load(VERSION_1)
    assert front.best is front.select("stability")
    assert front.best.stability == pytest.approx(1.0000, abs=1e-4)
    assert front.has_structure is False


@pytest.mark.parametrize("name", ["karate-version-1.npz", "karate-version-1.pickle"])
def test_a_front_from_before_stability_keeps_its_recommendation(name, tmp_path):
    path = FIXTURES / name
    front = mocd.load(path) if path.suffix == ".npz" else pickle.loads(path.read_bytes())
    assert front.best is front.select("description_length")
    assert front.best.n_communities == 2 < front.select("stability").n_communities
    assert all(0 <= partition.stability <= 1 for partition in front)
    assert front.best in front.scales()
    assert front.has_structure is None
    assert "No community structure" not in repr(front)
    assert len(front.best.confidence(nx.karate_club_graph(), weight=None)) == 34
    front.save(tmp_path / "again.npz")
    assert state(mocd.load(tmp_path / "again.npz")) == state(front)


def ring_of_version_3(with_triangle=False):
    ring = nx.relabel_nodes(nx.ring_of_cliques(4, 5), lambda node: f"n{node}")
    nx.add_cycle(ring, "xyz" * with_triangle)
    nx.set_edge_attributes(ring, 2.0, "weight")
    return ring


def test_the_files_of_version_3_open_and_go_on_with_their_ids():
    front = mocd.load(FIXTURES / "front-version-3.npz", graph=ring_of_version_3())
    assert front.best.n_communities == 4
    for kind in ("partition", "hierarchy"):
        state = mocd.load(FIXTURES / f"{kind}-version-3.npz")
        again = state.update(ring_of_version_3(with_triangle=True), seed=1)
        assert (again, len(again.changes)) == (state, 0)
    assert mocd.load(FIXTURES / "partition-version-3.npz").to_dict()["x"] == 4


def test_the_pickles_of_version_3_open():
    old = pickle.loads((FIXTURES / "everything-version-3.pickle").read_bytes())
    assert old["front"] == mocd.load(FIXTURES / "front-version-3.npz")
    assert old["updated"] == mocd.load(FIXTURES / "partition-version-3.npz")
    assert list(old["updated"].changes) == list(old["changes"]) == [old["change"]]
    assert old["hierarchy"].to_records()[0] == old["record"]
    assert old["front"].history[0] == old["progress"]
    assert not old["updated"].update(old["graph"], seed=1).changes
    assert old["named"] == mocd.leiden(old["named_graph"], seed=1) == old["front"].best
    assert len(old["indices"].labels) == 3
    for layers in (mocd.Layers(old["file_graph"], coupling=1), old["layers"], old["layered_graph"]):
        assert mocd.leiden(layers, seed=1) == old["slices"]
    assert (type(old["error"]), old["error"].line) == (mocd.GraphFileError, 3)


@pytest.mark.parametrize("node", [1j, True, frozenset(), (1, None)])
def test_other_nodes_are_refused_and_the_old_file_stays(node, tmp_path):
    path = tmp_path / "front.npz"
    path.write_bytes(b"old")
    with pytest.raises(TypeError, match="cannot save the node"):
        mocd.hpmocd(nx.Graph([(node, "b")])).save(path)
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [b"old"]


def rewritten(tmp_path, header=(), **changes):
    with np.load(VERSION_2) as original:
        arrays = dict(original)
    text = json.dumps(json.loads(arrays["header"].tobytes()) | dict(header))
    arrays |= {"header": np.frombuffer(text.encode(), np.uint8), **changes}
    np.savez(tmp_path / "changed.npz", **arrays)
    return tmp_path / "changed.npz"


def test_a_newer_file_says_to_upgrade(tmp_path):
    with pytest.raises(ValueError, match=r"format version 5.*Upgrade"):
        mocd.load(rewritten(tmp_path, {"format_version": 5}))


@pytest.mark.parametrize(
    "change",
    [
        {"header": {"nodes": 10**15}},
        {"header": {"nodes": [1, 1, 2, 3, 4, 5]}},
        {"header": {"nodes": [1, 2, 3, 4, 5, None]}},
        {"header": {"nodes": "abcdef"}},
        {"header": {"history": [[1, "x", 2, 3]]}},
        {"header": {"seed": 1.5}},
        {"header": {"recommend": {"by": "x"}}},
        {"labels_0": np.array([0, 0, 0, 0, 0, 9], np.uint8)},
        {"labels_0": np.array([0, 0, 0, 2, 2, 2], np.uint8)},
        {"labels_0": np.array([print] * 6)},
        {"header": {"has_structure": "yes"}},
        {"header": {"format_version": 0}},
        {"stabilities": np.full((4, 2), 1.5)},
        {"stabilities": np.full((1, 2), 0.5)},
        {"terms": np.full((1, 2), np.nan)},
    ],
)
def test_contents_that_do_not_fit_are_damage(change, tmp_path):
    with pytest.raises(ValueError, match=r"changed\.npz is damaged"):
        mocd.load(rewritten(tmp_path, **change))


@pytest.mark.parametrize("fixture", [VERSION_1, VERSION_2])
def test_random_damage_gives_the_same_front_or_a_clear_error(fixture, tmp_path):
    original, expected = fixture.read_bytes(), state(mocd.load(fixture))
    draw, path, errors = random.Random(1), tmp_path / "damaged.npz", []
    for trial in range(400):
        data = bytearray(original[: draw.randrange(len(original))] if trial % 4 == 0 else original)
        for _ in range(draw.randrange(4) if data else 0):
            data[draw.randrange(len(data))] = draw.randrange(256)
        path.write_bytes(data)
        try:
            assert state(mocd.load(path)) == expected
        except ValueError as error:
            errors.append(str(error))
    assert len(errors) > 100
    assert all("is damaged" in error for error in errors)


def test_to_pandas_has_a_row_for_each_partition():
    front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    table = front.to_pandas()
    assert table[["intra", "inter"]].to_numpy().tolist() == front.objectives.tolist()
    assert table.n_communities.tolist() == [partition.n_communities for partition in front]
    assert table.index[table.best].tolist() == [front.index(front.best)]
    [at_one] = table.index[(table.resolution_low < 1) & (table.resolution_high > 1)]
    assert front[at_one] is front.select("modularity")


def test_hypervolume_is_the_area_over_the_staircase():
    front = mocd.hpmocd(nx.karate_club_graph(), seed=1)
    intra, inter = front.objectives.T
    assert front.hypervolume() == pytest.approx(np.diff(intra, append=1) @ (1 - inter))
    with pytest.raises(ValueError, match="reference must be"):
        front.hypervolume([1, 1, 1])


def test_hypervolume_heeds_a_maximised_objective():
    front = mocd.mogga(nx.barbell_graph(4, 0), n_communities=2, seed=1)
    assert front.hypervolume([0.1, 2]) == pytest.approx((front.best.modularity - 0.1) * 2)


def test_an_endless_time_limit_is_none_which_json_can_hold():
    assert mocd.hpmocd([(0, 1)], time_limit=float("inf")).options["time_limit"] is None


def test_a_saved_potts_front_keeps_its_model():
    front, graph = mocd.load(FIXTURES / "potts-version-2.npz"), nx.karate_club_graph()
    for one in front:
        scores = mocd.score(graph, one, quality="cpm", resolution=0.3)
        assert one.quality_at(0.3) == pytest.approx(scores["cpm"])
        assert one.modularity_at(0.3) == pytest.approx(scores["modularity"])


@pytest.mark.parametrize(
    ("name", "node", "value"),
    [("pins", 1, 99), ("pins", 1, -2), ("pins", 32, 0), ("pins", 33, 0), ("sizes", 3, np.nan)],
)
def test_damaged_fixed_nodes_or_sizes_are_refused(name, node, value, tmp_path):
    options = {"quality": "cpm", "node_sizes": [1] * 34, "fixed": {0: "a", 33: "b"}}
    mocd.hpmocd(nx.karate_club_graph(), seed=1, **options).save(tmp_path / "front.npz")
    with np.load(tmp_path / "front.npz") as saved:
        arrays = dict(saved)
    arrays[name][node] = value
    np.savez(tmp_path / "front.npz", **arrays)
    with pytest.raises(ValueError, match=r"damaged.*(fixed|size)"):
        mocd.load(tmp_path / "front.npz")


def test_the_header_is_strict_json(tmp_path):
    finest = mocd.hpmocd(nx.karate_club_graph(), seed=1)[-1]
    finest.save(tmp_path / "finest.npz")
    with np.load(tmp_path / "finest.npz") as arrays:
        json.loads(arrays["header"].tobytes(), parse_constant=pytest.fail)
    assert mocd.load(tmp_path / "finest.npz").resolution_range == finest.resolution_range
    assert finest.resolution_range[1] == float("inf")
