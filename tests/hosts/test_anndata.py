"""`mocd.tl.hpmocd`, on the real anndata and in scanpy."""

import importlib.util

import anndata
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse

import mocd_plugin as mocd
from mocd_plugin.hosts.anndata import points_behind
from support import nested_groups, python
from support.shapes import BY_CLIQUE, BY_GROUP, NESTED

GRAPH = scipy.sparse.csr_matrix(nx.to_scipy_sparse_array(nested_groups(2)), dtype=np.float32)
FRONT = mocd.hpmocd(GRAPH, seed=0)


def cells_on(graph):
    names = pandas.Index([f"cell{index}" for index in range(graph.shape[0])], dtype=object)
    adata = anndata.AnnData(obs=pandas.DataFrame(index=names))
    adata.obsp["connectivities"] = graph.copy()
    adata.uns["neighbors"] = {"connectivities_key": "connectivities"}
    return adata


@pytest.fixture
def adata():
    return cells_on(GRAPH)


def labels(column):
    return column.astype(int).tolist()


def test_it_writes_in_place_what_scanpy_would(adata):
    assert mocd.tl.hpmocd(adata, flavor="igraph", n_iterations=2, directed=False) is None
    assert labels(adata.obs.hpmocd) == FRONT.best.labels.tolist()
    assert adata.obs.hpmocd.cat.categories.tolist() == list(map(str, range(16)))
    summary = adata.uns["hpmocd"]
    assert summary["modularity"] == FRONT.best.modularity
    assert FRONT.select(resolution=summary["params"]["resolution"]) == FRONT.best


def test_a_copy_leaves_the_original(adata):
    copy = mocd.tl.hpmocd(adata, 0.01, key_added="coarse", copy=True, random_state=3)
    assert (list(adata.obs), list(adata.uns)) == ([], ["neighbors"])
    assert (
        labels(copy.obs.coarse) == mocd.hpmocd(GRAPH, resolution=0.01, seed=3).best.labels.tolist()
    )
    assert copy.uns["coarse"]["params"] == {
        "resolution": 0.01,
        "random_state": 3,
        "use_weights": True,
    }


def test_each_way_to_name_the_graph(adata):
    other = scipy.sparse.csr_matrix(nx.to_scipy_sparse_array(nx.ring_of_cliques(8, 16)))
    adata.obsp["other"] = other
    adata.uns["mine"] = {"connectivities_key": "other"}
    ways = [{"obsp": "other"}, {"neighbors_key": "mine"}, {"adjacency": other}]
    for way in [*ways, {"adjacency": other.toarray()}]:
        assert labels(mocd.tl.hpmocd(adata, copy=True, **way).obs.hpmocd) == sorted(
            list(range(8)) * 16
        )


def test_weights_and_direction_are_heeded():
    arcs = scipy.sparse.random(60, 60, 0.03, "csr", random_state=1)
    arcs += scipy.sparse.block_diag([scipy.sparse.coo_matrix(np.ones((10, 10)))] * 6)
    for options, graph in [
        ({}, arcs),
        ({"directed": False}, arcs + arcs.T),
        ({"use_weights": False}, (arcs != 0) * 1),
    ]:
        found = mocd.tl.hpmocd(cells_on(arcs), copy=True, **options).uns["hpmocd"]["modularity"]
        assert found == mocd.hpmocd(graph, seed=0).best.modularity


def test_a_list_of_resolutions_gives_a_column_each(adata):
    mocd.tl.hpmocd(adata, [0.1 + 0.2, 1, np.float32(0.1), 40.0])
    assert list(adata.obs) == ["hpmocd_0.3", "hpmocd_1", "hpmocd_0.1", "hpmocd_40.0"]
    assert labels(adata.obs["hpmocd_40.0"]) == FRONT.select(resolution=40).labels.tolist()
    assert adata.uns["hpmocd_1"]["params"]["resolution"] == 1


def test_restrict_to_divides_some_clusters_and_keeps_the_rest(adata):
    adata.obs["kind"] = pandas.Categorical(np.repeat(["a", "b", "c", None], 32))
    mocd.tl.hpmocd(adata, restrict_to=("kind", ["c", "a"]), confidence=True)
    found = adata.obs.hpmocd_R
    assert found.cat.categories.tolist() == ["b", *(f"c-a,{label}" for label in range(8))]
    assert found[32:64].eq("b").all()
    assert found[96:].isna().all()
    assert found[:8].eq("c-a,0").all()
    assert (
        adata.obs.hpmocd_R_confidence.notna().tolist() == adata.obs.kind.isin(["a", "c"]).tolist()
    )


def test_all_that_it_writes_survives_h5ad(adata, tmp_path):
    mocd.tl.hpmocd(adata, scales=True, confidence=True, rng=np.random.default_rng(1), min_size=2)
    mocd.tl.hpmocd(adata, [0.5, 2], key_added="many", scales=True, random_state=2**64 - 1)
    mocd.tl.hpmocd(adata, restrict_to=("hpmocd", ["0", "1", "2"]), n_communities=(2, 4))
    adata.write_h5ad(tmp_path / "cells.h5ad")
    back = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert back.obs.to_dict("list").keys() == adata.obs.to_dict("list").keys()
    for name in adata.obs:
        assert back.obs[name].tolist() == adata.obs[name].tolist()
    np.testing.assert_equal(dict(back.uns), dict(adata.uns))

    mocd.tl.hpmocd(back)
    assert not [
        name for name in [*back.obs, *back.uns] if name.startswith(("hpmocd_s", "hpmocd_c"))
    ]
    assert "many_scale_0" in back.obs


def test_the_scales_and_the_confidence_are_the_fronts(adata):
    mocd.tl.hpmocd(adata, scales=True, confidence=True)
    found = [labels(adata.obs[name]) for name in adata.uns["hpmocd"]["scale_keys"]]
    assert found == [scale.labels.tolist() for scale in FRONT.scales()]
    assert adata.obs.hpmocd_confidence.tolist() == FRONT.best.confidence(GRAPH).tolist()


def test_a_call_drops_only_what_described_the_column_that_it_rewrites(adata):
    mocd.tl.hpmocd(adata, scales=True, confidence=True)
    columns, summary = list(adata.obs), dict(adata.uns["hpmocd"])
    mocd.tl.hpmocd(adata, [2])
    subset = adata[:64]
    mocd.tl.hpmocd(subset)
    assert list(adata.obs) == [*columns, "hpmocd_2"]
    np.testing.assert_equal(adata.uns["hpmocd"], summary)
    assert list(subset.obs) == [name for name in subset.uns if name != "neighbors"]
    assert list(subset.obs) == ["hpmocd", "hpmocd_2"]


def test_a_graph_like_chance_gets_a_warning():
    adata = cells_on(
        scipy.sparse.csr_matrix(nx.to_scipy_sparse_array(nx.gnm_random_graph(99, 400, 1)))
    )
    with pytest.warns(UserWarning, match="No community structure"):
        mocd.tl.hpmocd(adata)
    assert adata.uns["hpmocd"]["has_structure"] is False


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"obsp": "a", "neighbors_key": "b"}, "not both"),
        ({"neighbors_key": "b"}, "run scanpy.pp.neighbors"),
        ({"obsp": "a"}, "only .'connectivities'."),
        ({"adjacency": np.ones((3, 3))}, "128 cells"),
        ({"resolution": []}, "empty list"),
        ({"resolution": [1, -1]}, "resolution must be"),
        ({"resolution": "1"}, "resolution must be"),
        ({"restrict_to": ("kind", "a")}, "a list of its categories"),
        ({"restrict_to": ("sort", ["a"])}, "no column 'sort'"),
        ({"restrict_to": ("kind", ["z"])}, "has no 'z'"),
        ({"key_added": "a/b"}, "key_added must be"),
        ({"copy": "no"}, "copy must be"),
        ({"threads": 0}, "threads must be"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(adata, options, message):
    adata.obs["kind"] = "a"
    with pytest.raises(ValueError, match=message):
        mocd.tl.hpmocd(adata, **options)
    assert (list(adata.obs), list(adata.uns)) == (["kind"], ["neighbors"])


@pytest.mark.skipif(not importlib.util.find_spec("scanpy"), reason="`make test-oldest` has scanpy")
def test_it_stands_in_a_scanpy_pipeline(tmp_path):
    code = f"""
        import os, scanpy as sc, mocd_plugin as mocd
        from sklearn.metrics import adjusted_rand_score
        os.chdir({str(tmp_path)!r})
        adata = sc.datasets.pbmc68k_reduced()
        sc.pp.neighbors(adata)
        mocd.tl.hpmocd(adata, scales=True, confidence=True)
        mocd.tl.hpmocd(adata, restrict_to=("hpmocd", ["0"]))
        shown = ["bulk_labels", "hpmocd", "hpmocd_confidence", "hpmocd_R"]
        sc.pl.umap(adata, color=shown, show=False, return_fig=True).savefig("umap.png")
        sc.tl.rank_genes_groups(adata, "hpmocd")
        adata.write_h5ad("cells.h5ad")
        groups = adata.uns["rank_genes_groups"]["names"].dtype.names
        print(groups == tuple(adata.obs.hpmocd.cat.categories))
        print(adjusted_rand_score(adata.obs.hpmocd, adata.obs.bulk_labels) > 0.35)
    """
    assert python(code, env={"MPLBACKEND": "agg"}, timeout=600).split() == ["True", "True"]
    assert (tmp_path / "umap.png").stat().st_size > 10_000


def test_a_built_graph_and_a_labelled_frame_are_matched_to_the_cells(adata):
    frame = pandas.DataFrame(GRAPH.toarray(), adata.obs_names, adata.obs_names)
    mixed = frame.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)
    for adjacency in (mocd.Graph(GRAPH), mixed, mocd.Graph(mixed)):
        mocd.tl.hpmocd(adata, adjacency=adjacency, confidence=True)
        assert labels(adata.obs.hpmocd) == FRONT.best.labels.tolist()
        assert adata.obs.hpmocd_confidence.tolist() == FRONT.best.confidence().tolist()
    with pytest.raises(ValueError, match=r"not adata\.obs_names"):
        mocd.tl.hpmocd(adata, adjacency=frame.rename(index={"cell3": "stranger"}))
    with pytest.raises(ValueError, match="pass a matrix"):
        mocd.tl.hpmocd(adata, adjacency=mocd.Graph(GRAPH), use_weights=False)


@pytest.mark.parametrize("form", ["positions", "names", "column", "its name", "reversed Series"])
def test_fixed_means_the_same_cells_under_restrict_to(adata, form):
    adata.obs["half"] = ["first"] * 64 + ["second"] * 64
    adata.obs["known"] = pandas.Categorical(["T" if at in (70, 120) else None for at in range(128)])
    fixed = {
        "positions": {70: "T", 120: "T"},
        "names": {"cell70": "T", "cell120": "T"},
        "column": adata.obs["known"],
        "its name": "known",
        "reversed Series": adata.obs["known"][::-1],
    }[form]
    mocd.tl.hpmocd(adata, 1, restrict_to=("half", ["second"]), fixed=fixed)
    assert (
        adata.obs.hpmocd_R.iloc[70] == adata.obs.hpmocd_R.iloc[120] != adata.obs.hpmocd_R.iloc[90]
    )


def test_other_values_for_cells_are_restricted_too(adata):
    adata.obs["half"] = ["first"] * 64 + ["second"] * 64
    sizes, options = np.arange(128) % 3 + 1, {"restrict_to": ("half", ["second"]), "quality": "cpm"}
    expected = mocd.hpmocd(GRAPH[64:, 64:], quality="cpm", node_sizes=sizes[64:], seed=0)
    for given in (sizes, sizes[64:], pandas.Series(sizes, adata.obs_names)):
        mocd.tl.hpmocd(adata, node_sizes=given, **options)
        assert adata.uns["hpmocd_R"]["stability"] == expected.best.stability
    for initial in (FRONT.best, FRONT, "half", [sizes, sizes], [sizes[64:]] * 2, expected.best):
        mocd.tl.hpmocd(adata, initial=initial, generations=1, **options)
    with pytest.raises(ValueError, match="cell 3, which restrict_to leaves out"):
        mocd.tl.hpmocd(adata, fixed={3: "T", 100: "T"}, **options)
    with pytest.raises(ValueError, match="positions among the clustered cells"):
        mocd.tl.hpmocd(adata, fixed={3: "T", 40: "T"}, initial=[set(range(64))], **options)


def test_labels_that_only_count_leave_the_order_and_foreign_barcodes_are_refused(adata):
    counted = pandas.DataFrame(GRAPH.toarray(), range(1, 129), range(1, 129))
    mocd.tl.hpmocd(adata, adjacency=counted)
    with pytest.raises(ValueError, match=r"not adata.obs_names"):
        mocd.tl.hpmocd(adata, adjacency=counted.add_prefix("V"), key_added="other")
    assert labels(adata.obs.hpmocd) == FRONT.best.labels.tolist()


def test_restrict_to_never_overwrites_the_column_that_it_reads(adata):
    mocd.tl.hpmocd(adata, key_added="mine")
    before = adata.obs.mine.tolist()
    mocd.tl.hpmocd(adata, key_added="mine", restrict_to=("mine", ["0", "1"]))
    assert adata.obs.mine.tolist() == before != adata.obs.mine_R.tolist()


@pytest.mark.parametrize("kind", [np.uint8, np.int8, np.int16])
def test_adding_the_two_directions_does_not_overflow(adata, kind):
    heavy = (GRAPH == 1).astype(kind) * kind(np.iinfo(kind).max // 2 + 1)
    mocd.tl.hpmocd(adata, adjacency=heavy, directed=False)
    assert adata.obs.hpmocd.nunique() == 16


def test_distances_are_no_weights(adata):
    adata.obsp["far"] = GRAPH * 2
    adata.uns["mine"] = {"distances_key": "far"}
    for options in ({"obsp": "far"}, {"use": "obsp.far"}, {"adjacency": adata.obsp["far"].copy()}):
        with pytest.raises(ValueError, match=r"holds distances.*use_weights=False"):
            mocd.tl.hpmocd(adata, **options)
    mocd.tl.hpmocd(adata, obsp="far", use_weights=False)


def test_dense_distances_are_no_weights_either(adata):
    adata.obsp["far_distances"] = (GRAPH * 2).toarray()
    with pytest.raises(ValueError, match="holds distances"):
        mocd.tl.hpmocd(adata, obsp="far_distances")


def test_a_dense_graph_is_traced_to_its_points_as_a_sparse_one_is(adata):
    adata.obsm["X_pca"] = np.eye(16)[FRONT.best.labels]
    for graph in (GRAPH, GRAPH.toarray()):
        adata.obsp["connectivities"] = graph
        assert points_behind(adata, adata.obsp["connectivities"]) is not None


def test_the_keywords_of_scanpy_1_13(adata):
    adata.obsp["other"] = GRAPH
    returned = mocd.tl.hpmocd(adata, use="obsp.other", out=True, n_jobs=-1)
    assert (returned.codes.tolist(), "hpmocd" in adata.obs) == (FRONT.best.labels.tolist(), False)
    assert list(mocd.tl.hpmocd(adata, [1, 2], out=True, n_jobs=1)) == ["hpmocd_1", "hpmocd_2"]
    assert mocd.tl.hpmocd(adata, out="obs.mine") is None
    assert labels(adata.obs.mine) == FRONT.best.labels.tolist()
    for options in ({"use": "other", "obsp": "other"}, {"out": True, "copy": True}, {"out": 3}):
        with pytest.raises(TypeError, match=r"use|out"):
            mocd.tl.hpmocd(adata, **options)


def test_the_accessors_of_anndata_name_the_graph_and_the_column(adata):
    A = pytest.importorskip("anndata.acc", reason="`make test-newest` has this anndata").A
    adata.obsp["other"] = GRAPH
    mocd.tl.hpmocd(adata, use=A.obsp["other"], out=A.obs["mine"])
    assert labels(adata.obs.mine) == FRONT.best.labels.tolist()
    with pytest.raises(TypeError, match="out must be"):
        mocd.tl.hpmocd(adata, out=A.var["mine"])


def nested_cells():
    adata = anndata.AnnData(obs=pandas.DataFrame(index=[f"cell{node}" for node in NESTED]))
    adata.obsp["rna"] = nx.to_scipy_sparse_array(NESTED, format="csr").astype(float)
    return adata


def test_cells_are_clustered_by_known_labels_with_their_robustness():
    adata = nested_cells()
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
    adata = nested_cells()
    adata.obsp["protein"] = nx.to_scipy_sparse_array(nx.ring_of_cliques(6, 16), format="csr")
    graphs = [adata.obsp["rna"], adata.obsp["protein"]]
    adata.uns.update({key: {"connectivities_key": key} for key in ("rna", "protein")})
    expected = mocd.hpmocd(mocd.Layers(graphs), seed=0).best
    keys = ["rna", "protein"]
    for keywords in ({"obsp": keys}, {"neighbors_key": keys}, {"adjacency": graphs}):
        mocd.tl.hpmocd(adata, **keywords)
        assert adata.obs["hpmocd"].astype(int).tolist() == expected.labels.tolist()
        assert adata.uns["hpmocd"]["modularity"] == expected.modularity
