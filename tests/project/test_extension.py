"""The extension's own guards, which stand behind the package's."""

import math

import networkx as nx
import numpy as np
import pytest

import mocd_plugin as mocd
from mocd_plugin import _core
from support import python

ENDS = np.array([[0, 1], [1, 2]])
GRAPH = _core.Problem(3, ENDS, None, False)
RUN = _core.RunOptions(1, 2, 2, math.inf, None, False)
BREEDING = _core.Breeding(4, 2, 0.5, 0.5)
OBJECTIVES = _core.Objectives(["intra", "inter"])
NO_LIMITS = _core.Limits(0, _core.MAX_NODES, 1, _core.MAX_NODES)
SHORT = _core.PackedLabels(np.zeros(2, np.int64))


def memetic(resolution=None, limits=(0, 9, 1, 9), initial=()):
    request = _core.SearchRequest(resolution, _core.Limits(*limits), initial)
    return _core.hpmocd_memetic(GRAPH, BREEDING, request, RUN)


@pytest.mark.parametrize(
    "call",
    [
        lambda: _core.Problem(2, ENDS, None, False),
        lambda: _core.Problem(3, -ENDS, None, False),
        lambda: _core.Problem(2**40, ENDS, None, False),
        lambda: _core.Problem(3, ENDS.ravel(), None, False),
        lambda: _core.Problem(3, ENDS, np.ones(1), False),
        lambda: _core.Problem(3, ENDS, np.array([1, np.nan]), True),
        lambda: GRAPH.with_options(np.array([0, 3, -1]), None),
        lambda: GRAPH.with_options(None, np.ones((1, 3))),
        lambda: _core.inter(GRAPH, SHORT),
        lambda: _core.PackedLabels(np.array([0, 2])),
        lambda: _core.PackedLabels(np.array([-1])),
        lambda: _core.Objectives([]),
        lambda: _core.Objectives(["intra", ""]),
        lambda: _core.further_memberships(GRAPH, SHORT, RUN),
        lambda: _core.evolve_by_rules(
            GRAPH, OBJECTIVES, BREEDING, _core.EvolutionRules("", 0, 0, 0), RUN
        ),
        lambda: _core.score(GRAPH, SHORT),
        lambda: _core.lower_envelope([(math.nan, 0)]),
        lambda: _core.hpmocd_paper(GRAPH, _core.Breeding(0, 2, 0.5, 0.5), RUN),
        lambda: _core.hpmocd_paper(GRAPH, _core.Breeding(4, 65, 0.5, 0.5), RUN),
        lambda: _core.insga2(GRAPH, OBJECTIVES, _core.Breeding(4, 2, 0.5, math.nan), 1, RUN),
        lambda: _core.pcacd(GRAPH, BREEDING, 0, True, RUN),
        lambda: _core.mogga(GRAPH, OBJECTIVES, BREEDING, _core.Limits(5, 2, 1, 9), RUN),
        lambda: _core.leiden_levels(GRAPH, _core.SearchRequest(math.nan, NO_LIMITS, []), 1, RUN),
        lambda: _core.single_leiden(GRAPH, _core.SearchRequest(1, NO_LIMITS, [SHORT]), RUN),
        lambda: _core.confidence(GRAPH, SHORT, 1, RUN),
        lambda: _core.Solution(SHORT, (math.nan, 0), 1),
        lambda: _core.stabilities([_core.Solution(SHORT, (0, 1), 1)], GRAPH, RUN),
        lambda: _core.nest_scales(GRAPH, [_core.Solution(SHORT, (0, 1), 1)], 0, 5, RUN),
        lambda: _core.nest_scales(GRAPH, [], 0, 5, RUN),
        lambda: memetic(resolution=math.nan),
        lambda: memetic(limits=(0, 9, 0, 0)),
        lambda: memetic(initial=[SHORT]),
        lambda: _core.read_edge_table(b"a,b", _core.TableLayout(",", "", target=99), 1),
        lambda: _core.is_symmetric(2, ENDS, None, 0),
    ],
)
def test_the_extension_checks_its_own_arguments(call):
    with pytest.raises(ValueError, match=r"\w+"):
        call()


def test_a_graph_that_changes_while_it_is_read_does_not_crash():
    class Meddling(float):
        def __float__(self):
            graph.clear()
            return 1.0

    graph = nx.complete_graph(50)
    nx.set_edge_attributes(graph, Meddling(-1), "weight")
    assert len(mocd.hpmocd(graph, generations=1).nodes) == 50


def test_misused_classes_raise_and_do_not_crash():
    code = """
        import pickle, numpy as np, pytest
        from mocd_plugin import _core

        graph = _core.Problem(2, np.array([[0, 1]]), None, False)
        breeding, run = _core.Breeding(4, 2, 1, 1), _core.RunOptions(1, 1, 1, 9, None, False)

        limits = _core.Limits(0, 9, 1, 9)

        def blank(kind):
            return kind.__new__(kind)

        class Early(_core.Problem):
            def __init__(self):
                self.fingerprint()

        for misuse in (
            Early,
            lambda: blank(_core.Problem).fingerprint(),
            lambda: blank(_core.PackedLabels).unpack(),
            lambda: blank(_core.Result).front,
            lambda: blank(_core.Solution).labels,
            lambda: blank(_core.Progress).elapsed,
            lambda: blank(_core.PhaseLog).entries(),
            lambda: _core.RunOptions(
                0, 1, 1, 1.0, None, False, None, blank(_core.Tuning), None, None
            ),
            lambda: _core.hpmocd_paper(graph, breeding, blank(_core.RunOptions)),
            lambda: _core.hpmocd_paper(graph, blank(_core.Breeding), run),
            lambda: _core.hpmocd_memetic(graph, breeding, blank(_core.SearchRequest), run),
            lambda: _core.insga2(graph, blank(_core.Objectives), breeding, 1, run),
            lambda: _core.SearchRequest(None, blank(_core.Limits), []),
            lambda: _core.SearchRequest(None, limits, [blank(_core.PackedLabels)]),
            lambda: _core.Problem.fingerprint(None),
            lambda: pickle.dumps(graph, 0),
            lambda: setattr(breeding, "__class__", _core.Problem),
        ):
            pytest.raises(TypeError, misuse)
        print("alive")
    """
    assert python(code) == "alive"
