"""
Real communities, and those of chance
=====================================

Any graph can be divided into communities. Here five dense groups are planted in a sparse random
graph. The search also divides the random part, and ``robustness`` tells the two kinds apart.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import mocd_plugin as mocd

graph = nx.gnm_random_graph(400, 1200, seed=1)
print("The random graph has structure:", mocd.hpmocd(graph, seed=1).has_structure)

for group in range(5):
    inside = nx.gnp_random_graph(20, 0.7, seed=group)
    graph.add_edges_from((20 * group + u, 20 * group + v) for u, v in inside.edges)
front = mocd.hpmocd(graph, seed=1)
print("With the planted groups:", front.has_structure)

# %%
# Each point is one community. The nodes from 0 to 99 are those of the planted groups.

best = front.best
planted_share = [np.mean([node < 100 for node in members]) for members in best.communities]

figure, ax = plt.subplots(layout="constrained")
ax.scatter(planted_share, best.robustness())
ax.set(xlabel="share of its nodes that are in a planted group", ylabel="robustness", ylim=(0, 1.05))
plt.show()
