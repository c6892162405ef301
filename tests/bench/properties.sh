#!/usr/bin/env bash
# Every property on 1,000 random cases. The aim is under 10 s.
set -euo pipefail
cd "$MASREF_SOURCE"

ci/setup test
ci/build build-test -DMASREF_TESTS=ON >/dev/null
cd build-test
hyperfine --shell=none --runs 3 'tests/property_test_model 1000'
