"""What only a new process can show: forks, spawning, the instruction set and the locale."""

import pytest

from mocd_plugin import _core
from support import WITH_SUPPORT, python

pytestmark = pytest.mark.interpreter

PRINT_FRONTS = """
    import hashlib, networkx as nx
    from support import ALGORITHMS, contents
    hubs = nx.relabel_nodes(nx.barabasi_albert_graph(700, 6, seed=1), str)
    for graph in (hubs, nx.les_miserables_graph()):
        for algorithm in ALGORITHMS.values():
            print(hashlib.sha256(repr(contents(algorithm(graph))).encode()).hexdigest())
"""


def test_a_seed_gives_one_front_on_any_instruction_set_and_hash_seed():
    environments = [
        {"MOCD_SIMD": name, "PYTHONHASHSEED": str(index)}
        for index, name in enumerate([*_core.supported_instruction_sets(), "baseline"][:3])
    ]
    assert len({python(PRINT_FRONTS, env=WITH_SUPPORT | env) for env in environments}) == 1


def test_an_unknown_instruction_set_is_named():
    with pytest.raises(AssertionError, match=r"MOCD_SIMD is 'mmx'.*baseline"):
        python("import mocd_plugin", env={"MOCD_SIMD": "mmx"})


def test_forked_children_run_in_parallel_after_their_parent_has():
    code = """
        import multiprocessing, networkx as nx, mocd_plugin as mocd
        def front(_):
            return mocd.hpmocd(nx.karate_club_graph(), seed=1, threads=2)
        before = front(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map_async(front, range(4)).get(60) == [before] * 4, front(0) == before)
    """
    assert python(code) == "True True"


def test_a_child_forked_in_a_callback_finishes_the_search():
    code = """
        import os, signal, networkx as nx, mocd_plugin as mocd
        children, graph = [], nx.grid_2d_graph(20, 20)
        def fork(progress):
            if progress.generation == 1:
                children.append(os.fork())
                signal.alarm(60)
        front = mocd.hpmocd(graph, seed=1, threads=3, generations=4, callback=fork)
        same = front == mocd.hpmocd(graph, seed=1, threads=3, generations=4)
        if children == [0]:
            os._exit(0 if same else 1)
        print(same, os.wait()[1])
    """
    assert python(code) == "True 0"


def test_graphs_and_fronts_travel_to_spawned_processes_and_back():
    """Spawning is the way of Windows and macOS."""
    code = """
        import functools, multiprocessing, networkx as nx, mocd_plugin as mocd
        graph = mocd.from_edges(list(nx.les_miserables_graph().edges))
        search = functools.partial(mocd.hpmocd, seed=1, threads=2, generations=2)
        native = functools.partial(nx.community.hpmocd, seed=1)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(search, [graph]) == search(graph))
            print(len(pool.apply(native, [nx.barbell_graph(5, 0)])))
    """
    assert python(code).split() == ["True", "2"]


def test_no_file_is_read_or_written_in_the_locales_encoding(tmp_path):
    (tmp_path / "zoë.csv").write_text("Zoë,Ωmega\nΩmega,Ann\n", encoding="utf-8")
    code = f"""
        import os, mocd_plugin as mocd
        from mocd_plugin.cli.command import main
        os.chdir({str(tmp_path)!r})
        print(main(["zoë.csv", "-o", "out.csv", "--front", "front.npz"]), mocd.load("front.npz"))
    """
    strict = {"PYTHONWARNDEFAULTENCODING": "1", "PYTHONWARNINGS": "error::EncodingWarning"}
    assert python(code, env=strict | {"PYTHONIOENCODING": "ascii"}).startswith("0 <Front")
