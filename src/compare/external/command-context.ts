import type { ShellName } from '../../process/shell-names.js'

/** How `filter` and `checker` run. */
export interface CommandContext {
  readonly cwd?: string
  readonly env?: NodeJS.ProcessEnv
  readonly shell?: ShellName
  /** Seconds that they may take; 0 for no limit. */
  readonly timeout?: number
  readonly signal?: AbortSignal
}
