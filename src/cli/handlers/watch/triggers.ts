import type { FileEvent } from './watched-files.js'

/** A file that changes during this many runs in a row is taken to be written by the program. */
const LONGEST_STREAK = 5

interface Streak {
  readonly first: number
  readonly last: number
  /** Whether the file has changed during every run since it first existed. */
  readonly isUnbroken: boolean
}

/**
 * Tells a user's edit from a file that the program writes, such as a log, which would start reruns for ever. The
 * system does not say who wrote a file, but the program writes its files during every run.
 */
export class Triggers {
  readonly #streaks = new Map<string, Streak>()
  readonly #madeByRuns = new Set<string>()
  #run = 0

  runStarted(): void {
    this.#run++
  }

  isEdit({ path, isNew, isGone }: FileEvent, duringRun: boolean): boolean {
    if (isGone && this.#madeByRuns.has(path)) return false
    if (!duringRun) return true
    if (isNew) this.#madeByRuns.add(path)
    const earlier = this.#streaks.get(path)
    const continues = earlier !== undefined && earlier.last >= this.#run - 1
    const streak = continues
      ? { ...earlier, last: this.#run }
      : { first: this.#run, last: this.#run, isUnbroken: isNew || this.#run === 1 }
    this.#streaks.set(path, streak)
    const length = streak.last - streak.first + 1
    return !isNew && length < (streak.isUnbroken ? 2 : LONGEST_STREAK)
  }
}
