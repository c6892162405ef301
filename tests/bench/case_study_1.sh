#!/usr/bin/env bash
# Case study 1 read, run and written, as a whole process. The aim is under 30 ms.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$MASREF" "$MASREF_SOURCE/cases/case-study-1-design/case.json" "$folder"
cd "$folder"
hyperfine --shell=none --warmup 5 --runs 100 './masref run case.json -o results.csv'
