"""`features=`."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mocd_plugin as mocd
from mocd_plugin.cli.command import main
from support import contents

GRAPH = nx.empty_graph(400)
GRAPH.add_edges_from(nx.stochastic_block_model([100] * 4, 0.04 * np.eye(4) + 0.008, seed=1).edges)
TOPICS, _RANDOM = np.arange(400) // 100, np.random.default_rng(1)
ROWS = _RANDOM.normal(size=(4, 12))[TOPICS] + 1.2 * _RANDOM.normal(size=(400, 12))
QUICK = {"seed": 1, "generations": 1}


def found(features, graph=GRAPH, **options):
    return mocd.leiden(graph, features=features, seed=1, iterations=2, **options)


def test_features_help_and_the_scores_describe_the_graphs_own_edges():
    front = mocd.hpmocd(GRAPH, features=ROWS, threads=1, **QUICK)
    best, alone = front.best, mocd.hpmocd(GRAPH, **QUICK).best
    assert best.compare(TOPICS)["ami"] > max(0.8, alone.compare(TOPICS)["ami"] + 0.1)
    assert best.modularity == pytest.approx(nx.community.modularity(GRAPH, best.communities))
    assert best.quality_at(1) > best.modularity
    assert best.summary()["internal_weight"].sum() == sum(
        GRAPH.subgraph(one).size() for one in best.communities
    )
    assert "the features were used" in repr(front)
    assert contents(front) == contents(
        mocd.hpmocd(mocd.Graph(GRAPH, features=ROWS), threads=3, **QUICK)
    )
    assert mocd.hierarchy(GRAPH, features=ROWS, **QUICK).front == front
    assert nx.community.hpmocd(GRAPH, features=ROWS, **QUICK) == best.communities


def test_unrelated_features_change_nothing():
    graph = nx.ring_of_cliques(40, 10)
    columns = [np.random.default_rng(seed).random(400) for seed in range(30)]
    assert all("not used" in repr(found(one, graph)) for one in columns)
    for rows in (_RANDOM.permutation(ROWS), np.ones((400, 3))):
        front = mocd.hpmocd(graph, features=rows, **QUICK)
        assert front == mocd.hpmocd(graph, **QUICK)
        assert front.options["feature_share"] == 0
        assert "not used" in repr(front)


@pytest.mark.parametrize("graph", [nx.empty_graph(400), nx.gnm_random_graph(400, 2000, seed=1)])
def test_the_features_serve_alone_where_the_graph_has_no_structure(graph):
    best = found(ROWS, graph)
    assert "only the features" in repr(best)
    assert best.compare(TOPICS)["ami"] > 0.5


def test_every_form_gives_one_partition_and_names_decide_the_rows():
    expected, named = found(ROWS), nx.relabel_nodes(GRAPH, str)
    frame = pd.DataFrame(ROWS, list(named))
    with_stranger = pd.concat([frame, frame[:1].set_axis(["stranger"])])
    nx.set_node_attributes(named, dict(zip(named, ROWS[:, :-1], strict=True)), "vector")
    nx.set_node_attributes(named, dict(zip(named, ROWS[:, -1], strict=True)), "last")
    forms = [frame[::-1], with_stranger, frame.reset_index(drop=True), ["vector", "last"]]
    forms += [sparse.coo_array(ROWS), ROWS.tolist(), dict(zip(named, ROWS, strict=True))]
    for form in forms:
        assert (found(form, named).labels == expected.labels).all()
    other = igraph.Graph(400, list(GRAPH.edges), vertex_attrs={"name": list(named)})
    assert (found(frame[::-1], other).labels == expected.labels).all()
    assert found(ROWS * 1e-150 * np.arange(1, 13)).compare(expected)["ari"] > 0.95


def test_rows_are_not_taken_by_position_where_the_nodes_may_be_their_numbers():
    shuffled = nx.relabel_nodes(GRAPH, {node: str(399 - node) for node in GRAPH})
    with pytest.raises(ValueError, match="lacks the node '399'"):
        found(pd.DataFrame(ROWS), shuffled)


def test_noise_does_not_replace_a_graph_that_is_too_weak_to_prove_its_structure():
    weak = nx.stochastic_block_model([60] * 4, 0.06 * np.eye(4) + 0.015, seed=1)
    assert found(np.random.default_rng(1).normal(size=(240, 5)), weak) == found(None, weak)


def test_text_and_words_are_features_too():
    noisy = np.where(_RANDOM.random(400) < 0.8, TOPICS, _RANDOM.integers(4, size=400))
    chances = 0.01 + 0.06 * (np.arange(300) % 4 == TOPICS[:, None])
    words = sparse.csr_matrix(_RANDOM.random(chances.shape) < chances)
    alone = found(None).compare(TOPICS)["ami"]
    for features in (pd.DataFrame({"kind": np.take(list("abcd"), noisy)}), words):
        assert found(features).compare(TOPICS)["ami"] > alone + 0.15
    assert found(words) == found(words.toarray())


def test_a_node_without_a_row_goes_by_its_edges_and_one_without_edges_by_its_row():
    graph = nx.compose(GRAPH, nx.Graph([(400, 3), (400, 4), (400, 5)]))
    graph.add_node(401)
    frame = pd.DataFrame([*ROWS, ROWS[TOPICS == 2].mean(axis=0)], [*range(400), 401])
    ids = found(frame, graph).to_dict()
    assert ids[400] == np.bincount([ids[node] for node in (3, 4, 5)]).argmax()
    assert ids[401] == np.bincount([ids[node] for node in range(200, 300)]).argmax()


@pytest.mark.parametrize(
    ("features", "options", "message"),
    [
        (ROWS[1:], {}, "399 rows or values, but the graph has 400"),
        (sparse.csr_matrix(ROWS[1:]), {}, "399 rows, but the graph has 400"),
        (pd.DataFrame(ROWS[1:]), {}, "399 rows"),
        (np.where(ROWS[7, 2] == ROWS, np.inf, ROWS), {}, "node 7 a value that is infinite"),
        (sparse.csr_matrix(np.where(ROWS[7, 2] == ROWS, np.inf, ROWS)), {}, "node 7 the value inf"),
        (pd.DataFrame(ROWS, [f"n{at}" for at in range(400)]), {}, "lacks the node 0"),
        (pd.DataFrame(ROWS, [1, *range(1, 400)]), {}, "two rows for"),
        (pd.DataFrame({"who": range(399, -1, -1), "x": ROWS[:, 0]}), {}, "'who' of features holds"),
        (pd.DataFrame(ROWS).astype(str), {}, "nearly each node has one of its own"),
        ("age", {}, "which no node has"),
        (ROWS, {"quality": "cpm"}, "do not go with quality"),
        (ROWS, {"signed": True}, "do not go with Layers, signed"),
        (ROWS, {"feature_share": 2}, "feature_share must be"),
        (None, {"feature_share": 0.3}, "only beside features"),
    ],
)
def test_bad_features_are_refused(features, options, message):
    with pytest.raises(ValueError, match=message):
        found(features, **options)


def test_a_result_is_stored_whole_and_updated_under_its_features(tmp_path):
    graph = mocd.Graph(GRAPH, features=ROWS)
    best = mocd.leiden(pickle.loads(pickle.dumps(graph)), seed=1)
    assert best == mocd.leiden(graph, seed=1)
    best.save(tmp_path / "best.npz")
    loaded = mocd.load(tmp_path / "best.npz", graph=GRAPH)
    assert (loaded.modularity, repr(loaded)) == (best.modularity, repr(best))
    assert (loaded.confidence() == best.confidence()).all()
    assert not loaded.update(GRAPH).changes

    changed = best.graph.with_changes(add=[(400, 150), (400, 151)], remove_nodes=[0])
    anew = nx.Graph(GRAPH.subgraph(range(1, 400)))
    anew.add_edges_from([(400, 150), (400, 151)])
    for after in (best.update(changed, seed=1), loaded.update(anew, seed=1)):
        assert after.compare(best)["ari"] > 0.9
        assert after.modularity == pytest.approx(nx.community.modularity(anew, after.communities))


def test_the_command_reads_a_table_or_a_matrix(capsys):
    nx.write_edgelist(GRAPH, "edges.txt", data=False)
    frame = pd.DataFrame(ROWS).add_prefix("x").rename_axis("node")
    frame[::-1].to_csv("a.csv")
    frame.to_csv("b.csv", sep=";", decimal=",", header=False)
    with open("c.csv", "w") as file:
        file.write("My features\n\n" + frame.reset_index().to_csv(sep="\t"))
    np.save("d.npy", ROWS)
    sparse.save_npz("e.npz", sparse.csr_matrix(ROWS))
    pd.DataFrame(ROWS).assign(node=range(400)).to_csv("f.csv", index=False)
    tables = set()
    for name in ("a.csv", "f.csv", "b.csv", "c.csv", "d.npy", "e.npz"):
        flags = f"edges.txt --algorithm leiden --seed 1 --features {name} -o out.csv"
        assert main(flags.split()) == 0
        assert "the features were used" in capsys.readouterr().err
        tables.add(pd.read_csv("out.csv").to_string())
    assert len(tables) == 1


def test_shares_keep_a_dense_layer_from_drowning_a_sparse_one():
    sparse_layer = nx.ring_of_cliques(10, 6)
    dense = nx.gnp_random_graph(60, 0.5, seed=1)
    nx.set_edge_attributes(dense, 50, "weight")
    layers, truth = {"noise": dense, "cliques": sparse_layer}, np.arange(60) // 6

    def search(shares):
        given = pickle.loads(pickle.dumps(mocd.Layers(layers, shares=shares)))
        return mocd.leiden(given, seed=1)

    assert search(None).compare(truth)["ami"] < 0.3 < 0.8 < search("equal").compare(truth)["ami"]
    assert search("equal") == search([3, 3])
    only = search({"cliques": 1, "noise": 0})
    assert only.modularity == pytest.approx(nx.community.modularity(sparse_layer, only.communities))
    for shares in ([1], [0, 0], {"noise": 1}, "same", [1, -1]):
        with pytest.raises(ValueError, match="share"):
            mocd.Layers(layers, shares=shares)


def test_an_update_takes_up_other_features_on_the_same_graph():
    """A `Graph` of the searched one has the same edges, which once hid that its features differ."""
    before = found(ROWS)
    others = {"features": np.roll(ROWS, 50, axis=0), "feature_share": 1}
    after = before.update(mocd.Graph(before.graph, **others), seed=1)
    assert after == before.update(mocd.Graph(GRAPH, **others), seed=1) != before
    assert not before.update(mocd.Graph(GRAPH, features=ROWS), seed=1).changes


@pytest.mark.parametrize("name", [int, str])
def test_rows_that_fit_only_by_the_nodes_numbers_are_refused(name):
    edges = np.random.default_rng(2).permutation(GRAPH.edges).tolist()
    graph = nx.Graph((name(one), name(other)) for one, other in edges)
    with pytest.raises(ValueError, match="follow the nodes' numbers"):
        found(ROWS, graph)
    assert "were used" in repr(found(ROWS[[int(node) for node in graph.nodes]], graph))
    assert "not used" in repr(found(np.random.default_rng(2).permutation(ROWS), graph))
