# Commits the output that the comment shows when someone with write access adds the label accept-oracles.
# Add no build step, and do not make this job a required check.
name: Accept oracles
on:
  pull_request:
    types: [labeled]
permissions:
  actions: read
  contents: write
  pull-requests: write
jobs:
  accept-oracles:
    if: github.event.label.name == 'accept-oracles'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: org/oracle-regress@v1
        with:
          mode: accept
