import type { FileEvent } from './watched-files.js'

/** A file that changes in this many runs on end is the program's, whatever it did before. */
const LONGEST_STREAK = 5

interface Streak {
  readonly first: number
  readonly last: number
  /** Every run that could have changed the file did. */
  readonly isUnbroken: boolean
}

/**
 * Tells an edit from a file that the program under test writes, such as a log, which must not
 * start run after run. Nothing says who wrote a file, but the program does so in every run.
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
