import { UsageError } from '../base/usage-error.js'
import { prepareForCmd } from './cmd/prepare.js'
import type { Environment } from './launcher.js'
import type { CommandAnalysis, CommandRequest } from './prepared-command.js'
import { type LimitedRun, type Limits, runWithinLimits } from './run-within-limits.js'
import type { Session } from './session.js'
import type { InnerStatus } from './sh/inner-statuses.js'
import { prepareScript } from './sh/prepare.js'
import { findShell, type Shell } from './shells.js'

export interface CommandResult extends LimitedRun {
  readonly request: CommandRequest
  readonly shell: Shell
  readonly inherited: Environment
  readonly analysis: CommandAnalysis
  /** In the order in which they ended. */
  readonly innerStatuses: readonly InnerStatus[]
}

/**
 * Runs a user's shell command within its limits: a test, a filter, a checker or a build.
 * Large output goes to a file from `newPath`. It throws a UsageError if the command cannot be given to its shell.
 */
export async function runCommand(
  session: Session,
  request: CommandRequest,
  limits: Limits,
  newPath: () => string = () => session.scratch.newPath(),
): Promise<CommandResult> {
  if ([request.command, ...Object.entries(request.env).flat()].some((text) => text.includes('\0'))) {
    throw new UsageError('the command or its environment holds a NUL character; remove it')
  }
  const shell = findShell(request.shell)
  const { text, env, isSimple, analysis, innerStatuses } =
    shell.name === 'cmd'
      ? prepareForCmd(request, session.env)
      : prepareScript(request, shell, session.env, newPath)
  const { cwd, stdin, mergeStderr, measuresStdin } = request
  const launch = { shell, text, env, isSimple, cwd, stdin, mergeStderr, measuresStdin }
  const ended = await runWithinLimits(session.launcher, launch, limits, newPath)
  return { request, shell, inherited: session.env, analysis, innerStatuses: innerStatuses(), ...ended }
}
