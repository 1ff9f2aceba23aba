import { existsSync, mkdirSync } from 'node:fs'
import { constants } from 'node:os'
import { resolve } from 'node:path'
import { sizeOf } from '../../base/content.js'
import { isInside, realPath, shownPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { remarksOnNewOracle } from '../../oracle/new-oracle-remarks.js'
import { signalOf } from '../../process/exit-status.js'
import type { PassThroughRun } from '../../process/pass-through/pass-through.js'
import { withSession } from '../../process/session.js'
import type { ShellName } from '../../process/shell-names.js'
import { findShell } from '../../process/shells.js'
import { tailOf } from '../../process/stderr-tail.js'
import type { RunContext } from '../../run/execute.js'
import { runContextOf } from '../../run/execute.js'
import { defaultDir } from '../../suite/load-suite.js'
import { callPathsOf } from './call-paths.js'
import { variablesOf } from './env-variables.js'
import { withLock } from './lock.js'
import { findNeededFiles, guessNeededFiles, type TriedPlan } from './needed-files.js'
import { type Observation, observe } from './observe.js'
import { replayer } from './replay.js'
import { inspectDestination, saveEntry } from './save.js'
import { entryFor, type RecordContext, type ReplayPlan } from './suite-entry.js'
import { checkName, defaultTestName } from './test-name.js'

const NOT_EXECUTABLE = 126
const NOT_FOUND = 127
const OTHER_DESCRIPTOR = /\/(?:dev|proc\/self)\/fd\/(?![012]\b)/
const SHELL_COMPLAINT = /^\S*(?:sh|\.sh): (?:(?:line )?\d+: )?(.+): (?:command )?not found$/m
/** What a shell prints when one of its programs crashes, even where its own status is 0. */
const SHELL_REPORTS_CRASH =
  /^(?:\S*sh: (?:line \d+: )? *\d+ )?(Segmentation fault|Floating point exception|Bus error|Illegal instruction|Aborted(?= \(core))/m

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
    const bench = runContextOf(session, root, signal)
    const newPath = (): string => bench.session.scratch.newPath()
    const observation = await observe(
      { words, callPaths, env: variables.env, inputs, ignore },
      newPath,
      signal,
    )
    const ended = { status: statusOf(observation.call), root }
    try {
      signal.throwIfAborted()
      refuseFailedCall(observation)
      const context = { observation, defaults, shell, asked: inputs, ...variables }
      return { ...ended, ...(await save(context, inputs, options, bench, signal)) }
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

function statusOf({ exit, startError }: PassThroughRun): number {
  if (startError !== undefined) return startError === 'ENOENT' ? NOT_FOUND : NOT_EXECUTABLE
  return exit.code ?? 128 + (constants.signals[exit.signal as NodeJS.Signals] ?? 0)
}

function refuseFailedCall({ words, call }: Observation): void {
  const status = statusOf(call)
  const lastOutput = tailOf(call.isMerged ? call.stdout : call.stderr)
  const missing = SHELL_COMPLAINT.exec(lastOutput)?.[1]
  const signal = signalOf(call.exit)
  if (call.wasCutOff) throw new UsageError('its output was not read to the end. Send it to a file.')
  const descriptor = words.find((word) => OTHER_DESCRIPTOR.test(word))
  if (descriptor)
    throw new UsageError(`${descriptor} will not be open in a test. Give the program a file, or use stdin.`)
  if (signal) throw new UsageError(`the command was killed by ${signal}, and a crash is no oracle.`)
  const crash = /(^|\/)(ba|da)?sh$/.test(words[0] ?? '')
    ? SHELL_REPORTS_CRASH.exec(lastOutput)?.[1]
    : undefined
  if (crash) throw new UsageError(`one of its programs crashed (${crash}), and a crash is no oracle.`)
  if (status === NOT_FOUND || missing) {
    const name = call.startError ? words[0] : (missing ?? 'a program')
    const script =
      /\s/.test(name ?? '') && call.startError ? " For a pipeline, use bash -o pipefail -c '...'." : ''
    throw new UsageError(`${name} was not found. Build it, or fix its path.${script}`)
  }
  if (status === NOT_EXECUTABLE) {
    throw new UsageError(`${call.startError ? words[0] : 'a program'} cannot be run. Make it executable.`)
  }
}

async function save(
  context: RecordContext,
  inputs: readonly string[],
  options: RecordOptions,
  bench: RunContext,
  signal: AbortSignal,
): Promise<Saved> {
  const { observation } = context
  // The replay names the program by a path through the test folder, so that folder must exist.
  mkdirSync(bench.root, { recursive: true })
  const tried = options.replay
    ? await findNeededFiles(observation, inputs, replayer(context, bench, signal))
    : guessNeededFiles(observation, inputs)
  const name = await withLock(bench.root, signal, () =>
    saveEntry(bench.root, options.name ?? defaultTestName(observation), (unused) =>
      entryFor(unused, context, tried.plan),
    ),
  )
  return { name, plan: tried.plan, warnings: await warningsOf(observation, tried) }
}

async function warningsOf(
  { outputs, programs, callPaths, sawAllFiles, unmatchedGlobs }: Observation,
  { plan, replay }: TriedPlan,
): Promise<string[]> {
  const kept = new Set(plan.outputs.map(({ name }) => name))
  const dropped = outputs.map(({ name }) => name).filter((name) => !kept.has(name))
  const differing = replay?.differing ?? []
  const filled = plan.outputs.filter(({ content }) => sizeOf(content) > 0)
  const doubts: string[] = []
  for (const { name, content } of filled) doubts.push(...(await remarksOnNewOracle(`of ${name}`, content)))
  const outsidePrograms = programs.filter(
    ({ word, path }) => word === 0 && !isInside(callPaths.project, path),
  )
  return [
    differing.length > 0 && `${differing.join(', ')} came out otherwise in a replay`,
    ...unmatchedGlobs.map((glob) => `--ignore ${glob} matches no file that the command wrote`),
    dropped.length > 0 && `a replay did not write ${dropped.join(', ')}, so the test leaves that out`,
    !sawAllFiles && `${shownPath(callPaths.base)} holds too many files to watch; only the nearest were`,
    ...outsidePrograms.map(({ path }) => `${path} is not in the project, so a clone needs it installed`),
    filled.length === 0 && 'the command wrote nothing, so the test checks little but its exit status',
    ...doubts,
  ].filter((warning) => warning !== false)
}
