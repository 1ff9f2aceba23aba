import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { plainCause } from '../base/system-error.js'
import type { Warning } from '../base/warning.js'
import { failureOf, stderrTailOf } from '../process/command-failure.js'
import { commandWarnings } from '../process/command-warnings.js'
import { statusOf } from '../process/exit-status.js'
import { type CommandResult, runCommand } from '../process/run-command.js'
import { withExplanation } from '../process/stderr-tail.js'
import type { SuiteCommand } from '../suite/suite-commands.js'
import type { TestCase } from '../suite/test-case.js'
import type { RunContext } from './execute.js'
import { maskPathsInText } from './mask-paths.js'

const MOST_OUTPUT_BYTES = 2 ** 30
const NOT_EXECUTABLE = 126
/** Finds the script that a command starts with, as in `./check.sh` or `python3 check.py`. */
const SCRIPT =
  /^\s*(?:(?:(?:ba)?sh|python3?|perl|ruby|node|Rscript)\s+|(?=\S*\/))(\w[\w./-]*|\.[\w./-]+)\.(sh|py|pl|rb|m?js|R)(?=\s|$)/

/** What `requires` and `setup` mean for a test. */
export interface Readiness {
  /** Set when the test must not run. */
  readonly blocker?: Blocker
  readonly warnings: readonly Warning[]
}

export interface Blocker {
  /** `skipped` when `requires` failed. `error` when `setup` failed, or when `requires` itself is broken. */
  readonly status: 'skipped' | 'error'
  readonly message: string
  readonly command: string
  /** The end of what the command printed. */
  readonly outputTail?: string
}

const READY: Readiness = { warnings: [] }

/**
 * Runs each distinct `requires` and `setup` of these tests once, one after another. Call it before any test
 * starts. A test with no entry in the result may run, unless the run has been interrupted.
 */
export async function prepareTests(
  tests: readonly TestCase[],
  runContext: RunContext,
): Promise<ReadonlyMap<TestCase, Readiness>> {
  const done = new Map<string, Readiness>()
  const once = async (key: 'requires' | 'setup', command: SuiteCommand | undefined): Promise<Readiness> => {
    if (!command || runContext.signal.aborted) return READY
    const identity = JSON.stringify([key, command])
    const readiness = done.get(identity) ?? (await run(key, command, runContext))
    done.set(identity, readiness)
    return readiness
  }
  const prepared = new Map<TestCase, Readiness>()
  for (const test of tests.filter(({ requires, setup }) => requires ?? setup)) {
    const required = await once('requires', test.requires)
    prepared.set(test, required.blocker ? required : await once('setup', test.setup))
  }
  return prepared
}

function run(
  key: 'requires' | 'setup',
  { timeout, ...request }: SuiteCommand,
  runContext: RunContext,
): Promise<Readiness> {
  const masked = (text: string): string => maskPathsInText(text, runContext.rootLabels)
  const blocked = (status: Blocker['status'], message: string, outputTail?: string): Readiness => ({
    blocker: {
      status,
      message: masked(message),
      command: masked(request.command),
      outputTail: outputTail ? masked(outputTail) : undefined,
    },
    warnings: [],
  })
  const limits = { timeout, maxOutput: MOST_OUTPUT_BYTES, signal: runContext.signal }
  return runContext.session.scratch.withPaths(async (newPath) => {
    try {
      const result = await runCommand(runContext.session, { ...request, mergeStderr: true }, limits, newPath)
      const outputTail = stderrTailOf(result)
      const status = statusOf(result.exit)
      const failure = failureOf(result, [], outputTail)
      const stopped = stopOf(result, timeout)
      if (key === 'setup' && !stopped && !failure && status === 0)
        return { warnings: commandWarnings(result, key) }
      // A program that is not installed is a reason to skip. A crash or a mistyped command is an error.
      const isMeaningful =
        key === 'requires' &&
        !stopped &&
        status !== NOT_EXECUTABLE &&
        failure?.kind !== 'crash' &&
        !failure?.message.includes('syntax error')
      if (isMeaningful && status === 0) return READY
      const script = isMeaningful ? missingScript(request) : undefined
      if (script !== undefined)
        return blocked(
          'error',
          `"requires" failed: its script ${script} does not exist; fix the path, or to skip without it, start with: test -f ${script} &&`,
        )
      if (isMeaningful)
        return blocked(
          'skipped',
          outputTail === ''
            ? `"requires" failed: ${request.command}`
            : withExplanation('"requires" failed', outputTail),
        )
      return blocked(
        'error',
        `"${key}" failed: ${stopped ?? failure?.message ?? withExplanation(`exit status ${status}`, outputTail)}`,
        outputTail,
      )
    } catch (error) {
      return blocked('error', `"${key}" failed: ${plainCause(error)}`)
    }
  })
}

/**
 * The script of a `requires` command, if it does not exist. A mistyped path would skip the tests on every machine.
 */
function missingScript({ command, cwd }: Pick<SuiteCommand, 'command' | 'cwd'>): string | undefined {
  const script = SCRIPT.exec(command)?.slice(1).join('.')
  return script === undefined || existsSync(resolve(cwd, script)) ? undefined : script
}

function stopOf({ stop }: CommandResult, timeout: number): string | undefined {
  if (stop?.reason === 'timeout') return `timed out after ${timeout} s`
  if (stop?.reason === 'output-limit') return 'it printed too much'
  if (stop?.reason === 'background-process')
    return 'a background process still held its output after it ended; wait for that process, or start it before the run'
  return stop?.reason === 'environment' ? stop.problem : stop?.reason
}
