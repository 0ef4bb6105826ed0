#!/bin/sh
# check_portability.sh BUILD JOBS: run the core's tests as other platforms would build them, and
# compare the labels that one seed gives with those of BUILD/core. It installs nothing.
# Without arguments it only looks for its tools.
set -eu

missing=''
need() { command -v "$1" >/dev/null || missing="$missing $2"; }
need x86_64-w64-mingw32-g++-posix g++-mingw-w64-x86-64-posix
need wine 'wine wine64'
need aarch64-linux-gnu-g++ g++-aarch64-linux-gnu
need qemu-aarch64 qemu-user
echo '#include <vector>' | clang++ -stdlib=libc++ -fsyntax-only -x c++ - 2>/dev/null ||
  missing="$missing clang libc++-dev libc++abi-dev"
if [ -n "$missing" ]; then
  echo "make portability needs more. On Debian: apt-get install$missing" >&2
  exit 1
fi
[ $# -gt 0 ] || exit 0
build=$1 jobs=$2

# Outside the checkout: Wine's folder links to /, and building the sdist would follow that.
WINEPREFIX=$(mktemp -d)
trap 'rm -rf "$WINEPREFIX"' EXIT
export MOCD_PRINT_DIGESTS=1 WINEPREFIX WINEDEBUG=-all
digests() { tr -d '\r' < "$1" | grep '^digests'; }
"$build/core/cpp/tests/core_tests" --run_test='a_seed_gives_*' > "$build/core/output"
expected=$(digests "$build/core/output")

# check NAME RUNNER CMAKE_OPTIONS...
check() {
  name=$1 runner=$2 folder=$build/$1
  shift 2
  echo "== $name"
  cmake -S . -B "$folder" -G Ninja -DCMAKE_BUILD_TYPE=Release -DMOCD_PYTHON=OFF -DMOCD_TESTS=ON \
    -DMOCD_BOOST_INCLUDE="$build/boost/cmeel.prefix/include" "$@" > /dev/null
  cmake --build "$folder" -j "$jobs" -- --quiet
  $runner "$(find "$folder/cpp/tests" -type f -name 'core_tests*' -perm -u+x)" \
    --report_level=short > "$folder/output" ||
    { cat "$folder/output"; exit 1; }
  if [ "$(digests "$folder/output")" != "$expected" ]; then
    printf '%s has other labels:\n%s\nin place of\n%s\n' \
      "$name" "$(digests "$folder/output")" "$expected" >&2
    exit 1
  fi
  echo "$name has the same labels."
}

# The code that MSVC would get, on standard threads.
check windows wine -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix \
  -DCMAKE_EXE_LINKER_FLAGS=-static -DMOCD_PLAIN_CXX=ON -DMOCD_OPENMP=OFF
check aarch64 'qemu-aarch64 -L /usr/aarch64-linux-gnu' -DCMAKE_SYSTEM_NAME=Linux \
  -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++
# The compiler, the standard library and the threads of macOS.
check libcxx env -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS=-stdlib=libc++ -DMOCD_OPENMP=OFF
