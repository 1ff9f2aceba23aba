import { mkdirSync } from 'node:fs'
import { type Content, sizeOf, sliceOf } from '../../base/content.js'
import { visibleLine } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import type { Warning } from '../../base/warning.js'
import { failureOf } from '../../process/command-failure.js'
import { commandWarnings } from '../../process/command-warnings.js'
import { describeSignal } from '../../process/exit-status.js'
import { fillCommand, PLACEHOLDER, type PlaceholderValues } from '../../process/fill-command.js'
import { type CommandResult, runCommand } from '../../process/run-command.js'
import { type Session, withSession } from '../../process/session.js'
import { LIMITS, megabytes } from '../limits.js'
import type { CommandContext } from './command-context.js'

/** A filter or a checker, and what one run of it is given. */
interface ToolCall {
  readonly key: 'filter' | 'checker'
  readonly template: string
  readonly stdin?: string
  readonly files?: PlaceholderValues
}

export interface ToolResult {
  /**
   * What went wrong, such as "exited with status 2", worded to follow "the filter". Undefined after a
   * success.
   */
  readonly fault?: string
  /** Why the command could not be started, if that is what went wrong. */
  readonly unusable?: string
  readonly stdout: Content
  /** The start of a filter's stderr, or of all that a checker printed. */
  readonly message: string
  readonly stdinRead: boolean
  readonly warnings: readonly Warning[]
}

export type RunTool = (call: ToolCall) => Promise<ToolResult>

const DEFAULT_SECONDS = 300
const MOST_MESSAGE_BYTES = 1_000_000
/** Finds jq and yq programs, in which `{name}` builds an object and is not one of our placeholders. */
const JQ_PROGRAM = /\b[jy]q\s[^'|;&]*'[^']*'/g

/** Gives `use` a function that runs filters and checkers in the same way as tests. Their files are deleted when `use` ends. */
export function withToolRunner<Result>(
  context: CommandContext,
  use: (run: RunTool, newPath: () => string) => Promise<Result>,
): Promise<Result> {
  const inSession = (session: Session): Promise<Result> =>
    session.scratch.withPaths((newPath) => use(toolRunner(session, context, newPath), newPath))
  return context.session ? inSession(context.session) : withSession(inSession, context.env)
}

function toolRunner(session: Session, context: CommandContext, newPath: () => string): RunTool {
  const { cwd = process.cwd(), shell, signal, timeout = DEFAULT_SECONDS } = context
  const suite = context.fromSuite?.(context.work ?? emptyFolder(newPath()))
  return async ({ key, template, stdin, files }) => {
    signal?.throwIfAborted()
    const inJq = new Set(template.match(JQ_PROGRAM)?.join().match(PLACEHOLDER))
    const placeholders = Object.entries(suite?.placeholders ?? {}).filter(([name]) => !inJq.has(`{${name}}`))
    const command = fillCommand(template, { ...Object.fromEntries(placeholders), ...files }, shell)
    const mergeStderr = key === 'checker'
    const result = await runCommand(
      session,
      {
        command,
        shell,
        cwd,
        env: suite?.variables ?? {},
        stdin,
        mergeStderr,
        measuresStdin: stdin !== undefined,
      },
      { timeout, maxOutput: LIMITS.filteredBytes, signal },
      newPath,
    )
    signal?.throwIfAborted()
    if (result.stop?.reason === 'environment')
      throw new UsageError(`the ${key} "${visibleLine(template)}": ${result.stop.problem}.`)
    return {
      ...verdictOf(result, timeout),
      stdout: result.stdout,
      message: leadingText(mergeStderr ? result.stdout : result.stderr),
      stdinRead: result.stdinRead === true,
      warnings: commandWarnings(result, key),
    }
  }
}

function emptyFolder(path: string): string {
  mkdirSync(path)
  return path
}

function verdictOf(result: CommandResult, timeout: number): Pick<ToolResult, 'fault' | 'unusable'> {
  if (result.stop?.reason === 'timeout') return { fault: `timed out after ${timeout} s` }
  if (result.stop?.reason === 'output-limit')
    return { fault: `printed more than ${megabytes(LIMITS.filteredBytes)}` }
  const failure = failureOf(result)
  if (failure?.signal) return { fault: `was killed by ${describeSignal(failure.signal)}` }
  if (failure) return { fault: 'could not start', unusable: failure.message }
  return result.exit.code === 0 ? {} : { fault: `exited with status ${result.exit.code}` }
}

export function leadingText(content: Content): string {
  return sliceOf(content, 0, Math.min(MOST_MESSAGE_BYTES, sizeOf(content))).toString()
}
