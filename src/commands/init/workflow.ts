import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { indented, toYaml } from '../shared/yaml-edit.js'

export const WORKFLOW_PATH = '.github/workflows/oracle-regress.yml'
export const ACTION = 'org/oracle-regress@v1'

const BUILDS: Readonly<Record<string, string>> = {
  'CMakeLists.txt': 'cmake -B build && cmake --build build',
  Makefile: 'make',
  makefile: 'make',
  GNUmakefile: 'make',
  'Cargo.toml': 'cargo build --release',
  'go.mod': 'go build',
}

export interface WorkflowSettings {
  /** Relative to the project. */
  readonly testDir: string
  readonly program?: string
  readonly build?: string
}

export function guessBuild(project: string): string | undefined {
  return Object.entries(BUILDS).find(([file]) => existsSync(join(project, file)))?.[1]
}

/** One job tests each pull request, in a merge queue too. The other, started by hand, regenerates oracles, and it alone may push. */
export function workflowText(settings: WorkflowSettings): string {
  return `# Tests each pull request. To regenerate the oracles of a branch, start it from the Actions tab,
# or with: gh workflow run oracle-regress.yml --ref BRANCH
name: Regression tests
on:
  pull_request:
  merge_group:
  workflow_dispatch:
permissions: {}
jobs:
  test:
    if: github.event_name != 'workflow_dispatch'
    permissions:
      contents: read
      pull-requests: write
${steps(settings, {})}  regenerate:
    if: github.event_name == 'workflow_dispatch'
    permissions:
      contents: write
      pull-requests: write
${steps(settings, { regen: true })}`
}

function steps({ testDir, program, build }: WorkflowSettings, more: object): string {
  const text = [
    toYaml([{ uses: 'actions/checkout@v7', with: { 'persist-credentials': false } }]),
    build === undefined ? '# Build the program here, as in: - run: make\n' : toYaml([{ run: build }]),
    toYaml([{ uses: ACTION, with: { 'test-dir': testDir, program, ...more } }]),
  ].join('')
  return `    runs-on: ubuntu-latest\n    steps:\n${indented(text, 6)}`
}
