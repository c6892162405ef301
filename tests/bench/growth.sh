#!/usr/bin/env bash
# Time and memory at ten times the usual size. The aim is that neither grows more than tenfold.
set -euo pipefail
/usr/bin/python3 "$MASREF_SOURCE/tests/bench/growth.py"
