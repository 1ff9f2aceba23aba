# Start it from the Actions tab, or with: gh workflow run regenerate.yml --ref BRANCH
name: Regenerate oracles
on: workflow_dispatch
permissions:
  contents: write
  pull-requests: write
jobs:
  regenerate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: make
      - uses: org/oracle-regress@v1
        with:
          test-dir: tests
          program: ./solver
          tolerance: 1e-6
          regen: true
