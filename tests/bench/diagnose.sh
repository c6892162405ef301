#!/usr/bin/env bash
# All seven checks of a model of 36 parameters: about 160 refits.
set -euo pipefail

cd "$MASREF_SOURCE/examples"
hyperfine --runs 2 --command-name 'masref diagnose small-fit.json' "\"\$MASREF\" diagnose small-fit.json"
