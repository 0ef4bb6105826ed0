"""Find the circles among the characters of Les Miserables (Knuth 1993).

Usage: python demo.py PICTURE
"""

import sys

import networkx as nx
from matplotlib.figure import Figure

import mocd_plugin as mocd

graph = nx.les_miserables_graph()
front = mocd.hpmocd(graph, seed=1)
best = front.best

print(f"Les Miserables: {len(graph)} characters, tied by the chapters that they share.")
verdict = "stands out from" if front.has_structure else "is no clearer than"
print(f"One search found {len(front)} partitions, and their structure {verdict} chance.\n")

print("The robust scales. Stability, from 0 to 1, is how well one survives a change of resolution.")
print("  communities  modularity  stability")
for scale in front.scales():
    mark = "  <- recommended" if scale is best else ""
    print(f"  {scale.n_communities:11} {scale.modularity:11.3f} {scale.stability:10.2f}{mark}")

print("\nThe recommended communities, by their best-connected members:")
for community in best.communities:
    leaders = sorted(community, key=lambda name: (-graph.degree(name, "weight"), name))
    others = f" and {len(leaders) - 4} more" if len(leaders) > 4 else ""
    print(f"  {', '.join(leaders[:4])}{others}")

doubtful = sorted(zip(best.confidence(), front.nodes, strict=True))[:3]
print("\nLeast sure of their place, from 0 to 1:")
print("  " + ", ".join(f"{name} {confidence:.2f}" for confidence, name in doubtful))

figure = Figure(figsize=(12, 4.4), layout="constrained")
front.plot(figure.subplots(1, 3))
figure.savefig(sys.argv[1], dpi=110)
print(f"\nThe front is drawn in {sys.argv[1]}")
