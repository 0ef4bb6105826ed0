"""
A nightly job on embeddings
===========================

The pixels of handwritten digits stand in for embeddings here. A model is fitted without the sixes.
Then a day's rows arrive, and among them a hundred sixes.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.datasets import load_digits

from mocd_plugin.sklearn import HPMOCD

rows, digits = load_digits(return_X_y=True)
is_new = np.random.default_rng(1).random(len(rows)) < 0.05
model = HPMOCD(random_state=0).fit(rows[(digits != 6) & ~is_new])
usual, sixes = rows[(digits != 6) & is_new], rows[digits == 6][:100]
for name, today in {"known digits": usual, "sixes": sixes}.items():
    print(f"predict rejects {np.mean(model.predict(today) == -1):.0%} of the {name}")

# %%
# The update leaves the old rows where they are, and makes a new cluster of the sixes.

before = np.bincount(model.labels_)
print(model.update(np.vstack([usual, sixes])).changes_)
after = np.bincount(model.labels_[model.labels_ >= 0])
_, axes = plt.subplots()
axes.bar(range(len(after)), after, label="added")
axes.bar(range(len(before)), before, label="fitted")
axes.set(xlabel="cluster", ylabel="rows", xticks=range(len(after)))
axes.legend()
plt.show()
