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
        command: [ci/verify, ci/test, ci/sanitize, ci/package, ci/docs, ci/coverage, ci/matrix]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    env:
      LANG: C.UTF-8
    steps:
      - uses: actions/checkout@v4
      - run: ${{ matrix.command }}
      - name: Summary
        if: ${{ !cancelled() }}
        run: |
          for file in build*/report/suite.md; do
            if [ -f "$file" ]; then cat "$file" >>"$GITHUB_STEP_SUMMARY"; fi
          done
      - name: Name the reports
        id: reports
        if: ${{ !cancelled() }}
        run: echo "name=$(basename "${{ matrix.command }}")-report" >>"$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: ${{ steps.reports.outputs.name }}
          path: build*/report/
          if-no-files-found: ignore
