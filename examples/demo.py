"""Find the communities among the characters of Les Misérables (Knuth 1993).

Usage: python demo.py PICTURE
"""

import sys

import networkx as nx
from matplotlib.figure import Figure

import mocd_plugin as mocd

graph = nx.les_miserables_graph()
front = mocd.hpmocd(graph, seed=1)
best = front.best

print(f"Les Miserables: {len(graph)} characters, {graph.number_of_edges()} weighted edges\n")
print("communities  modularity  stability")
for partition in front:
    mark = (
        "  <- recommended" if partition is best else "  <- a scale" * (partition in front.scales())
    )
    figures = f"{partition.modularity:11.4f} {partition.stability:10.2f}"
    print(f"{partition.n_communities:11} {figures}{mark}")

print("\nThe recommended communities:")
for label, community in enumerate(best.communities):
    print(f"{label:3}: {', '.join(sorted(community))}")

figure = Figure(figsize=(12, 3.7), layout="constrained")
front.plot(figure.subplots(1, 3))
figure.savefig(sys.argv[1], dpi=110)
print(f"\nThe front is drawn in {sys.argv[1]}")
