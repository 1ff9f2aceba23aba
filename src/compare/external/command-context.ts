import type { PlaceholderValues } from '../../process/fill-command.js'
import type { Environment } from '../../process/launcher.js'
import type { Session } from '../../process/session.js'
import type { ShellName } from '../../process/shell-names.js'

/** How `filter` and `checker` run. */
export interface CommandContext {
  readonly cwd?: string
  /** The run that they are part of. Without one, they get a session of their own. */
  readonly session?: Session
  /** The whole environment of that session of their own; this process's by default. */
  readonly env?: Environment
  readonly shell?: ShellName
  /** What the suite gives them, where `work` is what `{work}` stands for. */
  readonly fromSuite?: (work: string) => SuiteValues
  /** The test's scratch folder. Without one, `{work}` is an empty folder. */
  readonly work?: string
  /** Seconds that each of them, and the comparison, may take; 0 for no limit. */
  readonly timeout?: number
  readonly signal?: AbortSignal
}

export interface SuiteValues {
  readonly variables: Readonly<Record<string, string>>
  readonly placeholders: PlaceholderValues
}
