"""The plateau, the scales, and choosing by known nodes."""

import anndata
import igraph
import networkx as nx
import numpy as np
import pandas
import pytest

import mocd_plugin as mocd

#: Three groups of four cliques each.
NESTED = nx.disjoint_union_all([nx.ring_of_cliques(4, 8)] * 3)
NESTED.add_edges_from((u, v) for u in NESTED for v in range(u + 8, u // 32 * 32 + 32, 4))
NESTED.add_edges_from([(0, 32), (33, 64), (65, 1)])
BY_GROUP = {node: node // 32 for node in range(0, 96, 5)}
BY_CLIQUE = {node: node // 8 for node in range(0, 96, 4)}


def test_the_middle_of_a_wide_plateau_varies_less_than_its_top():
    graph = nx.random_geometric_graph(4000, 0.028, seed=1)
    fronts = [mocd.hpmocd(graph, generations=1, seed=seed) for seed in range(6)]
    middles, tops = ([one.select(by).n_communities for one in fronts] for by in (None, "stability"))
    assert max(middles) / min(middles) < min(1.5, max(tops) / min(tops))
    for front in fronts:
        low, high = front.plateau
        assert low <= front.best.resolution_range[0] < front.best.resolution_range[1] <= high
        top = front.select("stability")
        assert front.best.modularity * front.best.stability >= 0.85 * top.modularity * top.stability
    assert "plateau is wide" in repr(fronts[0])
    assert "plateau" not in repr(mocd.hpmocd(nx.ring_of_cliques(8, 6), seed=1))


def test_a_front_with_another_rule_has_the_range_of_its_best():
    front = mocd.hpmocd(nx.les_miserables_graph(), resolution=20, seed=1)
    assert front.plateau == front.best.resolution_range
    assert front.best.resolution == 20


@pytest.mark.parametrize("options", [{}, {"quality": "cpm"}], ids=str)
def test_scales_lie_on_both_sides_and_none_is_a_giant(options):
    graph = nx.les_miserables_graph()
    graph.add_edges_from((f"a{pair}", f"b{pair}") for pair in range(20))
    front = mocd.hpmocd(graph, seed=1, **options)
    assert front.scales()[-1] is not front.best
    assert options or front.scales()[0] is not front.best
    for scale in front.scales(10):
        volume = max(nx.volume(graph, nodes, "weight") for nodes in scale.communities)
        assert scale is front.best or volume <= 0.8 * 2 * graph.size("weight")


def test_known_nodes_choose_the_scale_in_every_form():
    front = mocd.hpmocd(NESTED, seed=1)
    for known, count in ((BY_GROUP, 3), (BY_CLIQUE, 12)):
        for form in (known, pandas.Series(known), [known.get(node) for node in NESTED]):
            assert front.select(known=form).n_communities == count
        assert len(nx.community.hpmocd(NESTED, select={"known": known}, seed=1)) == count
        assert (
            len(igraph.Graph(list(NESTED.edges)).community_hpmocd(select={"known": known}, seed=1))
            == count
        )


def test_one_node_of_each_group_is_enough_to_keep_them_apart():
    chosen = mocd.hpmocd(NESTED, seed=1).select(known={0: "a", 8: "b", 16: "c"})
    assert len(set(chosen.labels[[0, 8, 16]])) == 3
    assert chosen.n_communities == 12


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"known": {0: "a", 50: "a"}}, "one label, so it cannot tell partitions apart"),
        ({"known": {}}, "labels no node"),
        ({"known": [None] * 96}, "labels no node"),
        ({"known": {0: "a", "0": "b"}}, "names '0', which is no node"),
        ({"known": BY_GROUP, "resolution": 2}, "cannot go with"),
    ],
)
def test_known_nodes_that_say_nothing_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        mocd.hpmocd(NESTED, generations=1, seed=1).select(**keywords)


def test_known_nodes_that_all_partitions_treat_alike_give_best():
    front = mocd.hpmocd(nx.disjoint_union(nx.path_graph(6), nx.path_graph(6)), seed=1)
    assert front.select(known={0: "a", 7: "b"}) is front.best


def test_random_labels_give_best():
    front = mocd.hpmocd(NESTED, seed=1)
    draws = (np.random.default_rng(seed).integers(4, size=len(NESTED)) for seed in range(10))
    assert sum(front.select(known=dict(enumerate(one))) is front.best for one in draws) >= 9


def cells():
    adata = anndata.AnnData(obs=pandas.DataFrame(index=[f"cell{node}" for node in NESTED]))
    adata.obsp["rna"] = nx.to_scipy_sparse_array(NESTED, format="csr").astype(float)
    return adata


def test_cells_are_clustered_by_known_labels_with_their_robustness():
    adata = cells()
    adata.obs["type"] = pandas.Categorical([BY_CLIQUE.get(node) for node in NESTED])
    mocd.tl.hpmocd(adata, obsp="rna", known="type", robustness=True)
    assert len(adata.obs["hpmocd"].cat.categories) == len(adata.uns["hpmocd"]["robustness"]) == 12
    known = {f"cell{node}": label for node, label in BY_GROUP.items()}
    mocd.tl.hpmocd(adata, obsp="rna", known=known)
    assert adata.obs["hpmocd"].nunique() == 3
    assert "robustness" not in adata.uns["hpmocd"]
    mocd.tl.hpmocd(adata, obsp="rna", restrict_to=("hpmocd", ["1"]), robustness=True)
    is_new = adata.obs["hpmocd_R"].cat.categories.str.startswith("1,")
    assert np.array_equal(np.isfinite(adata.uns["hpmocd_R"]["robustness"]), is_new)


def test_several_graphs_of_the_cells_are_layers():
    adata = cells()
    adata.obsp["protein"] = nx.to_scipy_sparse_array(nx.ring_of_cliques(6, 16), format="csr")
    graphs = [adata.obsp["rna"], adata.obsp["protein"]]
    adata.uns.update({key: {"connectivities_key": key} for key in ("rna", "protein")})
    expected = mocd.hpmocd(mocd.Layers(graphs), seed=0).best
    keys = ["rna", "protein"]
    for keywords in ({"obsp": keys}, {"neighbors_key": keys}, {"adjacency": graphs}):
        mocd.tl.hpmocd(adata, **keywords)
        assert adata.obs["hpmocd"].astype(int).tolist() == expected.labels.tolist()
        assert adata.uns["hpmocd"]["modularity"] == expected.modularity
