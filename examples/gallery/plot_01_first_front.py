"""
From a graph to its communities
===============================

One search of the characters of *Les Misérables* (Knuth 1993), and what its result holds. Two
characters are joined if they appear in the same chapter.
"""

import matplotlib.pyplot as plt
import networkx as nx

import mocd_plugin as mocd

front = mocd.hpmocd(nx.les_miserables_graph(), seed=1)
print(front)

# %%
# ``best`` is the recommended partition. Its plot gives each community a disc.

front.best.plot()
plt.show()

# %%
# ``summary`` has a row for each community. A robustness above 0.6 means that the community is
# found again when the weights are disturbed.

table = front.best.summary().assign(robustness=front.best.robustness())
print(table[["size", "conductance", "robustness", "top_nodes"]].round(2).to_string())

# %%
# The front holds the best partition at every other resolution too.

front.plot()
plt.show()
