import { spawnSync } from 'node:child_process'
import { shorten, visibleLine } from '../base/display.js'
import { escapeRegex } from '../base/escape-regex.js'
import { missingProgram, missingRedirection } from './cmd/start-failure.js'
import { describeSignal, isProgramFault, raisedSignal, signalOf, statusOf } from './exit-status.js'
import { quoting, tailOf } from './last-words.js'
import type { CommandResult } from './run-command.js'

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

/** The end of what a command wrote to stderr, or to both streams where they are merged. */
export function lastWordsOf({ request, stdout, stderr }: CommandResult): string {
  return tailOf(request.mergeStderr ? stdout : stderr)
}

/** A crash or a program that could not start, anywhere in a command. A status in `expected` is neither. */
export function failureOf(
  result: CommandResult,
  expected: readonly number[] = [],
  said: string = lastWordsOf(result),
): CommandFailure | undefined {
  const failure = firstFailure(result, expected, said)
  const isPathLiteral = failure?.kind === 'command' && /\$\{?PATH\b/.test(result.request.env.PATH ?? '')
  return isPathLiteral ? { ...failure, message: `${failure.message}; ${PATH_IS_LITERAL}` } : failure
}

function firstFailure(
  result: CommandResult,
  expected: readonly number[],
  said: string,
): CommandFailure | undefined {
  const isFromSh = result.shell.name !== 'cmd'
  // An earlier stage comes first, as its failure is what makes a later one fail.
  for (const { name, role, code } of result.innerStatuses.filter(({ code }) => !expected.includes(code))) {
    const shown = shorten(visibleLine(name), 60)
    const signal = signalOf({ code }, true)
    // The script may expect this crash, so it gets only a warning.
    if (role === 'excused' || role === 'printed') continue
    if (signal !== undefined && (role === 'stage' || isProgramFault(signal)))
      return {
        kind: 'crash',
        signal,
        message: quoting(`${shown} was killed by ${describeSignal(signal)}`, said),
      }
    const problem = role === 'stage' ? startProblem(code, said, shown) : undefined
    if (problem) return { kind: 'command', message: problem }
  }
  const status = statusOf(result.exit)
  const isExpected = status !== undefined && expected.includes(status)
  const signal = signalOf(result.exit, isFromSh) ?? raisedSignal(result.exit, said)
  if (signal !== undefined && !isExpected)
    return { kind: 'crash', signal, message: quoting(`killed by ${describeSignal(signal)}`, said) }
  const problem =
    (isFromSh ? undefined : problemInCmd(result, said)) ??
    (isExpected ? undefined : startProblem(status, said)) ??
    (isFromSh ? syntaxProblem(result, said) : undefined) ??
    complaintOfShell(result, expected, said)
  return problem === undefined ? undefined : { kind: 'command', message: problem }
}

function notFound(name: string): string {
  return `program not found: ${visibleLine(name)} (build it, or fix its path)`
}

function missingByWording(said: string): string | undefined {
  const match = SAYS_NOT_FOUND.exec(said)
  return match?.[1] ?? match?.[2]
}

function startProblem(status: number | undefined, said: string, program?: string): string | undefined {
  if (status === NOT_EXECUTABLE)
    return quoting(`${program ?? 'the program'} cannot be run (exit status 126; is it executable?)`, said)
  if (status !== NOT_FOUND && status !== NOT_FOUND_IN_CMD) return undefined
  const name = missingByWording(said) ?? ENV_SAYS_NOT_FOUND.exec(said)?.[1]
  if (name !== undefined) return notFound(name)
  return quoting(`a program was not found (exit status ${status}${program ? ` from ${program}` : ''})`, said)
}

function problemInCmd({ exit, request, inherited }: CommandResult, said: string): string | undefined {
  const surroundings = { cwd: request.cwd, env: { ...inherited, ...request.env } }
  const outcome = { hasFailed: exit.code !== 0, said }
  const program = missingProgram(request.command, surroundings, outcome)
  if (program !== undefined) return notFound(program)
  const file = missingRedirection(request.command, surroundings, outcome)
  return file === undefined ? undefined : `the shell cannot open ${visibleLine(file)}`
}

function syntaxProblem({ exit, outline, shell, request }: CommandResult, said: string): string | undefined {
  const mayBeOne = outline.isUnderstood ? exit.code === SYNTAX_ERROR && /syntax/i.test(said) : exit.code !== 0
  if (!mayBeOne) return undefined
  const check = spawnSync(shell.program, ['-n'], {
    input: request.command,
    encoding: 'utf8',
    windowsHide: true,
  })
  return check.status ? quoting('the command has a syntax error', check.stderr) : undefined
}

/** Where no status shows it, as in `$(solver)`, the shell's complaint must still not pass for the program's output. */
function complaintOfShell(
  { request }: CommandResult,
  expected: readonly number[],
  said: string,
): string | undefined {
  // A program may print such a line about a command of its own.
  const isOurs = (name: string): boolean => request.command.includes(name) || /[$%*]/.test(request.command)
  const denied = SAYS_NOT_ALLOWED.exec(said)?.[1]
  if (denied !== undefined && isProgramIn(request.command, denied) && !expected.includes(NOT_EXECUTABLE))
    return `${visibleLine(denied)} cannot be run (permission denied; is it executable?)`
  const lostByEnv = ENV_SAYS_NOT_FOUND.exec(said)?.[1]
  const missing =
    missingByWording(said) ?? (lostByEnv && request.command.includes(lostByEnv) ? lostByEnv : undefined)
  // bash has the same words for a file that is missing after `<` or `>`.
  const isFile =
    missing !== undefined && new RegExp(`[<>] *['"]?${escapeRegex(missing)}`).test(request.command)
  if (missing !== undefined && !isFile)
    return isOurs(missing) && !expected.includes(NOT_FOUND) ? notFound(missing) : undefined
  const [, complaint, file] = isFile
    ? [said, `cannot open ${missing}: No such file or directory`, missing]
    : (SAYS_CANNOT_REDIRECT.exec(said) ?? [])
  const isExpected = expected.some((status) => status !== 0)
  return complaint && file && isOurs(file) && !isExpected ? `the shell ${visibleLine(complaint)}` : undefined
}

function isProgramIn(command: string, name: string): boolean {
  return new RegExp(`(?:^|[;&|(])\\s*['"]?${escapeRegex(name)}`, 'm').test(command)
}
