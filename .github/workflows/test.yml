name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Each command gets a bare Debian 12, so a package missing from ci/setup fails here.
  debian:
    strategy:
      fail-fast: false
      matrix:
        command: [ci/verify, ci/test, ci/package]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    env:
      LANG: C.UTF-8
    steps:
      - uses: actions/checkout@v4
      - run: ${{ matrix.command }}
