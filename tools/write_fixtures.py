"""Write one of each kind of file and pickle that users can store, for the tests of later releases.

Usage: python write_fixtures.py FOLDER
"""

import datetime
import io
import pickle
import sys
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import mocd_plugin as mocd
from mocd_plugin.sklearn import HPMOCD
from mocd_plugin.storage.save import FORMAT_VERSION


def results() -> dict[str, Any]:
    """All are of a ring of four cliques of five nodes. The updates add a triangle."""
    ring = nx.relabel_nodes(nx.ring_of_cliques(4, 5), lambda node: f"n{node}")
    nx.set_edge_attributes(ring, 2.0, "weight")
    grown = ring.copy()
    nx.add_cycle(grown, "xyz", weight=2.0)
    days = [datetime.date(2020, 1, 1 + node) for node in range(20)]
    fair = "modularity", mocd.objectives.Fairness(np.arange(20) < 10)
    features = np.repeat(np.eye(4), 5, axis=0) + np.random.default_rng(1).normal(0, 0.1, (20, 4))
    return {
        "front": mocd.hpmocd(ring, seed=1),
        "partition": mocd.leiden(ring, seed=1).update(grown, seed=1),
        "hierarchy": mocd.hierarchy(ring, max_size=5, seed=1).update(grown, seed=1),
        "dates": mocd.leiden(nx.relabel_nodes(ring, dict(zip(ring, days, strict=True))), seed=1),
        "fair": mocd.evolve(ring, objectives=fair, seed=1),
        "features": mocd.leiden(ring, features=features, seed=1),
    }


def other_objects(found: dict[str, Any]) -> dict[str, Any]:
    table = b"from,to,minutes,day\na,b,2,1\nb,c,1,1\na,b,3,2\nc,d,1,2\n"
    file_graph = mocd.read_graph(io.BytesIO(table), weight="minutes", layer="day")
    points = np.random.default_rng(1).normal(size=(60, 3)) + np.repeat([[0], [20]], 30, axis=0)
    return {
        "graph": found["partition"].graph,
        "graph_with_features": found["features"].graph,
        "changes": found["partition"].changes,
        "record": found["hierarchy"].to_records()[0],
        "progress": found["front"].history[0],
        "file_graph": file_graph,
        "layers": mocd.Layers(file_graph, coupling=1, shares="equal"),
        "objective": mocd.objectives.Imbalance(np.arange(20)),
        "estimator": HPMOCD(random_state=1).fit(points),
    }


def main(folder: Path) -> None:
    found, version = results(), f"version-{FORMAT_VERSION}"
    for name, result in found.items():
        result.save(folder / f"{name}-{version}.npz")
    # Protocol 5 stores arrays by a function that only the same major version of numpy has.
    stored = pickle.dumps(found | other_objects(found), protocol=4)
    (folder / f"everything-{version}.pickle").write_bytes(stored)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
