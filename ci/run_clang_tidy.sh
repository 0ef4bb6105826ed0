#!/bin/sh
# run_clang_tidy.sh BIN SCRATCH JOBS: clang-tidy on the sources, a folder at a time, because most of
# a file's time goes to its headers. The analyser looks into included sources only if the name of
# the file that includes them holds "UnifiedSource". In CI it is shallow: it follows calls only
# into short functions, which takes a third of the time.
set -eu
bin=$1 scratch=$2 jobs=$3

rm -rf "$scratch"
mkdir -p "$scratch"
cp .clang-tidy "$scratch"
for source in $(find bindings benchmarks cpp/src -name '*.cpp' | sort); do
  printf '#include "%s"  // NOLINT(bugprone-suspicious-include)\n' "$PWD/$source" \
    >> "$scratch/UnifiedSource-$(dirname "$source" | tr / -).cpp"
done
includes=$("$bin/python" -m pybind11 --includes | sed 's/-I/-isystem /g')
printf '%s\n' "$scratch"/*.cpp | xargs -P "$jobs" -I FILE "$bin/clang-tidy" --quiet FILE -- \
  -std=c++17 -Icpp/include $includes ${CI:+-Xclang -analyzer-config -Xclang mode=shallow} \
  -DMOCD_VECTOR_BYTES=16 -DMOCD_SET_SYMBOL=kBaseline '-DMOCD_SET_NAME="baseline"'
