# Six jobs, one comment. Make "verdict" the required check.
name: Regression tests
on: [pull_request, merge_group]
permissions: {}
jobs:
  test:
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        compiler: [gcc, clang]
        shard: [1, 2, 3]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: make CC=${{ matrix.compiler }}
      - uses: org/oracle-regress@v1
        with:
          test-dir: tests
          program: ./solver
          tolerance: 1e-6
          shard: ${{ matrix.shard }}/3
          comment: never
  verdict:
    needs: test
    # GitHub counts a skipped check as passed, so this job must run whatever happened.
    if: always()
    permissions:
      pull-requests: write
    runs-on: ubuntu-latest
    steps:
      - uses: org/oracle-regress@v1
        with:
          mode: report
          needs: ${{ toJSON(needs) }}
