#!/bin/sh
# check_release.sh PYTHON DIST: install each form of a release away from the checkout, and run the
# README's example on it.
set -eu
python=$1 dist=$2 checkout=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
sed -n '/^```python$/,/^```$/{/^```/!p;}' README.md > "$scratch/example.py"
cd "$scratch"
for source in "$dist"/*.tar.gz "git+file://$checkout"; do
  echo "== $source"
  "$python" -m venv --clear env
  env/bin/pip install --quiet --no-cache-dir "$source" networkx
  env/bin/python example.py
  env/bin/mocd --version
done

echo "== the repaired wheel, with no compiler, beside scikit-learn and igraph"
auditwheel repair --wheel-dir "$dist/repaired" "$dist"/*.whl 2>&1 | tail -n 1
"$python" -m venv --clear env
(
  export PATH="$scratch/env/bin" OMP_NUM_THREADS=2
  pip install --quiet --only-binary :all: "$dist"/repaired/*.whl networkx scikit-learn igraph
  for order in 'mocd_plugin, sklearn.cluster, igraph' 'igraph, sklearn.cluster, mocd_plugin'; do
    python -W error - <<END
import $order, numpy, runpy, threadpoolctl
k_means = sklearn.cluster.KMeans(3).fit
k_means(numpy.random.rand(5000, 2))
runpy.run_path("example.py")
k_means(numpy.random.rand(5000, 2))
print(igraph.Graph.Famous("Zachary").community_hpmocd(threads=2).summary())
copies = [one["filepath"] for one in threadpoolctl.threadpool_info() if one["user_api"] == "openmp"]
assert any("mocd_plugin.libs" in path for path in copies), copies
print(len(copies), "copies of OpenMP")
END
  done
)
