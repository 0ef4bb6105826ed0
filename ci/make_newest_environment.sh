#!/bin/sh
# make_newest_environment.sh FOLDER: the latest Python that graph-tool is built for, with the latest
# graph-tool, networkx and pandas from conda-forge, and the rest of the tests' needs from PyPI.
set -eu
folder=$1

conda=$(command -v micromamba || command -v mamba || command -v conda) || {
  echo "make test-newest needs micromamba, mamba or conda on the PATH" >&2
  exit 1
}
rm -rf "$folder"
"$conda" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
  python pip graph-tool-base 'networkx>=3.7' 'pandas>=3'
"$folder/bin/python" -m pip install --quiet --group newest
