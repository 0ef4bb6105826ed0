"""
Regions of a tissue slide
=========================

This made-up slide has a core and three layers around it. Each cell is joined to the six that lie
beside it, and has 40 noisy genes. The graph alone does not show the regions.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.neighbors import kneighbors_graph

import mocd_plugin as mocd

random = np.random.default_rng(1)
places = random.uniform(-1, 1, (3000, 2))
region = np.digitize(np.linalg.norm(places * [1, 1.3], axis=1), [0.45, 0.8, 1.1])
genes = random.normal(size=(4, 40))[region] + 3 * random.normal(size=(3000, 40))
arcs = kneighbors_graph(places, 6)
beside = arcs.maximum(arcs.T)

_, panels = plt.subplots(1, 2, figsize=(11, 5.5), layout="constrained")
for features, panel in zip((None, genes), panels, strict=True):
    best = mocd.hpmocd(beside, features=features, seed=1).best
    best.plot(ax=panel, positions=places)
    given = "The graph alone" if features is None else "With the genes"
    panel.set_title(f"{given}: AMI {best.compare(region)['ami']:.2f}")
plt.show()
