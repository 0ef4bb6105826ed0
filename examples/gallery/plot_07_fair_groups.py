"""
Fair groups in a social network
===============================

In this school of eight circles of friends, some circles have mostly girls and others mostly boys.
Which groups keep friends together, and are also mixed?
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import mocd_plugin as mocd

school = nx.random_partition_graph([30] * 8, 0.22, 0.02, seed=1)
random = np.random.default_rng(1)
for pupil, circle in school.nodes(data="block"):
    is_girl = random.random() < (0.3, 0.7)[circle % 2]
    school.nodes[pupil]["gender"] = "girl" if is_girl else "boy"

mixed = mocd.objectives.Fairness("gender")
front = mocd.evolve(school, objectives=("modularity", mixed), seed=1)
front.plot()
plt.show()

# %%
# The recommended partition is the knee of that curve. Here it is beside the most modular one.

_, panels = plt.subplots(1, 2, figsize=(11, 5.5), layout="constrained")
for partition, panel in zip((front.select("modularity"), front.best), panels, strict=True):
    partition.plot(ax=panel, by="gender")
    print(partition.summary(by="gender")["label_share"].round(2).tolist())
plt.show()
