"""Graphs whose edges are split over real MPI ranks."""

import textwrap

from mocd_plugin._util.mpi import Ranks
from mocd_plugin.cli.parts import read_share
from mocd_plugin.io.reading import Reading
from support.mpi import on_ranks

#: A small graph is gathered on all ranks unless `max_whole_arcs` forbids it.
SPLITTING = """
import contextlib, hashlib, io, numpy as np, pandas
from mocd_plugin._util.run_options import experiment

def dealt(rows, how="at random"):
    owners = {
        "at random": np.random.default_rng(comm.size).integers(comm.size, size=len(rows)),
        "to the last": np.full(len(rows), comm.size - 1),
    }[how]
    return [row for row, owner in zip(rows, owners) if owner == comm.rank]

def split(share, whole_arcs=0, **options):
    with experiment(max_whole_arcs=whole_arcs):
        return mocd.Graph(share, comm=comm, threads=1, **options)

def attempt(call):
    try:
        call()
        return "no error"
    except BaseException as error:
        return f"{type(error).__name__}: {error}"
"""


def on_split(count, code, tmp_path):
    return on_ranks(count, SPLITTING + textwrap.dedent(code), tmp_path)


def test_the_labels_are_the_same_on_any_number_of_ranks(tmp_path):
    code = """
        hubs = list(nx.powerlaw_cluster_graph(400, 3, 0.6, seed=1).edges)
        cases = {
            "hubs": (hubs, 300),
            "weights and repeats": ([(u, v, 1 + u * v % 4) for u, v in hubs + hubs[:50]], 300),
            "names": ([(f"n{u}", f"n{v}") for u, v in nx.karate_club_graph().edges], 0),
            "star": ([(0, leaf) for leaf in range(1, 30)], 0),
            "loops and pieces": ([(0, 0), (1, 2), (2, 3), (5, 6), (6, 6), (6, 5)], 0),
            "one edge": ([(0, 1)], 0),
            "none": ([], 0),
            "directed": (hubs[:300] + [(v, u) for u, v in hubs[100:200]], 100),
        }
        for place, (name, (rows, whole_arcs)) in enumerate(cases.items()):
            share = dealt(rows, "to the last" if (place + comm.size) % 3 == 0 else "at random")
            if name == "directed" and share:
                share = mocd.from_edges(share, source=1, target=2, directed=True)
            graph, threads = split(share, whole_arcs), 1 + (comm.rank == 1)
            found = [mocd.leiden(graph, iterations=2, seed=1, threads=threads)]
            if name != "names":
                found += [mocd.leiden(graph, quality="cpm", resolution=0.1, iterations=1, seed=1)]
            if name == "names" or len(rows) < 10:
                found += [mocd.leiden(graph, seed=1, threads=1)]
            if place not in (1, 7):
                with experiment(max_gap=0.02, min_budget=0, budget_factor=0.3, sub_rounds=4):
                    front = mocd.hpmocd(graph, generations=1, seed=1, threads=1)
                found += front
                name += f" {front.has_structure} {front.best.n_communities}"
            text = repr([(one.to_dict(), one.objectives) for one in found])
            assert len(set(comm.allgather(text))) == 1
            if comm.rank == 0:
                print(name, graph.n_edges, hashlib.sha256(text.encode()).hexdigest())
    """
    alone = on_split(1, code, tmp_path)
    assert len(alone) == 8
    for count in (2, 3, 4):
        assert on_split(count, code, tmp_path) == alone


def test_results_agree_with_those_of_the_whole_graph(tmp_path):
    code = """
        host = nx.DiGraph(nx.powerlaw_cluster_graph(1500, 3, 0.6, seed=2).edges)
        host.add_edges_from([(5, 5), (7, 1)])
        for directed, weighted in ((False, False), (True, False), (False, True)):
            rows = [(u, v, 0.5 + (u + v) % 3 / 7)[: 2 + weighted] for u, v in host.edges]
            def table(rows):
                columns = ["source", "target", "weight"][: 2 + weighted]
                return mocd.from_edges(pandas.DataFrame(rows, columns=columns), directed=directed)
            graph, whole = split(table(dealt(rows)), 2000), mocd.Graph(table(rows))
            assert (graph.directed, graph.weighted) == (directed, weighted)
            assert graph.n_edges == len(rows)
            assert graph.nbytes < 0.8 * whole.nbytes or not weighted
            found = mocd.leiden(graph, iterations=2, seed=1, threads=1)
            assert found.modularity > mocd.leiden(whole, iterations=2, seed=1).modularity - 0.01
            assert all(nx.is_weakly_connected(host.subgraph(one)) for one in found.communities)
            for options in ({}, {"quality": "cpm", "resolution": 0.01}):
                ours, expected = (mocd.score(one, found, **options) for one in (graph, whole))
                assert all(np.isclose(ours[name], expected[name]) for name in ours)
            if last:  # it needs no other rank
                columns = ["size", "internal_weight", "cut_weight", "conductance"]
                columns += ["density"] * (not weighted)
                ours, expected = found.summary()[columns], found.summary(graph=whole)[columns]
                pandas.testing.assert_frame_equal(ours, expected)
                found.save(__file__ + ".npz")

        graph = split(dealt(list(host.edges)), 2000)
        with contextlib.redirect_stderr(io.StringIO()) as bar:
            front = mocd.hpmocd(graph, resolution=3, time_limit=1, progress=last, threads=1)
        assert ("hpmocd" in bar.getvalue()) == last
        whole = mocd.Graph(list(host.edges))
        assert front.stopped_by == "time_limit" and front.has_structure
        cut = front[3].summary()["cut_weight"].sum() / 2
        assert np.isclose(cut, front[3].objectives[0] * whole.n_edges)
        expected = mocd.leiden(whole, resolution=3, seed=1).modularity_at(3)
        report(front.best.modularity_at(3) > expected - 0.02)
    """
    assert on_split(2, code, tmp_path) == ["True"] * 2


def test_ranks_get_about_equal_numbers_of_edges(tmp_path):
    code = """
        edges = np.array(nx.barabasi_albert_graph(20_000, 5, seed=1).edges)  # the hubs come first
        graph = split(edges if last else None)
        report(round(3 * graph.core.pair_count / len(edges), 1))
    """
    assert on_split(3, code, tmp_path) == ["1.0"] * 3


def test_what_is_not_supported_is_refused_by_name(tmp_path):
    code = """
        import pickle
        graph = split(dealt(list(graph.edges)))
        found = mocd.leiden(graph, iterations=1, seed=1)
        calls = {
            "signed": lambda: split([(0, 1)], signed=True),
            "bipartite": lambda: split([(0, 1)], bipartite=True),
            "max_size": lambda: mocd.leiden(graph, max_size=5),
            "n_communities": lambda: mocd.hpmocd(graph, n_communities=3),
            "fixed": lambda: mocd.hpmocd(graph, fixed={"Javert": 1}),
            "hpmocd as published": lambda: mocd.hpmocd(graph, variant="paper"),
            "mogga as published": lambda: mocd.mogga(graph),
            "hierarchy": lambda: mocd.hierarchy(graph),
            "Layers": lambda: mocd.leiden(mocd.Layers([graph])),
            "with_changes": lambda: graph.with_changes(),
            "pickling": lambda: pickle.dumps(graph),
            "update": lambda: found.update(graph),
            "writing the edges": lambda: found.write("out.gexf"),
        }
        for name in ("confidence", "cover", "robustness", "plot", "community_graph"):
            calls[name] = getattr(found, name)
        for name, call in calls.items():
            assert attempt(call).startswith(f"ValueError: {name} is not supported on a graph"), name
        report(mocd.leiden(graph, iterations=1, seed=1) == pickle.loads(pickle.dumps(found)))
    """
    assert on_split(2, code, tmp_path) == ["True"] * 2


def test_a_fault_on_one_rank_raises_on_all(tmp_path):
    code = """
        good = [(0, 1, 1.0), (1, 2, 2.0)]
        report(attempt(lambda: split([(0, 1, np.nan)] if last else good)))
        report(attempt(lambda: split([(0, 1)] if last else good)))
        graph = split(dealt(list(graph.edges)))
        report(attempt(lambda: mocd.leiden(graph, resolution=1 + comm.rank)))
        failing = lambda _: last and 1 / 0
        report(attempt(lambda: mocd.hpmocd(graph, generations=2, callback=failing)))
        mocd._util.memory.usable_memory = lambda: 10 if last else 2**40
        report(attempt(lambda: mocd.leiden(graph)))
        report(attempt(lambda: split(nx.path_graph(3))))
    """
    lines = on_split(2, code, tmp_path)
    assert lines[0].startswith(
        "RuntimeError: rank 1 failed: GraphFileError: edge (0, 1) has weight nan"
    )
    assert lines[1].startswith("GraphFileError: edge (0, 1) has weight nan")
    assert (
        lines[2]
        == lines[3]
        == "ValueError: the edges of rank 0 have weights, but those of rank 1 do not"
    )
    assert all("disagree on resolution" in line for line in lines[4:6])
    assert lines[6].startswith("RuntimeError: rank 1 failed: ZeroDivisionError")
    assert lines[8].startswith("RuntimeError: rank 1 failed: MemoryError: this needs about")
    assert "an array, a list or a table, not as a Graph" in lines[10]


def test_a_share_is_read_by_the_rules_of_any_table(tmp_path):
    (tmp_path / "proteins.csv").write_text("PAR1,F2\nF2,F5\nF5,PAR1\n")
    assert read_share(str(tmp_path / "proteins.csv"), Ranks(), Reading()).nodes == (
        "PAR1",
        "F2",
        "F5",
    )
    code = """
        table = pandas.DataFrame({"source": [*"abc"], "target": [*"bca"], "weight": [5, 6, 7]})
        graph = split(table.set_index("source") if last else None)
        report(f"{graph.nodes} {graph.weighted}")
    """
    assert on_split(2, code, tmp_path) == ["('a', 'b', 'c') True"] * 2


def test_the_rules_for_a_whole_table_do_not_depend_on_how_it_is_dealt(tmp_path):
    """Mirror images, spellings and the loops of a melted matrix lie on different ranks."""
    code = """
        names = ["Ann Lee", "Bo", "Cy", "Di"]
        rows = [(u, v, 1 if u == v else 0.5) for u in names for v in names]
        rows[4] = ("Bo", "Ann  Lee", 0.5)
        whole = mocd.Graph(rows)
        for share in (rows[:6] if last else rows[6:], mocd.from_edges(rows) if last else None):
            graph = split(share)
            assert (graph.n_edges, whole.n_edges, set(graph.nodes)) == (6, 6, set(names))
        assert "bipartite=True" in attempt(lambda: split({"user": [1 + last], "film": [2 + last]}))
        report(repr(split(pandas.DataFrame({"source": [7], "target": [90 + last]})).nodes))
    """
    assert on_split(2, code, tmp_path) == ["(7, 90, 91)"] * 2
