#!/usr/bin/env bash
# Case study 1 read, run and written, as a whole process. The aim is under 30 ms.
set -euo pipefail

hyperfine --shell=none --warmup 5 --runs 100 './masref run case-study-1.json -o results.csv'
