#!/usr/bin/env bash
# Case study 1 on 301 values of F (the aim is under 50 ms), and its 301 x 301 surface (under 5 s).
set -euo pipefail

hyperfine --shell=none --warmup 3 './masref refpoints case-study-1.json -o results.csv'
hyperfine --shell=none --runs 3 './masref refpoints case-study-1.json --surface -o results.csv'
