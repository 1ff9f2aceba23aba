name: Nightly regression tests
on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:
permissions:
  actions: read
  contents: read
  issues: write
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
          comment: never
          issue: true
          bisect: true
          build: make
