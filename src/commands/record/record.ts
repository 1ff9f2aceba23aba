import { existsSync, mkdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { isInside, realPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { withSession } from '../../process/session.js'
import type { ShellName } from '../../process/shell-names.js'
import { findShell } from '../../process/shells.js'
import { type RunContext, runContextOf } from '../../run/execute.js'
import { defaultDir } from '../../suite/load-suite.js'
import { callPathsOf } from './call-paths.js'
import { variablesOf } from './env-variables.js'
import { refuseFailedRun, shellStatusOf } from './failed-run.js'
import { withLock } from './lock.js'
import { findNeededFiles, guessNeededFiles } from './needed-files.js'
import { notesOnRecording } from './notes.js'
import { observe } from './observe.js'
import { replayer } from './replay.js'
import { inspectDestination, saveEntry } from './save.js'
import { entryFor, type RecordContext, type ReplayPlan } from './suite-entry.js'
import { checkName, defaultTestName } from './test-name.js'

export interface RecordOptions {
  readonly dir?: string
  readonly name?: string
  readonly shell?: ShellName
  readonly input?: readonly string[]
  readonly ignore?: readonly string[]
  readonly env?: readonly string[]
  readonly matrix?: readonly string[]
  readonly replay: boolean
}

interface Saved {
  readonly name: string
  readonly plan: ReplayPlan
  readonly warnings: readonly string[]
}

/**
 * The saved test, or the reason why none was saved. `status` is the command's exit status, as a shell would give
 * it.
 */
export type Recording = { readonly status: number; readonly root: string } & (
  | Saved
  | { readonly refusal: string }
)

/** Runs a command on this process's streams and adds it as a test. It throws only before the command has run. */
export async function record(
  words: readonly string[],
  options: RecordOptions,
  signal: AbortSignal,
): Promise<Recording> {
  const root = realPath(resolve(options.dir ?? defaultDir()))
  if (options.name !== undefined) checkName(options.name)
  const { config: defaults } = await inspectDestination(root)
  const { shell } = options
  findShell(shell ?? defaults.shell)
  const variables = variablesOf(options.env ?? [], options.matrix ?? [], defaults.env)
  const callPaths = callPathsOf(words, root, realPath(process.cwd()))
  const { ignore = [] } = options
  if (ignore.some((glob) => /^[./]*$/.test(glob)))
    throw new UsageError('--ignore needs a glob of files, such as "*.chk".')
  const inputs = (options.input ?? []).map((path) => checkedInput(path, callPaths.base))

  return withSession(async (session) => {
    const runContext = runContextOf(session, root, signal)
    const newPath = (): string => runContext.session.scratch.newPath()
    const observation = await observe(
      { words, callPaths, env: variables.env, inputs, ignore },
      newPath,
      signal,
    )
    const ended = { status: shellStatusOf(observation.commandRun), root }
    try {
      signal.throwIfAborted()
      refuseFailedRun(observation)
      const context = { observation, defaults, shell, asked: inputs, ...variables }
      return { ...ended, ...(await save(context, inputs, options, runContext, signal)) }
    } catch (error) {
      return { ...ended, refusal: signal.aborted ? 'it was interrupted.' : plainCause(error) }
    }
  })
}

function checkedInput(typed: string, base: string): string {
  const path = resolve(typed)
  if (!existsSync(path)) throw new UsageError(`--input ${typed}: it does not exist. Fix the path.`)
  if (isInside(base, path)) return path
  throw new UsageError(
    `--input ${typed}: it lies outside ${base}, where a clone would not have it. Move it inside.`,
  )
}

async function save(
  context: RecordContext,
  inputs: readonly string[],
  options: RecordOptions,
  runContext: RunContext,
  signal: AbortSignal,
): Promise<Saved> {
  const { observation } = context
  // The replay names the program by a path through the test folder, so that folder must exist.
  mkdirSync(runContext.root, { recursive: true })
  const tried = options.replay
    ? await findNeededFiles(observation, inputs, replayer(context, runContext, signal))
    : guessNeededFiles(observation, inputs)
  const name = await withLock(runContext.root, signal, () =>
    saveEntry(runContext.root, options.name ?? defaultTestName(observation), (unused) =>
      entryFor(unused, context, tried.plan),
    ),
  )
  return { name, plan: tried.plan, warnings: await notesOnRecording(observation, tried) }
}
