import { type ChildProcess, spawn } from 'node:child_process'
import { closeSync, fstatSync } from 'node:fs'
import type { Readable } from 'node:stream'
import { isatty } from 'node:tty'
import type { Content } from '../../base/content.js'
import { errorCode } from '../../base/system-error.js'
import type { Exit } from '../launcher.js'
import { OutputCollector } from '../output-collector.js'
import { killTreeOnWindows } from '../process-groups.js'
import { keepOpenable, openPipe } from './pipes.js'
import { relayStdin, restOfFile, stdinKind } from './standard-input.js'

/** How long a silent background child may hold the output after the command has ended. */
const BACKGROUND_GRACE_MS = 1000
/** Ctrl-C reaches the program from the terminal, and it may want to tidy up. */
const INTERRUPT_GRACE_MS = 1000
const NOTHING: Content = { bytes: new Uint8Array(0) }

/** One run of the command that `record` was given. */
export interface PassThroughRun {
  readonly exit: Exit
  /** The system's error code, when the program did not start. */
  readonly startError?: string
  readonly stdin: Content
  readonly stdout: Content
  readonly stderr: Content
  /** Both streams went to one file or pipe, so they were kept as one, in their true order. */
  readonly isMerged: boolean
  /** Whoever read the output left before its end. */
  readonly wasCutOff: boolean
  readonly seconds: number
}

/** Runs a command on this process's own standard streams, and keeps a copy of each. */
export async function passThrough(
  [program = '', ...args]: readonly string[],
  env: Readonly<Record<string, string>>,
  newPath: () => string,
  signal: AbortSignal,
): Promise<PassThroughRun> {
  const kind = stdinKind()
  const fromFile = kind === 'file' ? restOfFile(newPath) : NOTHING
  const isMerged = outputsShareAFile()
  const input = kind === 'pipe' ? openPipe(newPath(), 'reading') : undefined
  const output = openPipe(newPath(), 'writing')
  const errors = isMerged ? undefined : openPipe(newPath(), 'writing')

  const began = performance.now()
  const child = spawn(program, args, {
    env: { ...process.env, ...env },
    stdio: [
      kind === 'pipe' ? (input?.theirs ?? 'pipe') : 'inherit',
      output?.theirs ?? 'pipe',
      (errors ?? output)?.theirs ?? 'pipe',
    ],
  })
  for (const pipe of [input, output, errors]) if (pipe) closeSync(pipe.theirs)
  const feed = input?.ours ?? child.stdin
  const endStdin = feed ? relayStdin(feed, newPath) : (): Content => fromFile
  const stopReopening = input && keepOpenable(input)
  const ended = endOf(child, signal)
  const [{ exit, startError }, stdout, stderr] = await Promise.all([
    ended,
    relay(output?.ours ?? child.stdout, process.stdout, ended, newPath),
    relay(errors?.ours ?? child.stderr, process.stderr, ended, newPath),
  ])
  stopReopening?.()
  return {
    exit,
    startError,
    stdin: endStdin(),
    stdout: stdout.content,
    stderr: stderr.content,
    isMerged,
    wasCutOff: stdout.wasCutOff || stderr.wasCutOff,
    seconds: (performance.now() - began) / 1000,
  }
}

function outputsShareAFile(): boolean {
  if (process.platform === 'win32' || isatty(1)) return false
  const [out, err] = [fstatSync(1), fstatSync(2)]
  return !out.isCharacterDevice() && out.ino !== 0 && out.ino === err.ino && out.dev === err.dev
}

function endOf(
  child: ChildProcess,
  signal: AbortSignal,
): Promise<Pick<PassThroughRun, 'exit' | 'startError'>> {
  const stop = (): void => {
    if (process.platform === 'win32') killTreeOnWindows(child)
    else child.kill()
    setTimeout(() => child.kill('SIGKILL'), INTERRUPT_GRACE_MS).unref()
  }
  signal.addEventListener('abort', () => setTimeout(stop, INTERRUPT_GRACE_MS).unref())
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ exit: {}, startError: errorCode(error) }))
    child.on('exit', (code, name) => resolve({ exit: code === null ? { signal: String(name) } : { code } }))
  })
}

async function relay(
  from: Readable | null,
  to: NodeJS.WriteStream,
  ended: Promise<unknown>,
  newPath: () => string,
): Promise<{ content: Content; wasCutOff: boolean }> {
  if (!from) return { content: NOTHING, wasCutOff: false }
  const collector = new OutputCollector(newPath)
  let wasCutOff = false
  // Closing our end gives the program the broken pipe that it would have met.
  to.once('error', () => {
    wasCutOff = true
    from.destroy()
  })
  from.on('data', (chunk: Buffer) => collector.write(chunk)).pipe(to, { end: false })
  const closed = new Promise((resolve) => from.on('close', resolve))
  await ended
  let seen = -1
  const watch = setInterval(() => {
    if (collector.size === seen && !from.isPaused()) from.destroy()
    seen = from.isPaused() ? -1 : collector.size
  }, BACKGROUND_GRACE_MS)
  await closed
  clearInterval(watch)
  return { content: collector.end(), wasCutOff }
}
