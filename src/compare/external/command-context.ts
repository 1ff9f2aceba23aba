import type { PlaceholderValues } from '../../process/fill-command.js'
import type { Environment } from '../../process/launcher.js'
import type { Session } from '../../process/session.js'
import type { ShellName } from '../../process/shell-names.js'

/** How `filter` and `checker` run. */
export interface CommandContext {
  readonly cwd?: string
  /** The session of the run that these commands belong to. Without one, a new session is started for them. */
  readonly session?: Session
  /** The whole environment of that new session. The default is the environment of this process. */
  readonly env?: Environment
  readonly shell?: ShellName
  /** The suite's variables and placeholders. `work` is the folder that `{work}` stands for. */
  readonly fromSuite?: (work: string) => SuiteValues
  /** The test's scratch folder. Without one, `{work}` is an empty folder. */
  readonly work?: string
  /** The time limit in seconds for each command and for the comparison, or 0 for none. */
  readonly timeout?: number
  readonly signal?: AbortSignal
}

interface SuiteValues {
  readonly variables: Readonly<Record<string, string>>
  readonly placeholders: PlaceholderValues
}
