"""
Following a graph that changes
==============================

Every day, 1 % of this graph's edges are replaced. A new search changes many communities, although
the graph is nearly the same. ``update`` changes few, at nearly the same modularity.
"""

import matplotlib.pyplot as plt
import networkx as nx

import mocd_plugin as mocd

graph = nx.random_geometric_graph(2000, 0.04, seed=1)
updated = searched = mocd.leiden(graph, seed=1)

days = range(1, 15)
agreement: dict[str, list[float]] = {"update": [], "new search": []}
modularity: dict[str, list[float]] = {"update": [], "new search": []}
for day in days:
    nx.double_edge_swap(graph, nswap=graph.number_of_edges() // 200, max_tries=10**5, seed=day)
    yesterday = {"update": updated, "new search": searched}
    updated, searched = updated.update(graph, seed=day), mocd.leiden(graph, seed=day)
    for name, today in {"update": updated, "new search": searched}.items():
        agreement[name].append(today.compare(yesterday[name])["ari"])
        modularity[name].append(today.modularity)

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
for name in agreement:
    left.plot(days, agreement[name], marker="o", label=name)
    right.plot(days, modularity[name], marker="o")
left.set(xlabel="day", ylabel="agreement with the day before (ARI)")
right.set(xlabel="day", ylabel="modularity")
left.legend()
plt.show()

# %%
# Each community has an id that lasts, and ``changes`` says what has happened to it since the day
# before.

print(updated.changes.to_pandas()[["id", "event", "size"]].head())
