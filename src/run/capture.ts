import type { Content } from '../base/content.js'
import type { Warning } from '../base/warning.js'
import type { CommandContext } from '../compare/index.js'
import type { Exit } from '../process/launcher.js'
import type { OutputSpec } from '../suite/test-case.js'

/** What one run of a test produced. */
export interface Capture {
  /** The command as it was run, with this machine's folders masked. */
  readonly command?: string
  readonly exit?: Exit
  /** Why the output cannot be trusted. */
  readonly fault?: Fault
  readonly interrupted: boolean
  readonly capturedOutputs: readonly CapturedOutput[]
  readonly stdout: Content
  /** Empty where it is merged into stdout. */
  readonly stderr: Content
  /** The end of stderr, or of the merged output. It is set only with a fault. */
  readonly stderrTail?: string
  readonly warnings: readonly Warning[]
  /** How this test's filters and checkers run. */
  readonly commandContext: CommandContext
}

/** An error of the program or the machine, which leaves no output worth comparing. */
export interface Fault {
  readonly kind:
    | 'exit-status'
    | 'stderr'
    | 'crash'
    | 'timeout'
    | 'output-limit'
    | 'no-output'
    | 'command'
    | 'environment'
  readonly message: string
  /** The signal that ended a program that crashed. */
  readonly signal?: string
  /** Set when the program ended with `skip-exit`: the reason to give for skipping the test. */
  readonly skipReason?: string
}

/** A stream or a file to compare. */
export interface CapturedOutput {
  readonly spec: OutputSpec
  /** For a glob: the file's path below the glob's folder. */
  readonly member?: string
  readonly content: Content
  /** The content as it was written, before paths were masked, where that differs. */
  readonly unmasked?: Content
}
