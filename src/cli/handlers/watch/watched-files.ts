import { fstatSync, type Stats } from 'node:fs'
import { basename, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { FSWatcher } from 'chokidar'
import { isInside } from '../../../base/paths.js'
import { statOrNothing } from '../../../base/stat.js'
import { hasFailureEnding } from '../../../suite/file-names.js'

const NOT_WATCHED =
  /^(\.git|\.hg|\.svn|\.venv|node_modules|__pycache__|\.DS_Store|\.oracle-regress-.*\.tmp|\.#.*)$/
/** Saving or building changes several files. A batch ends once they have been still for this long. */
const QUIET_MS = 150
/** A file that keeps changing, such as another job's log, delays a batch by at most this long. */
const LONGEST_WAIT_MS = 3000
const POLL_MS = 50

export interface FileEvent {
  readonly path: string
  /** Whether the file exists for the first time since the watch began. */
  readonly isNew: boolean
  readonly isGone: boolean
  /** When it changed, in milliseconds since the epoch. */
  readonly at: number
}

/** Collects changes to files, except for the files that oracle-regress itself writes. */
export class WatchedFiles {
  readonly #watcher: FSWatcher
  readonly #roots: string[] = []
  readonly #seen = new Set<string>()
  readonly #waiting = new Map<string, FileEvent>()
  #lastEventAt = 0
  #lastBatchAt = 0

  constructor(reportFiles: readonly string[], onError: (error: unknown) => void) {
    const isIgnored = (path: string): boolean =>
      reportFiles.includes(path) || (NOT_WATCHED.test(basename(path)) && !this.#roots.includes(path))
    this.#watcher = new FSWatcher({ ignored: isIgnored, ignoreInitial: true, ignorePermissionErrors: true })
    this.#watcher.on('error', onError).on('all', (event, path) => {
      if (event === 'add' || event === 'change' || event === 'unlink') this.#note(path)
    })
  }

  /** Resolves once changes below `roots` will be seen. */
  async start(roots: readonly string[]): Promise<void> {
    const ready = new Promise<void>((resolve) => this.#watcher.once('ready', resolve))
    this.add(roots)
    await ready
    for (const [folder, names] of Object.entries(this.#watcher.getWatched())) {
      for (const name of names) this.#seen.add(join(folder, name))
    }
  }

  add(paths: readonly string[]): void {
    for (const path of paths) {
      if (this.#roots.some((root) => isInside(root, path))) continue
      this.#roots.push(path)
      this.#seen.add(path)
      this.#watcher.add(path)
    }
  }

  /** The changes since the last call, or none while files are still changing. */
  async nextBatch(): Promise<FileEvent[]> {
    await sleep(POLL_MS)
    const isOverdue = Date.now() - this.#lastBatchAt > LONGEST_WAIT_MS
    if (Date.now() - this.#lastEventAt < QUIET_MS && !isOverdue) return []
    const batch = [...this.#waiting.values()]
    this.#waiting.clear()
    this.#lastBatchAt = Date.now()
    return batch
  }

  close(): Promise<void> {
    return this.#watcher.close()
  }

  #note(path: string): void {
    const stats = statOrNothing(path)
    if (hasFailureEnding(path) || (stats && isOwnOutput(stats))) return
    const isNew = this.#waiting.get(path)?.isNew ?? !this.#seen.has(path)
    this.#seen.add(path)
    this.#lastEventAt = Date.now()
    // A file that came and went has changed nothing.
    if (isNew && !stats) {
      this.#waiting.delete(path)
      this.#seen.delete(path)
    } else this.#waiting.set(path, { path, isNew, isGone: !stats, at: stats?.ctimeMs ?? Date.now() })
  }
}

function isOwnOutput({ dev, ino }: Stats): boolean {
  return [1, 2].map((descriptor) => fstatSync(descriptor)).some((own) => own.dev === dev && own.ino === ino)
}
