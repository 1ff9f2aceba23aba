/** The one way that tests are started. An implementation may not change what a test sees. */
export interface Launcher {
  /** Runs `sh -c command` in a process group of its own. */
  start(launch: Launch, observer: Observer): Running
  /** Call it once nothing is running. */
  close(): Promise<void>
}

export interface Launch {
  readonly command: string
  readonly cwd: string
  /** Added to the launcher's environment. */
  readonly env: Readonly<Record<string, string>>
  /** A file; empty when absent. */
  readonly stdin?: string
  /** Both streams go to one descriptor, and arrive as stdout. */
  readonly mergeStderr: boolean
}

export interface Observer {
  output(stream: 'stdout' | 'stderr', chunk: Buffer): void
  /** The command has ended, though a child of it may still hold its output. */
  exited(): void
}

export interface Running {
  /** Settles once the command has ended, its output is read and its process group is killed. */
  readonly finished: Promise<Exit>
  /** A process below which all of the test's processes lie. */
  readonly ancestor: number | undefined
  /** Signals the process group. After SIGKILL, `finished` no longer waits for the output to close. */
  signal(name: 'SIGTERM' | 'SIGKILL'): void
}

export interface Exit {
  readonly code?: number
  readonly signal?: string
}

export const SHELL = '/bin/sh'
