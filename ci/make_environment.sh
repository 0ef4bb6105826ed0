#!/bin/sh
# make_environment.sh PYTHON FOLDER GROUP: a virtual environment with one dependency group.
set -eu
python=$1 folder=$2 group=$3

shared='' constraints=''
if [ "$group" = test ] && "$python" -c 'import graph_tool' 2>/dev/null; then
  # graph-tool crashes beside a much newer numpy than the one it was built with.
  shared=--system-site-packages
  constraints=$("$python" -c 'import numpy; print("numpy~=" + numpy.__version__)')
fi

"$python" -m venv $shared "$folder"
echo "$constraints" > "$folder/constraints.txt"
"$folder/bin/python" -m pip install --quiet 'pip>=25.1' # the first that reads groups
"$folder/bin/python" -m pip install --quiet -c "$folder/constraints.txt" --group "$group"
if [ "$group" = test ]; then
  # Its clustering needs only pandas and graspologic-native, and not its hundred other packages.
  "$folder/bin/python" -m pip install --quiet --no-deps --ignore-requires-python 'graphrag>=3.3,<4'
fi
