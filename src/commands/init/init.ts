import { existsSync, lstatSync, readFileSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parse } from 'yaml'
import { counted } from '../../base/display.js'
import { realPath, relativePath, shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { removeFile, writeDurably } from '../../oracle/atomic-write.js'
import { NoTestsError } from '../../suite/definitions.js'
import { findFiles } from '../../suite/find-files.js'
import { defaultDir, loadSuite } from '../../suite/load-suite.js'
import { readConfig } from '../../suite/read-config.js'
import type { TestCase } from '../../suite/test-case.js'
import { configPath, newSettings, SCHEMA_LINE } from '../shared/config-file.js'
import { listedByGit, projectOf } from '../shared/project.js'
import { toYaml } from '../shared/yaml-edit.js'
import { appendMissing, attributeLines, ignoreLines } from './git-lines.js'
import { type Layout, recognise } from './layout.js'
import { ACTION, guessBuild, WORKFLOW_PATH, type WorkflowSettings, workflowText } from './workflow.js'

const OTHER_TEST_FOLDERS = ['test', 'testsuite', 'testcases', 'regression', 't']
const INTRODUCTIONS: Readonly<Record<Layout['kind'], string>> = {
  empty: '# Add a test with: oracle-regress record -- COMMAND\n',
  flat: "# Each NAME.in goes to the program's stdin, and all that it prints is compared with NAME.in.out.\n",
  tree: '# Each script in Scripts/ runs with Inputs/NAME.in, and its stdout is compared with Outputs/NAME.out.\n',
  pairs: '# The program runs once for each input, and its stdout is compared with the expected output.\n',
}

export interface InitOptions {
  readonly dir?: string
  readonly program?: string
  readonly build?: string
}

export interface Change {
  readonly path: string
  readonly outcome: 'created' | 'extended' | 'kept'
}

export interface Initialisation {
  readonly root: string
  /** Absent when the folder had an oracle.yml already. */
  readonly layout?: Layout['kind']
  readonly tests: number
  readonly needsProgram: boolean
  readonly changes: readonly Change[]
  readonly warnings: readonly string[]
}

/** Sets a test folder and its repository up. It only creates files and appends lines. */
export async function init({ dir, program, build }: InitOptions): Promise<Initialisation> {
  const cwd = realPath(process.cwd())
  const root = realPath(resolve(dir ?? likelyDir()))
  if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`${shownPath(root)} is a file. Name the folder that holds the tests.`)
  }
  const project = projectOf(root, cwd)
  const testDir = relativePath(project, root)
  const path = configPath(root)
  const layout = isThere(path) ? undefined : recognise(root, cwd, program)
  if (layout) create(path, configFor(layout))
  const tests = await testsIn(root).catch((error) => {
    if (layout) removeFile(path)
    throw error
  })

  const hasProgram = readConfig(path).config.program !== undefined
  const needsProgram = !hasProgram && tests.length > 0 && !(await loads(root))
  const steps = { testDir, program: needsProgram ? program : undefined, build: build ?? guessBuild(project) }
  const workflow = addWorkflow(project, steps)
  const changes: Change[] = [
    { path, outcome: layout ? 'created' : 'kept' },
    workflow.change,
    extend(
      join(project, '.gitignore'),
      'What oracle-regress leaves beside a failing test',
      ignoreLines(testDir),
    ),
    extend(
      join(project, '.gitattributes'),
      'Test inputs and oracles stay byte for byte',
      attributeLines(testDir, tests),
    ),
  ]
  const ignored = ignoredByGit(project, tests)
  const warnings = [
    layout?.unpaired[0] && `found no input for ${some(layout.unpaired)}`,
    ignored[0] && `git ignores ${some(ignored)}, which a clone will need; use "git add --force"`,
    workflow.warning,
    program !== undefined && tests.length === 0 && '--program is not used, as there are no tests yet',
    program !== undefined &&
      !layout &&
      hasProgram &&
      `--program is not used, as ${shownPath(path)} names one`,
  ].filter((warning) => typeof warning === 'string')
  return { root, layout: layout?.kind, tests: tests.length, needsProgram, changes, warnings }
}

function likelyDir(): string {
  const holdsFiles = (name: string): boolean =>
    statSync(name, { throwIfNoEntry: false })?.isDirectory() === true
  return [defaultDir(), ...OTHER_TEST_FOLDERS].find(holdsFiles) ?? defaultDir()
}

function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined
}

function create(path: string, text: string): void {
  writeDurably(path, { bytes: Buffer.from(text) })
}

function configFor({ kind, config }: Layout): string {
  const wantsProgram = config.program === undefined && (kind === 'flat' || kind === 'pairs')
  const hint = wantsProgram ? '# program: ./your-program\n' : ''
  return SCHEMA_LINE + INTRODUCTIONS[kind] + hint + toYaml({ ...newSettings(), ...config })
}

async function testsIn(root: string): Promise<readonly TestCase[]> {
  try {
    return (await loadSuite({ dir: root, withoutProgram: true })).tests
  } catch (error) {
    if (error instanceof NoTestsError) return []
    throw error
  }
}

function loads(root: string): Promise<boolean> {
  return loadSuite({ dir: root }).then(Boolean, () => false)
}

function addWorkflow(project: string, settings: WorkflowSettings): { change: Change; warning?: string } {
  const folder = join(project, '.github/workflows')
  const existing = findFiles(folder, ['*.{yml,yaml}']).find((name) =>
    runsFolder(join(folder, name), settings.testDir),
  )
  if (existing) return { change: { path: join(folder, existing), outcome: 'kept' } }
  const path = join(project, WORKFLOW_PATH)
  if (isThere(path)) {
    return {
      change: { path, outcome: 'kept' },
      warning: `${WORKFLOW_PATH} does not run ${settings.testDir}; add a step for it`,
    }
  }
  create(path, workflowText(settings))
  const warning =
    settings.build === undefined
      ? `if the program needs building, add that step to ${WORKFLOW_PATH}`
      : undefined
  return { change: { path, outcome: 'created' }, warning }
}

function runsFolder(workflow: string, testDir: string): boolean {
  type Job = { steps?: { uses?: string; with?: Record<string, unknown> }[] }
  const action = ACTION.replace(/^[^/]*|[^@]*$/g, '')
  try {
    return Object.values<Job>(parse(readFileSync(workflow, 'utf8')).jobs)
      .flatMap(({ steps = [] }) => steps)
      .some((step) => step.uses?.includes(action) && (step.with?.['test-dir'] ?? 'tests') === testDir)
  } catch {
    return false
  }
}

function extend(path: string, comment: string, lines: readonly string[]): Change {
  const outcome = existsSync(path) ? 'extended' : 'created'
  return { path, outcome: appendMissing(path, comment, lines) ? outcome : 'kept' }
}

/** Many a .gitignore has *.out, for a.out. */
function ignoredByGit(project: string, tests: readonly TestCase[]): string[] {
  const needed = tests.flatMap(({ input, outputs }) =>
    [input ?? [], outputs.map(({ oracle }) => oracle)].flat(),
  )
  const paths = needed.map((path) => relativePath(project, path)).join('\0')
  return listedByGit(project, ['check-ignore', '-z', '--stdin'], paths).map(shownPath)
}

function some([first, ...others]: readonly string[]): string {
  return others.length === 0 ? `${first}` : `${first} and ${counted(others.length, 'other file')}`
}
