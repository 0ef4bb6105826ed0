"""
Communities within communities
==============================

This graph has 4 departments, each of which has 4 teams of 15 people. Leiden would show one of the
two scales, depending on its resolution. One search finds both.
"""

import matplotlib.pyplot as plt
import numpy as np

import mocd_plugin as mocd

people = np.arange(240)
team, department = people // 15, people // 60
chance = np.select(
    [team[:, None] == team, department[:, None] == department], [0.6, 0.08], default=0.004
)
edges = np.argwhere(np.triu(np.random.default_rng(1).random(chance.shape) < chance, 1))

front = mocd.hpmocd(edges, seed=1)
for scale in front.scales():
    print(
        f"{scale.n_communities} communities:",
        f"AMI {scale.compare(department)['ami']:.2f} with the departments,",
        f"and {scale.compare(team)['ami']:.2f} with the teams",
    )

# %%
# ``plot_scales`` shows how the communities of one scale divide into those of the next.

front.plot_scales()
plt.show()

# %%
# The scales of a front need not nest. The levels of a hierarchy always do.

levels = mocd.hierarchy(edges, seed=1)
print([level.n_communities for level in levels])
