name: oracle-regress
description: Run a program on canned inputs, compare its output with saved oracles, and explain any regression.
author: The oracle-regress contributors
branding:
  icon: check-square
  color: purple

inputs:
  test-dir:
    description: The test folder. It holds `oracle.yml`, `Scripts/` or `*.in` files.
    default: tests
  program:
    description: The command that starts your program. For a folder with `Scripts/`, the interpreter of the scripts.
  shell:
    description: The shell that runs the commands. `bash` stops at any failure, and works on Linux, macOS and Windows. Also `sh` or `cmd`. If unset, `oracle.yml` decides, or else it is `sh` (`cmd` on Windows).
  tolerance:
    description: How far a number may move, as an absolute amount. With no tolerance of any kind, numbers may not move at all.
  rel-tolerance:
    description: How far a number may move, as a fraction of its value in the oracle (the saved output).
  strict:
    description: With `true`, any warning about the tests fails the step. If unset, `oracle.yml` decides.
  allow:
    description: Codes of warnings to accept knowingly, with commas or line breaks between them.
  regen:
    description: With `true`, replace the oracles that differ. An empty value counts as `false`.
    default: "false"
  regen-to:
    description: Where regenerated oracles go. `commit`, `pull-request` or only the `artifact`. `auto` opens a pull request for the default branch, and commits to any other.
    default: auto
  filter:
    description: Run only the tests whose ids match these patterns, such as `rod*`, one on each line.
  jobs:
    description: How many tests run at once. If unset, one for each processor.
  timeout:
    description: Seconds that each test may take, or 0 for no limit. If unset, `oracle.yml` decides, or else it is 300.
  retries:
    description: How often to run a failing test again. A pass on a retry is marked flaky.
  shard:
    description: Run one part of the tests. `2/4` is the second of four parts.
  comment:
    description: When to comment on the pull request. `always`, `never` or `on-failure`. The last still updates an earlier comment once the tests pass.
    default: always
  key:
    description: A name that keeps this step's comment, issue and artifact apart from others. If unset, it comes from the workflow, job, matrix, platform, folder and filter.
  retention-days:
    description: Days to keep the artifact. If unset, the repository's setting.
  mode:
    description: With `run`, runs the tests. With `report`, merges the results of other jobs into one comment and verdict. With `accept`, commits a run's output when a label asks for it.
    default: run
  needs:
    description: With the mode `report`, set it to the expression `toJSON(needs)`. The verdict then fails unless each of those jobs succeeded.
  issue:
    description: With `true`, keep one issue open while the default branch fails.
    default: "false"
  bisect:
    description: With `true`, when a branch fails, find the first bad commit since the workflow last passed.
    default: "false"
  build:
    description: The command that builds each commit during a bisection.
  token:
    description: The token for comments, issues and commits. The tests do not inherit it.
    default: ${{ github.token }}
  matrix:
    description: Tells the action which matrix job it is in. Set it to `''` only where some jobs of the matrix skip this step.
    default: "[${{ toJSON(matrix) }}, ${{ toJSON(strategy) }}]"

outputs:
  result:
    description: Either `passed` or `failed`.
  total:
    description: How many tests there were.
  passed:
    description: How many tests matched their oracles.
  failed:
    description: How many tests differed, were in error or had no oracle.
  report:
    description: The path of the JSON report. Empty if the suite could not run.
  artifact-url:
    description: The link to the artifact. Empty if there is none, or more than one.

runs:
  using: node24
  main: dist/action.js
