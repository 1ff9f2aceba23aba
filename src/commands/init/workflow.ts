import { existsSync, lstatSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'
import { UsageError } from '../../base/usage-error.js'
import { writeDurably } from '../../oracle/atomic-write.js'
import { findFiles } from '../../suite/find-files.js'
import { indented, toYaml } from '../config-editing/yaml-edit.js'

const WORKFLOW_PATH = '.github/workflows/oracle-regress.yml'
export const DEFAULT_ACTION = 'org/oracle-regress@v1'

const BUILDS: Readonly<Record<string, string>> = {
  'CMakeLists.txt': 'cmake -B build && cmake --build build',
  Makefile: 'make',
  makefile: 'make',
  GNUmakefile: 'make',
  'Cargo.toml': 'cargo build --release',
  'go.mod': 'go build',
}

interface WorkflowSettings {
  readonly action: string
  /** Relative to the project. */
  readonly testDir: string
  readonly program?: string
  readonly build?: string
}

/** The `uses` of the workflow's step, given the value of --action. */
export function actionFrom(given: string = DEFAULT_ACTION): string {
  if (!/^[\w-]+\/[\w.-]+(@[\w./-]+)?$/.test(given)) {
    throw new UsageError(
      `--action "${given}" must be OWNER/REPO or OWNER/REPO@REF, such as my-lab/oracle-regress.`,
    )
  }
  return given.includes('@') ? given : DEFAULT_ACTION.replace(/^[^@]*/, given)
}

/** Writes the workflow, unless its file exists or another workflow already runs this test folder. */
export function addWorkflow(
  project: string,
  settings: WorkflowSettings,
): { path: string; isNew: boolean; notes: string[] } {
  const folder = join(project, '.github/workflows')
  const existing = findFiles(folder, ['*.{yml,yaml}']).find((name) =>
    runsFolder(join(folder, name), settings),
  )
  if (existing) return { path: join(folder, existing), isNew: false, notes: [] }
  const path = join(project, WORKFLOW_PATH)
  if (lstatSync(path, { throwIfNoEntry: false })) {
    return {
      path,
      isNew: false,
      notes: [`${WORKFLOW_PATH} does not run ${settings.testDir}; add a step for it`],
    }
  }
  writeDurably(path, { bytes: Buffer.from(workflowText(settings)) })
  const notes = [
    settings.action === DEFAULT_ACTION &&
      `replace "org" in ${WORKFLOW_PATH} with the owner of the Action's repository`,
    settings.build === undefined && `if the program needs building, add that step to ${WORKFLOW_PATH}`,
  ]
  return { path, isNew: true, notes: notes.filter((note) => note !== false) }
}

function runsFolder(workflow: string, { action, testDir }: WorkflowSettings): boolean {
  type Job = { steps?: { uses?: string; with?: Record<string, unknown> }[] }
  const names = [action, DEFAULT_ACTION].map((uses) => uses.replace(/^[^/]*|[^@]*$/g, ''))
  try {
    return Object.values<Job>(parse(readFileSync(workflow, 'utf8')).jobs)
      .flatMap(({ steps = [] }) => steps)
      .filter(({ uses = '' }) => names.some((name) => uses.includes(name)))
      .some((step) => (step.with?.['test-dir'] ?? 'tests') === testDir)
  } catch {
    return false
  }
}

export function guessBuild(project: string): string | undefined {
  return Object.entries(BUILDS).find(([file]) => existsSync(join(project, file)))?.[1]
}

/**
 * The workflow has two jobs. The first tests each pull request, also in a merge queue. The second is started by
 * hand to regenerate oracles, and is the only one that may push.
 */
function workflowText(settings: WorkflowSettings): string {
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

function steps({ action, testDir, program, build }: WorkflowSettings, more: object): string {
  const text = [
    toYaml([{ uses: 'actions/checkout@v7', with: { 'persist-credentials': false } }]),
    build === undefined ? '# Build the program here, as in: - run: make\n' : toYaml([{ run: build }]),
    toYaml([{ uses: action, with: { 'test-dir': testDir, program, ...more } }]),
  ].join('')
  return `    runs-on: ubuntu-latest\n    steps:\n${indented(text, 6)}`
}
