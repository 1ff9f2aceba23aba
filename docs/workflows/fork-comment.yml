# Posts the comment for pull requests whose own run has a read-only token.
# It takes effect once it is on the default branch. Never add a checkout of the pull request here.
name: Regression comment
on:
  workflow_run:
    workflows: [Regression tests]
    types: [completed]
permissions:
  actions: read
  pull-requests: write
jobs:
  comment:
    if: >-
      github.event.workflow_run.event == 'pull_request' &&
      github.event.workflow_run.head_repository.full_name != github.repository &&
      contains(fromJSON('["success", "failure", "timed_out"]'), github.event.workflow_run.conclusion)
    runs-on: ubuntu-latest
    steps:
      - uses: org/oracle-regress@v1
        with:
          mode: report
