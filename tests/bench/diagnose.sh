#!/usr/bin/env bash
# All seven checks of a model of 36 parameters: about 160 refits.
set -euo pipefail

hyperfine --shell=none --runs 2 './masref diagnose small-fit.json'
