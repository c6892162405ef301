#!/usr/bin/env bash
# Each way of sampling a model of 36 parameters.
set -euo pipefail

hyperfine --shell=none --runs 1 --parameter-list method \
    'normal,parametric --count 100,residual --count 100,metropolis,gibbs,nuts --count 200' \
    './masref sample small-fit.json --method {method} -o results.csv'
