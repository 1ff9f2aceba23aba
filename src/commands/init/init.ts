import { existsSync, lstatSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { realPath, relativePath, shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import type { TestResult } from '../../report/report.js'
import { defaultDir, loadSuite, OTHER_TEST_FOLDERS } from '../../suite/load-suite.js'
import { readConfig } from '../../suite/read-config.js'
import type { TestCase } from '../../suite/test-case.js'
import { configPath } from '../config-editing/config-file.js'
import { listedByGit, projectFolderOf } from '../project-folder.js'
import { createConfig, suiteIn } from './create-config.js'
import { type FoundLayout, findSuiteLayout } from './find-layout.js'
import { appendMissing, gitattributesLines, gitignoreLines } from './git-lines.js'
import { firstAndOthers, layoutNotes } from './notes.js'
import { actionFrom, addWorkflow, guessBuild } from './workflow.js'

export interface InitOptions {
  readonly dir?: string
  readonly program?: string
  readonly build?: string
  /** The repository that holds the Action, as OWNER/REPO or OWNER/REPO@REF. */
  readonly action?: string
  /** With false, the layout is guessed from file names alone and nothing is run. */
  readonly try?: boolean
  readonly signal?: AbortSignal
}

interface SetupChange {
  readonly path: string
  readonly outcome: 'created' | 'extended' | 'kept'
}

export interface Initialisation {
  readonly root: string
  /** Absent when the folder had an oracle.yml already. */
  readonly layout?: FoundLayout['kind']
  readonly tests: number
  /** The folder holds files, but none that pair up, so no oracle.yml was written. */
  readonly isUnrecognised: boolean
  /** One input and its oracle for each suite. */
  readonly examples: readonly { readonly input: string; readonly file: string }[]
  /** The tests that ran in a scratch copy. Absent when there was no trial. */
  readonly results?: readonly TestResult[]
  readonly needsProgram: boolean
  readonly changes: readonly SetupChange[]
  readonly warnings: readonly string[]
}

/** Sets a test folder and its repository up. It only creates files and appends lines. */
export async function init(options: InitOptions): Promise<Initialisation> {
  const { dir, build, signal } = options
  const program = options.program?.trim() || undefined
  const action = actionFrom(options.action)
  const cwd = realPath(process.cwd())
  const root = realPath(resolve(dir ?? likelyDir()))
  if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`${shownPath(root)} is a file. Name the folder that holds the tests.`)
  }
  const project = projectFolderOf(root)
  const testDir = relativePath(project, root)
  const path = configPath(root)
  const tries = options.try !== false
  const layout = isThere(path)
    ? undefined
    : await findSuiteLayout({ root, project, cwd, program, tries, signal })
  // No oracle.yml is written in this case, because it would block a second `init` with another --program.
  const isUnrecognised = layout?.kind === 'empty' && layout.files.length > 0
  const unusedFiles = layout && !isUnrecognised ? await createConfig(root, layout, action) : undefined
  const tests = isUnrecognised ? [] : ((await suiteIn(root))?.tests ?? [])

  const hasProgram = isThere(path) && readConfig(path).config.program !== undefined
  const needsProgram = !hasProgram && tests.length > 0 && !(await loads(root))
  const steps = {
    action,
    testDir,
    program: needsProgram ? program : undefined,
    build: build ?? guessBuild(project),
  }
  const workflow = addWorkflow(project, steps)
  const changes: SetupChange[] = [
    ...(isUnrecognised ? [] : [{ path, outcome: layout ? 'created' : 'kept' } as const]),
    { path: workflow.path, outcome: workflow.isNew ? 'created' : 'kept' },
    extend(
      join(project, '.gitignore'),
      'What oracle-regress leaves beside a failing test',
      gitignoreLines(testDir),
    ),
    extend(
      join(project, '.gitattributes'),
      'Test inputs and oracles stay byte for byte',
      gitattributesLines(testDir, tests),
    ),
  ]
  const ignored = ignoredByGit(project, tests)
  const warnings = [
    ...(layout ? layoutNotes(layout, unusedFiles) : []),
    ignored[0] && `git ignores ${firstAndOthers(ignored)}, which a clone will need; use "git add --force"`,
    ...workflow.notes,
    program !== undefined &&
      tests.length === 0 &&
      !isUnrecognised &&
      '--program is not used, as there are no tests yet',
    program !== undefined &&
      !layout &&
      hasProgram &&
      `--program is not used, as ${shownPath(path)} names one; delete that file to start again`,
  ].filter((warning) => typeof warning === 'string')
  const examples = layout?.suites.flatMap(({ suiteFiles }) => suiteFiles.main.links.slice(0, 1)) ?? []
  const found = {
    layout: layout?.kind,
    tests: tests.length,
    isUnrecognised,
    examples,
    results: layout?.results,
  }
  return { root, ...found, needsProgram, changes, warnings }
}

function likelyDir(): string {
  const isFolder = (name: string): boolean =>
    statSync(name, { throwIfNoEntry: false })?.isDirectory() === true
  return [defaultDir(), ...OTHER_TEST_FOLDERS].find(isFolder) ?? defaultDir()
}

function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined
}

function loads(root: string): Promise<boolean> {
  return loadSuite({ dir: root }).then(Boolean, () => false)
}

function extend(path: string, comment: string, lines: readonly string[]): SetupChange {
  const outcome = existsSync(path) ? 'extended' : 'created'
  return { path, outcome: appendMissing(path, comment, lines) ? outcome : 'kept' }
}

/** The test files that git ignores. This is common, because projects ignore *.out for the sake of a.out. */
function ignoredByGit(project: string, tests: readonly TestCase[]): string[] {
  const needed = tests.flatMap(({ input, outputs }) =>
    [input ?? [], outputs.map(({ oracle }) => oracle)].flat(),
  )
  const paths = needed.map((path) => relativePath(project, path)).join('\0')
  return listedByGit(project, ['check-ignore', '-z', '--stdin'], paths).map(shownPath)
}
