#!/bin/sh
# Everything that `make test` needs from Debian 12 or 13, with graph-tool, its drawing, and a browser.
set -eu
sudo=''
[ "$(id -u)" -eq 0 ] || sudo=sudo
$sudo apt-get update -qq
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
  g++ make git python3-dev python3-venv \
  chromium python3-graph-tool python3-matplotlib python3-gi-cairo gir1.2-gtk-3.0 >/dev/null
