import { setMaxListeners } from 'node:events'
import { mkdirSync, statSync } from 'node:fs'
import { type Content, sizeOf } from '../base/content.js'
import { isInside, shownPath } from '../base/paths.js'
import { isError, plainCause } from '../base/system-error.js'
import type { Warning } from '../base/warning.js'
import { stderrTailOf } from '../process/command-failure.js'
import { commandWarnings } from '../process/command-warnings.js'
import { signalOf, statusOf } from '../process/exit-status.js'
import { type CommandResult, runCommand } from '../process/run-command.js'
import type { Session } from '../process/session.js'
import type { Slowing } from '../process/slow-down.js'
import { withoutCrashNotice } from '../process/stderr-tail.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import type { Capture, CapturedOutput, Fault } from './capture.js'
import { commandContextOf } from './command-context.js'
import { expectsStatus, faultOf } from './faults.js'
import { maskPaths, maskPathsInText, type PathLabel } from './mask-paths.js'
import { labelsOf, rootLabels } from './path-labels.js'
import { type CopyStamps, collectFiles, copyInto, needsWorkFolder } from './work-folder.js'

/** What is needed to run the tests of one test folder. */
export interface RunContext {
  readonly session: Session
  readonly root: string
  readonly rootLabels: readonly PathLabel[]
  /** Stops the tests that are running. */
  readonly signal: AbortSignal
  /** Pauses each test again and again, so that `calibrate` can see which printed numbers are timings. */
  readonly slowing?: Slowing
}

export function runContextOf(session: Session, root: string, signal: AbortSignal): RunContext {
  // Each running test listens to the signal, and Node would warn of more than ten listeners.
  setMaxListeners(0, signal)
  return { session, root, rootLabels: rootLabels(root), signal }
}

const NOTHING: Content = { bytes: new Uint8Array(0) }
const EMPTY_CAPTURE: Capture = {
  interrupted: false,
  capturedOutputs: [],
  stdout: NOTHING,
  stderr: NOTHING,
  warnings: [],
  commandContext: {},
}

/** Runs a test once and hands what it produced to `use`. Its scratch files last until `use` settles. */
export function withCapture<Result>(
  test: TestCase,
  runContext: RunContext,
  use: (capture: Capture) => Promise<Result>,
): Promise<Result> {
  return runContext.session.scratch.withPaths(async (newPath) =>
    use(await execute(test, runContext, newPath).catch(captureOfError)),
  )
}

function captureOfError(error: unknown): Capture {
  const place = isError(error) && 'path' in error ? `cannot use ${shownPath(String(error.path))}: ` : ''
  return { ...EMPTY_CAPTURE, fault: { kind: 'environment', message: place + plainCause(error) } }
}

async function execute(test: TestCase, runContext: RunContext, newPath: () => string): Promise<Capture> {
  const work = test.command && (needsWorkFolder(test) || rulesUseWork(test)) ? newPath() : undefined
  const labels =
    work === undefined ? runContext.rootLabels : [...labelsOf(work, '<work>'), ...runContext.rootLabels]
  const commandContext = {
    session: runContext.session,
    work,
    ...commandContextOf(test, runContext.root, runContext.signal),
  }
  // Masked paths get forward slashes on Windows, so that one oracle serves every platform.
  const turnsSlashes = process.platform === 'win32' && (test.shell ?? 'cmd') !== 'cmd'
  const masked = (captured: CapturedOutput): CapturedOutput => {
    if (!test.maskPaths || captured.spec.rules.as === 'bytes' || captured.spec.rules.filter !== undefined)
      return captured
    const content = maskPaths(captured.content, labels, newPath, turnsSlashes)
    return content === captured.content ? captured : { unmasked: captured.content, ...captured, content }
  }
  if (!test.command) {
    const { capturedOutputs, fault, warnings } = collect(test, undefined, runContext.root, new Map())
    return { ...EMPTY_CAPTURE, fault, capturedOutputs: capturedOutputs.map(masked), warnings, commandContext }
  }

  const folder = work ?? runContext.root
  if (work !== undefined) mkdirSync(work)
  const stamps = copyInto(folder, test.copies)
  const command = test.command.resolve(folder)
  const request = {
    command,
    shell: test.shell,
    cwd: prepareCwd(test.cwd.resolve(folder), work),
    env: Object.fromEntries(Object.entries(test.env).map(([name, value]) => [name, value.resolve(folder)])),
    stdin: test.stdin,
    mergeStderr: test.stderr === 'merge',
  }
  const limits = {
    timeout: test.timeout,
    maxOutput: test.maxOutput,
    signal: runContext.signal,
    slowing: runContext.slowing,
  }
  const run = await runCommand(runContext.session, request, limits, newPath)

  const stderrTail = maskPathsInText(stderrTailOf(run), labels)
  const collected = collect(test, run, folder, stamps)
  const fault = faultOf(test, run, programStream(run, 'stderr'), stderrTail) ?? collected.fault
  return {
    command: maskPathsInText(command, labels),
    exit: { code: fault ? run.exit.code : statusOf(run.exit), signal: fault?.signal },
    fault,
    interrupted: run.stop?.reason === 'interrupted',
    capturedOutputs: fault ? collected.capturedOutputs : collected.capturedOutputs.map(masked),
    stdout: run.stdout,
    stderr: run.stderr,
    commandContext,
    stderrTail: fault && stderrTail !== '' ? stderrTail : undefined,
    warnings: [...warningsOf(test, run, fault), ...collected.warnings],
  }
}

function rulesUseWork({ outputs }: TestCase): boolean {
  return outputs.some(({ rules }) => rules.filter?.includes('{work}') || rules.checker?.includes('{work}'))
}

/** What the program wrote to a stream. After a crash, the shell may have added a line of its own. */
function programStream(run: CommandResult, stream: 'stdout' | 'stderr'): Content {
  const holdsStderr = stream === 'stderr' || run.request.mergeStderr
  const hasCrash = [run.exit, ...run.innerStatuses].some(({ code }) => signalOf({ code }, true))
  return holdsStderr && hasCrash ? withoutCrashNotice(run[stream]) : run[stream]
}

/** An oracle may hold the shell's notice of a crash, so the stream is also given with that notice, as `unmasked`. */
function capturedStream(
  spec: OutputSpec,
  stream: 'stdout' | 'stderr',
  run: CommandResult | undefined,
): CapturedOutput {
  if (!run) return { spec, content: NOTHING }
  const content = programStream(run, stream)
  return content === run[stream] ? { spec, content } : { spec, content, unmasked: run[stream] }
}

function prepareCwd(cwd: string, work: string | undefined): string {
  if (work !== undefined && isInside(work, cwd)) mkdirSync(cwd, { recursive: true })
  else if (!statSync(cwd).isDirectory())
    throw new Error(`cwd names the file ${shownPath(cwd)}; name a folder`)
  return cwd
}

function collect(
  test: TestCase,
  run: CommandResult | undefined,
  folder: string,
  stamps: CopyStamps,
): { capturedOutputs: CapturedOutput[]; fault?: Fault; warnings: Warning[] } {
  const parts = test.outputs.map((spec) =>
    spec.kind === 'stdout' || spec.kind === 'stderr'
      ? { capturedOutputs: [capturedStream(spec, spec.kind, run)], fault: undefined, warnings: [] }
      : collectFiles(test, spec, folder, stamps),
  )
  return {
    capturedOutputs: parts.flatMap(({ capturedOutputs }) => capturedOutputs),
    fault: parts.find(({ fault }) => fault)?.fault,
    warnings: parts.flatMap(({ warnings = [] }) => warnings),
  }
}

function warningsOf(test: TestCase, run: CommandResult, fault: Fault | undefined): Warning[] {
  const warnings = fault ? [] : commandWarnings(run, 'command', (status) => expectsStatus(test, status))
  if (test.checksNothing && sizeOf(run.stdout) > 0) {
    warnings.push({
      code: 'stdout-not-compared',
      message:
        'what it printed is not compared: add "outputs", or state "exit" if the status is all that counts',
    })
  }
  return warnings
}
