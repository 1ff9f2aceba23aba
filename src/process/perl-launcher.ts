/// <reference path="./raw-import.d.ts" />
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import type { Environment, Exit, Launch, Launcher, LaunchResult, Observer, Running } from './launcher.js'
import { signalName, signalProcess } from './process-groups.js'
import workerScript from './worker.pl?raw'

const PRCTL_SYSCALL: Readonly<Record<string, number>> = {
  x64: 157,
  arm64: 167,
  riscv64: 167,
  ppc64: 171,
  s390x: 172,
}
const HEADER_BYTES = 5

/** Keeps one small Perl process for each test that runs at a time. worker.pl describes the messages. */
export function perlLauncher(perl: string, env: Environment): Launcher {
  // The first worker starts at once, so that it is ready when the suite has loaded.
  const all = [new Worker(perl, env)]
  const idle = [...all]
  return {
    start(launch, observer): Running {
      let worker = idle.pop()
      while (worker?.isGone) worker = idle.pop()
      if (!worker) {
        worker = new Worker(perl, env)
        all.push(worker)
      }
      return worker.run(launch, observer, (free) => idle.push(free))
    },
    async close(): Promise<void> {
      await Promise.all(all.map((worker) => worker.close()))
    },
  }
}

interface RunningCommand {
  readonly observer: Observer
  readonly resolve: (ending: LaunchResult) => void
  readonly reject: (error: Error) => void
  pid?: number
  exit?: Exit
  isExitTold?: boolean
}

class Worker {
  isGone = false
  readonly #child: ChildProcessWithoutNullStreams
  readonly #closed: Promise<void>
  #unread: Buffer = Buffer.alloc(0)
  #stderr = ''
  #command: RunningCommand | undefined

  constructor(perl: string, env: Environment) {
    const prctl = process.platform === 'linux' ? (PRCTL_SYSCALL[process.arch] ?? 0) : 0
    // The tests' environment goes by message, so that PERL5OPT or a missing locale cannot touch the worker.
    this.#child = spawn(perl, ['-e', workerScript, String(prctl)], { env: {}, detached: true })
    // When file descriptors run out, the child has no streams and emits an error, which would crash Node if unheard.
    this.#child.on('error', () => {})
    if (!this.#child.stdin) throw new Error('too many files are open; raise ulimit -n')
    this.#child.stdin.on('error', () => {})
    this.#child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk))
    this.#child.stderr.on('data', (chunk: Buffer) => {
      this.#stderr += chunk
    })
    this.#closed = new Promise<string>((resolve) => {
      this.#child.on('error', (error) => resolve(error.message))
      this.#child.on('close', (_, signal) =>
        resolve(this.#stderr.trim() || (signal ?? 'it was told to stop')),
      )
    }).then((reason) => this.#abandon(reason))
    this.#send('E', fieldsOf(env))
  }

  run(launch: Launch, observer: Observer, release: (worker: Worker) => void): Running {
    const { shell, text, cwd, stdin = '/dev/null', env } = launch
    const finished = new Promise<LaunchResult>((resolve, reject) => {
      const finish = (ending: LaunchResult): void => {
        release(this)
        resolve(ending)
      }
      this.#command = { observer, resolve: finish, reject }
    })
    const command = this.#command
    const switches = [launch.mergeStderr, launch.isSimple, launch.measuresStdin].map((on) => (on ? '1' : ''))
    this.#send('R', [text, shell.program, shell.flags.join(' '), cwd, stdin, ...switches, ...fieldsOf(env)])
    return {
      finished,
      ancestor: this.#child.pid,
      group: () => command?.pid,
      signal: (name) => {
        if (this.#command === command) this.#send(name === 'SIGKILL' ? 'K' : 'T', [])
      },
    }
  }

  close(): Promise<void> {
    this.#child.stdin.end()
    return this.#closed
  }

  #send(letter: string, fields: readonly string[]): void {
    const message = Buffer.from(`${letter}....${fields.join('\0')}`)
    message.writeUInt32BE(message.length - HEADER_BYTES, 1)
    this.#child.stdin.write(message)
  }

  #receive(chunk: Buffer): void {
    let bytes = this.#unread.length === 0 ? chunk : Buffer.concat([this.#unread, chunk])
    while (bytes.length >= HEADER_BYTES && bytes.length >= HEADER_BYTES + bytes.readUInt32BE(1)) {
      const end = HEADER_BYTES + bytes.readUInt32BE(1)
      if (this.#command)
        this.#handle(
          this.#command,
          String.fromCharCode(bytes.readUInt8(0)),
          bytes.subarray(HEADER_BYTES, end),
        )
      bytes = bytes.subarray(end)
    }
    this.#unread = bytes
    // A short command's exit and the end of its output arrive together, and then there is nothing to wait for.
    if (this.#command?.exit && !this.#command.isExitTold) {
      this.#command.isExitTold = true
      this.#command.observer.exited()
    }
  }

  #handle(command: RunningCommand, letter: string, body: Buffer): void {
    if (letter === '1' || letter === '2') command.observer.output(letter === '1' ? 'stdout' : 'stderr', body)
    else if (letter === 'P') command.pid = Number(body.toString())
    else if (letter === 'X') command.exit = decodeWaitStatus(Number(body.toString()))
    else if (command.exit) {
      this.#command = undefined
      const marks = body.toString()
      command.resolve({
        exit: command.exit,
        hasSurvivor: marks.includes('s'),
        stdinRead: marks.includes('r'),
      })
    }
  }

  #abandon(reason: string): void {
    this.isGone = true
    if (this.#command?.pid !== undefined) signalProcess(-this.#command.pid, 'SIGKILL')
    this.#command?.reject(new Error(`the process that launches tests ended (${reason})`))
    this.#command = undefined
  }
}

function fieldsOf(env: Environment): string[] {
  return Object.entries(env).map(([name, value]) => (value === undefined ? name : `${name}=${value}`))
}

function decodeWaitStatus(status: number): Exit {
  const signal = status & 0x7f
  return signal === 0 ? { code: status >> 8 } : { signal: signalName(signal) ?? `signal ${signal}` }
}
