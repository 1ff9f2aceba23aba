import type { Shell } from './shells.js'

/** A variable that is undefined is removed. */
export type Environment = Readonly<Record<string, string | undefined>>

/** Starts shells. An implementation may not change what a command sees. */
export interface Launcher {
  /** Starts the shell in a process group of its own. */
  start(launch: Launch, observer: Observer): Running
  /** Call it once nothing is running. */
  close(): Promise<void>
}

export interface Launch {
  readonly shell: Shell
  readonly text: string
  /** The text is so plain that a shell which is already running would treat it just as a new shell does. */
  readonly isSimple: boolean
  readonly cwd: string
  /** Laid over the launcher's environment. */
  readonly env: Environment
  readonly stdin?: string
  readonly mergeStderr: boolean
  readonly measuresStdin?: boolean
}

export interface Observer {
  output(stream: 'stdout' | 'stderr', chunk: Buffer): void
  /** The command has ended, though a child of it may still hold its output. It may be left out if none does. */
  exited(): void
}

export interface Running {
  /** Settles once the command has ended, its output is read and its process group is killed. */
  readonly finished: Promise<LaunchResult>
  /** The pid from which the command's processes can be found: they descend from it, or are in its session. */
  readonly ancestor: number | undefined
  /** The command's process group, once that is known. */
  group(): number | undefined
  /** Signals the process group. After SIGKILL, `finished` no longer waits for the output to close. */
  signal(name: 'SIGTERM' | 'SIGKILL'): void
}

export interface Exit {
  readonly code?: number
  readonly signal?: string
}

export interface LaunchResult {
  readonly exit: Exit
  /** A process that could not be found and killed still holds the output. */
  readonly hasSurvivor?: boolean
  /** With `measuresStdin`: stdin was read to its end. A program that opens /dev/stdin anew does not show here. */
  readonly stdinRead?: boolean
}
