"""
Groups in a correlation matrix
==============================

Sixty series follow five hidden factors. Their correlations are the weights of a signed graph, in
which a negative weight counts against putting two series together.
"""

import matplotlib.pyplot as plt
import numpy as np

import mocd_plugin as mocd

draw = np.random.default_rng(1)
factor_of = draw.integers(5, size=60)
series = draw.normal(size=(5, 300))[factor_of] + 1.5 * draw.normal(size=(60, 300))

correlations = np.corrcoef(series - series.mean(axis=0))  # without what all series have in common

best = mocd.hpmocd(correlations, signed=True, seed=1).best
print(f"{best.n_communities} communities, with an AMI of {best.compare(factor_of)['ami']:.2f}")

# %%
# Sorting the rows and the columns by community shows the groups.

order = np.argsort(best.labels)
figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.6), layout="constrained")
left.imshow(correlations, cmap="RdBu_r", vmin=-0.5, vmax=0.5)
image = right.imshow(correlations[np.ix_(order, order)], cmap="RdBu_r", vmin=-0.5, vmax=0.5)
left.set_title("as given")
right.set_title("by community")
figure.colorbar(image, label="correlation")
plt.show()
