#!/usr/bin/env bash
# Every property on 1,000 random cases, in two processes. The aim is under 10 s.
set -euo pipefail
cd "$MASREF_SOURCE"

ci/setup test
ci/build build-test -DMASREF_TESTS=ON >/dev/null
cd build-test
hyperfine --runs 3 'echo 0 500 | xargs -n 1 -P 2 tests/property_test_model 500'
