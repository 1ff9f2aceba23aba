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
    description: The command under test in the flat layout, or the interpreter in the tree layout.
  shell:
    description: The shell that runs the commands. `sh`, `cmd`, or `bash`, which stops at any failure and is on all three runners. Unset, `oracle.yml` decides, else `sh`, or `cmd` on Windows.
  tolerance:
    description: How far a number may move, as an absolute amount. With no tolerance, text must match exactly.
  rel-tolerance:
    description: How far a number may move, as a fraction of the oracle's value.
  strict:
    description: With `true`, any warning fails the step. Unset, `oracle.yml` decides.
  allow:
    description: Codes of warnings to accept knowingly, with commas or line breaks between them.
  regen:
    description: Replace the oracles that differ. Empty counts as `false`.
    default: "false"
  regen-to:
    description: Where new oracles go, beside the artifact. `commit`, `pull-request` or `artifact`; `auto` opens a pull request for the default branch and commits to any other.
    default: auto
  filter:
    description: Run only the tests whose ids match these globs, one on each line.
  jobs:
    description: How many tests run at once. Unset, one for each processor.
  timeout:
    description: Seconds that each test may take, or 0 for no limit. Unset, `oracle.yml` decides, else 300.
  retries:
    description: How often to run a failing test again. A pass on a retry is marked flaky.
  shard:
    description: Run one part of the suite, such as `2/4`.
  comment:
    description: When to comment on the pull request. `always`, `never`, or `on-failure`, which still turns an earlier comment green.
    default: always
  key:
    description: Tells this step's comment, issue and artifact from others. Unset, it comes from the workflow, job, matrix, platform, folder and filter.
  retention-days:
    description: Days to keep the artifact. Unset, the repository's setting.
  mode:
    description: With `run`, runs the suite. With `report`, merges what the run's jobs uploaded into one comment and verdict. With `accept`, commits a run's output when a label asks for it.
    default: run
  needs:
    description: For the `report` mode. Set it to the expression `toJSON(needs)`. The verdict then fails unless each of those jobs succeeded.
  issue:
    description: Keep one issue open while the default branch fails.
    default: "false"
  bisect:
    description: When a branch fails, find the first bad commit since the workflow's last green run.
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
