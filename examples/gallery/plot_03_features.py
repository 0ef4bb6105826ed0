"""
Clustering a table of features
==============================

The scikit-learn estimator clusters 1,797 images of handwritten digits (Alpaydin and Kaynak 1998),
without being told how many digits there are.
"""

import matplotlib.pyplot as plt
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_mutual_info_score

from mocd_plugin.sklearn import HPMOCD

digits = load_digits()
model = HPMOCD(random_state=1).fit(digits.data)
agreement = adjusted_mutual_info_score(digits.target, model.labels_)
print(f"{model.n_clusters_} clusters, with an AMI of {agreement:.2f} against the true digits")

# %%
# These are the mean images of the clusters. A digit that people write in two ways can get two.

figure, axes = plt.subplots(2, (model.n_clusters_ + 1) // 2, figsize=(8, 3.2), layout="constrained")
for ax in axes.flat:
    ax.axis("off")
for label, ax in zip(range(model.n_clusters_), axes.flat, strict=False):
    members = model.labels_ == label
    ax.imshow(digits.images[members].mean(axis=0), cmap="gray_r")
    ax.set_title(f"{members.sum()} images", fontsize=9)
plt.show()
