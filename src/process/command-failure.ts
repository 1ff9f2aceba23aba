import { spawnSync } from 'node:child_process'
import { shorten, visibleLine } from '../base/display.js'
import { escapeRegex } from '../base/escape-regex.js'
import { missingProgram, missingRedirection } from './cmd/start-failure.js'
import { describeSignal, isProgramFault, raisedSignal, signalOf, statusOf } from './exit-status.js'
import type { CommandResult } from './run-command.js'
import { tailOf, withExplanation } from './stderr-tail.js'

/** A crash, or a command that could not be run as written. Its output cannot be trusted, whatever its status. */
export interface CommandFailure {
  readonly kind: 'crash' | 'command'
  readonly message: string
  readonly signal?: string
}

const NOT_EXECUTABLE = 126
const NOT_FOUND = 127
const NOT_FOUND_IN_CMD = 9009
const SYNTAX_ERROR = 2

const PATH_IS_LITERAL = '"env" does not expand $PATH, so set PATH in the command'

const FROM_SHELL = String.raw`^\S*/(?:ba)?sh: (?:eval: )?(?:(?:line )?\d+: )?`
const SAYS_NOT_FOUND = new RegExp(
  `${FROM_SHELL}(?:exec: )?(?!cd: |line \\d|\\d+: )(.+): (?:not found|command not found|No such file or directory)$|^'(.+)' is not recognized as an internal`,
  'm',
)
/** `env` starts the programs that need a variable which sh cannot hold. */
const ENV_SAYS_NOT_FOUND = /^(?:\/usr\/bin\/env|nice): ['‘]?(.+?)['’]?: No such file or directory$/m
const SAYS_CANNOT_REDIRECT = new RegExp(`${FROM_SHELL}(can(?:not|'t) (?:open|create) (.+): .+)$`, 'm')
/** Under `set -e`, the bash of macOS gives status 1 for this, and not 126. */
const SAYS_NOT_ALLOWED = new RegExp(`${FROM_SHELL}(\\S*/\\S+): Permission denied$`, 'm')
/** Each of the messages above holds one of these, and most output holds none. */
const MAY_BE_FROM_SHELL = /sh: |env: |nice: |' is not recognized/

/** The end of what a command wrote to stderr, or to both streams where they are merged. */
export function stderrTailOf({ request, stdout, stderr }: CommandResult): string {
  return tailOf(request.mergeStderr ? stdout : stderr)
}

/** A crash or a program that could not start, anywhere in a command. A status in `expected` is neither. */
export function failureOf(
  result: CommandResult,
  expected: readonly number[] = [],
  stderrTail: string = stderrTailOf(result),
): CommandFailure | undefined {
  const failure = firstFailure(result, expected, stderrTail)
  const isPathLiteral = failure?.kind === 'command' && /\$\{?PATH\b/.test(result.request.env.PATH ?? '')
  return isPathLiteral ? { ...failure, message: `${failure.message}; ${PATH_IS_LITERAL}` } : failure
}

function firstFailure(
  result: CommandResult,
  expected: readonly number[],
  stderrTail: string,
): CommandFailure | undefined {
  const isFromSh = result.shell.name !== 'cmd'
  // An earlier stage comes first, as its failure is what makes a later one fail.
  for (const { name, role, code } of result.innerStatuses.filter(({ code }) => !expected.includes(code))) {
    const shown = shorten(visibleLine(name), 60)
    const signal = signalOf({ code }, true)
    // The script may expect this crash, so it gets only a warning.
    if (role === 'excused' || role === 'printed') continue
    if (signal !== undefined && (role === 'stage' || role === 'source' || isProgramFault(signal)))
      return {
        kind: 'crash',
        signal,
        message: withExplanation(`${shown} was killed by ${describeSignal(signal)}`, stderrTail),
      }
    const problem = role === 'stage' || role === 'source' ? startProblem(code, stderrTail, shown) : undefined
    if (problem) return { kind: 'command', message: problem }
  }
  const status = statusOf(result.exit)
  const isExpected = status !== undefined && expected.includes(status)
  const signal = signalOf(result.exit, isFromSh) ?? raisedSignal(result.exit, stderrTail)
  if (signal !== undefined && !isExpected)
    return {
      kind: 'crash',
      signal,
      message: withExplanation(`killed by ${describeSignal(signal)}`, stderrTail),
    }
  const problem =
    (isFromSh ? undefined : problemInCmd(result, stderrTail)) ??
    (isExpected ? undefined : startProblem(status, stderrTail)) ??
    (isFromSh ? syntaxProblem(result, stderrTail) : undefined) ??
    problemByShellMessage(result, expected, stderrTail)
  return problem === undefined ? undefined : { kind: 'command', message: problem }
}

function notFound(name: string): string {
  return `program not found: ${visibleLine(name)} (build it, or fix its path)`
}

function missingByWording(stderrTail: string): string | undefined {
  const match = SAYS_NOT_FOUND.exec(stderrTail)
  return match?.[1] ?? match?.[2]
}

function startProblem(status: number | undefined, stderrTail: string, program?: string): string | undefined {
  if (status === NOT_EXECUTABLE)
    return withExplanation(
      `${program ?? 'the program'} cannot be run (exit status 126; is it executable?)`,
      stderrTail,
    )
  if (status !== NOT_FOUND && status !== NOT_FOUND_IN_CMD) return undefined
  const name = missingByWording(stderrTail) ?? ENV_SAYS_NOT_FOUND.exec(stderrTail)?.[1]
  if (name !== undefined) return notFound(name)
  return withExplanation(
    `a program was not found (exit status ${status}${program ? ` from ${program}` : ''})`,
    stderrTail,
  )
}

function problemInCmd({ exit, request, inherited }: CommandResult, stderrTail: string): string | undefined {
  const context = { cwd: request.cwd, env: { ...inherited, ...request.env } }
  const outcome = { hasFailed: exit.code !== 0, stderrTail }
  const program = missingProgram(request.command, context, outcome)
  if (program !== undefined) return notFound(program)
  const file = missingRedirection(request.command, context, outcome)
  return file === undefined ? undefined : `the shell cannot open ${visibleLine(file)}`
}

function syntaxProblem(
  { exit, analysis, shell, request }: CommandResult,
  stderrTail: string,
): string | undefined {
  const mayBeOne = analysis.hasValidSyntax
    ? exit.code === SYNTAX_ERROR && /syntax/i.test(stderrTail)
    : exit.code !== 0
  if (!mayBeOne) return undefined
  const check = spawnSync(shell.program, ['-n'], {
    input: request.command,
    encoding: 'utf8',
    windowsHide: true,
  })
  return check.status ? withExplanation('the command has a syntax error', check.stderr) : undefined
}

/** Reads the shell's own error message. It is the only sign of a failure whose status is lost, as in `echo $(solver)`. */
function problemByShellMessage(
  { request }: CommandResult,
  expected: readonly number[],
  stderrTail: string,
): string | undefined {
  if (!MAY_BE_FROM_SHELL.test(stderrTail)) return undefined
  // A program may print the same message about a command that it ran itself, which is its own business.
  const isInCommand = (name: string): boolean =>
    request.command.includes(name) || /[$%*]/.test(request.command)
  const denied = SAYS_NOT_ALLOWED.exec(stderrTail)?.[1]
  if (denied !== undefined && isProgramIn(request.command, denied) && !expected.includes(NOT_EXECUTABLE))
    return `${visibleLine(denied)} cannot be run (permission denied; is it executable?)`
  const lostByEnv = ENV_SAYS_NOT_FOUND.exec(stderrTail)?.[1]
  const missing =
    missingByWording(stderrTail) ?? (lostByEnv && request.command.includes(lostByEnv) ? lostByEnv : undefined)
  // bash has the same words for a file that is missing after `<` or `>`.
  const isFile =
    missing !== undefined && new RegExp(`[<>] *['"]?${escapeRegex(missing)}`).test(request.command)
  if (missing !== undefined && !isFile)
    return isInCommand(missing) && !expected.includes(NOT_FOUND) ? notFound(missing) : undefined
  const [, complaint, file] = isFile
    ? [stderrTail, `cannot open ${missing}: No such file or directory`, missing]
    : (SAYS_CANNOT_REDIRECT.exec(stderrTail) ?? [])
  const isExpected = expected.some((status) => status !== 0)
  return complaint && file && isInCommand(file) && !isExpected
    ? `the shell ${visibleLine(complaint)}`
    : undefined
}

function isProgramIn(command: string, name: string): boolean {
  return new RegExp(`(?:^|[;&|(])\\s*['"]?${escapeRegex(name)}`, 'm').test(command)
}
