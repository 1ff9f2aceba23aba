name: Regression tests
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  actions: read
  contents: read
  pull-requests: write
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: make
      - uses: org/oracle-regress@v1
        with:
          test-dir: tests
          program: ./solver
          tolerance: 1e-6
