"""
Zones of equal load in a power grid
===================================

This made-up grid joins 600 substations to their nearest neighbours. A town in one corner draws most
of the load. We want six connected zones with few lines between them, and with equal loads.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import mocd_plugin as mocd

places = np.random.default_rng(1).random((600, 2))
distances = np.linalg.norm(places[:, None] - places, axis=2)
grid = nx.minimum_spanning_tree(nx.from_numpy_array(distances))
grid.add_edges_from((one, other) for one in grid for other in np.argsort(distances[one])[1:4])
load = 1 + 8 * np.exp(-8 * (places**2).sum(axis=1))

equal = mocd.objectives.Imbalance(load)
front = mocd.evolve(grid, objectives=("modularity", equal), n_communities=6, weight=None, seed=1)
front.plot()
plt.show()

# %%
# The most modular zones have nearly equal sizes, and so unequal loads. In the recommended ones, the
# town is divided.

_, panels = plt.subplots(1, 2, figsize=(11, 5.5), layout="constrained")
for partition, panel in zip((front.select("modularity"), front.best), panels, strict=True):
    partition.plot(ax=panel, positions=places)
    print("loads:", np.bincount(partition.labels, load).round())
plt.show()
