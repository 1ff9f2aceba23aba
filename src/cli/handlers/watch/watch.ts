import type { Stats } from 'node:fs'
import { resolve } from 'node:path'
import { counted, visibleLine, visibleText } from '../../../base/display.js'
import { shownPath } from '../../../base/paths.js'
import { statOrNothing } from '../../../base/stat.js'
import { plainCause } from '../../../base/system-error.js'
import { UsageError } from '../../../base/usage-error.js'
import { sha256 } from '../../../oracle/store.js'
import type { Report } from '../../../report/report.js'
import { REPORT_FORMATS } from '../../../report/report-formats.js'
import { paletteFor } from '../../../report/terminal/palette.js'
import { defaultDir } from '../../../suite/load-suite.js'
import { EXIT } from '../../exit-codes.js'
import { interruptible } from '../../interruption.js'
import { print } from '../../print.js'
import { humanStream } from '../../publish.js'
import { type Finished, type RunFlags, runOnce } from '../run/run.js'
import { Triggers } from './triggers.js'
import { WatchedFiles } from './watched-files.js'

/** A file that changes this soon after a message is printed may be a log that `tee` writes. */
const ECHO_MS = 100
const BELL = '\x07'

/** Runs the tests, and again after each change, until it is interrupted. */
export function watch(dir: string | undefined, flags: RunFlags): Promise<number> {
  return interruptible(async (signal) => {
    const watcher = new Watcher(dir, flags, signal)
    try {
      await watcher.loop()
    } finally {
      await watcher.close()
    }
    return EXIT.interrupted
  }, flags.stopOnEof)
}

class Watcher {
  readonly #dir: string | undefined
  readonly #flags: RunFlags
  readonly #signal: AbortSignal
  readonly #stream: NodeJS.WriteStream
  readonly #files: WatchedFiles
  readonly #triggers = new Triggers()
  #report: Report | undefined
  #printedAt = 0
  #isAsked = false

  constructor(dir: string | undefined, flags: RunFlags, signal: AbortSignal) {
    this.#dir = dir
    this.#flags = flags
    this.#signal = signal
    this.#stream = humanStream(flags)
    let hasWarned = false
    this.#files = new WatchedFiles(reportFiles(flags), (error) => {
      if (!hasWarned)
        this.#say(
          `Cannot watch some files (${visibleLine(String(error))}). Set CHOKIDAR_USEPOLLING=1 to poll.`,
        )
      hasWarned = true
    })
  }

  async loop(): Promise<void> {
    await this.#files.start([resolve('.'), resolve(this.#dir ?? defaultDir())])
    if (process.stdin.isTTY) {
      process.stdin.on('data', () => {
        this.#isAsked = true
      })
    }
    let passed: boolean | undefined
    while (!this.#signal.aborted) {
      const passes = (await this.#run())?.exitCode === EXIT.ok
      if (this.#signal.aborted) return
      if (passed === !passes && this.#stream.isTTY) this.#stream.write(BELL)
      passed = passes
      this.#say(`\nWatching for changes. ${process.stdin.isTTY ? 'Enter reruns, ' : ''}Ctrl-C stops.`)
      await this.#untilEdit()
    }
  }

  async close(): Promise<void> {
    if (process.stdin.isTTY) process.stdin.pause()
    await this.#files.close()
  }

  async #run(): Promise<Finished | undefined> {
    this.#triggers.runStarted()
    this.#isAsked = false
    try {
      const finished = await runOnce(this.#dir, this.#flags, this.#report, this.#signal)
      this.#report = finished.report
      this.#files.add(programsIn(finished.report))
      return finished
    } catch (error) {
      // After a first good run, an error probably comes from an unfinished edit, so watching goes on.
      if (!(error instanceof UsageError) || !this.#report) throw error
      print(`oracle-regress: ${visibleText(plainCause(error))}\n`, process.stderr)
      return undefined
    }
  }

  async #untilEdit(): Promise<void> {
    const written = oraclesWritten(this.#report)
    const isOwn = (path: string): boolean =>
      written.has(path) && statOrNothing(path) !== undefined && written.get(path) === sha256({ path })
    const mentioned = new Set<string>()
    while (!this.#signal.aborted && !this.#isAsked) {
      const changes = (await this.#files.nextBatch()).filter(({ path }) => !isOwn(path))
      const edits = changes.filter((change) =>
        this.#triggers.isEdit(change, change.at <= this.#printedAt + ECHO_MS),
      )
      if (edits.length > 0) {
        this.#say(`\nChanged: ${named(edits)}\n`)
        return
      }
      const ignored = changes.filter(({ path }) => !mentioned.has(path))
      for (const { path } of ignored) mentioned.add(path)
      if (ignored.length > 0) this.#say(`No rerun for what the tests seem to have written: ${named(ignored)}`)
    }
  }

  #say(line: string): void {
    print(`${paletteFor(this.#stream).quiet(line)}\n`, this.#stream)
    this.#printedAt = Date.now()
  }
}

function reportFiles(flags: RunFlags): string[] {
  const values = (Object.keys(REPORT_FORMATS) as (keyof typeof REPORT_FORMATS)[]).map((name) => flags[name])
  return values.filter((value) => typeof value === 'string').map((file) => resolve(file))
}

/** The executables and scripts that the tests run. They may lie outside the folders that are watched. */
function programsIn({ dir, tests }: Report): string[] {
  const commands = tests.map(({ command = '' }) => command.split(/[\s'";&|<>()]+/))
  const scripts = new Set(commands.map((words) => words[1]))
  const isProgram = (word: string, stats: Stats | undefined): boolean =>
    stats?.isFile() === true && (scripts.has(word) || (stats.mode & 0o111) !== 0)
  return [...new Set(commands.flat())]
    .filter((word) => word.includes('/'))
    .flatMap((word) =>
      [resolve(word), resolve(dir, word)].filter((path) => isProgram(word, statOrNothing(path))),
    )
}

/** The oracles that a run generated, each with its digest. */
function oraclesWritten(report: Report | undefined): Map<string, string | undefined> {
  const outputs = report?.tests.flatMap((test) => test.outputs).filter(({ status }) => status === 'generated')
  return new Map(
    outputs?.map(({ oracle, outputSha256 }) => [resolve(report?.dir ?? '.', oracle), outputSha256]),
  )
}

function named(changes: readonly { readonly path: string }[]): string {
  const first = visibleLine(shownPath(changes[0]?.path ?? '.'))
  return changes.length > 1 ? `${first} and ${counted(changes.length - 1, 'more file')}` : first
}
