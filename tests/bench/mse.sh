#!/usr/bin/env bash
# The worked examples of mse: 1,200 loops of 30 years on an index, and 100 fits.
set -euo pipefail

hyperfine --shell=none --runs 2 './masref mse mse/study.json -o results.csv'
hyperfine --shell=none --runs 1 './masref mse mse/fitted-study.json -o results.csv'
