import type { Environment } from './launcher.js'
import type { InnerStatus } from './sh/inner-statuses.js'
import type { ShellName } from './shell-names.js'

/** A command as the user wrote it, with its placeholders filled. */
export interface CommandRequest {
  readonly command: string
  /** sh by default, and cmd on Windows. */
  readonly shell?: ShellName
  readonly cwd: string
  /** Added to the session's environment. */
  readonly env: Readonly<Record<string, string>>
  /** A file; empty when absent. */
  readonly stdin?: string
  /** Both streams go to one descriptor, and arrive as stdout. */
  readonly mergeStderr: boolean
  /** Asks for `LaunchResult.stdinRead`. */
  readonly measuresStdin?: boolean
}

/** What the text of a command shows of the failures that could go unseen. */
export interface CommandAnalysis {
  /** False when our parser could not read it, which may or may not be a syntax error. */
  readonly hasValidSyntax: boolean
  readonly seesInnerStatuses: boolean
  /** It has a pipeline whose status is that of the last stage alone. */
  readonly hasUncheckedPipe: boolean
  /** It goes on after a line that fails. */
  readonly hasUncheckedLines: boolean
  /** It waits for a background job in a way that drops the job's status. */
  readonly hasUncheckedJob: boolean
  readonly lostVariables: readonly string[]
}

/** A command in the form in which its shell is given it. */
export interface PreparedCommand {
  readonly text: string
  readonly env: Environment
  readonly isSimple: boolean
  readonly analysis: CommandAnalysis
  /** Call it once the command has ended. */
  innerStatuses(): readonly InnerStatus[]
}
