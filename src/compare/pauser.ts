const BYTES_PER_TURN = 1 << 21
const BYTES_PER_STEP = 64

/** Lets the timers of other tests fire during a long comparison, and stops it when the signal says so. */
export class Pauser {
  private work: number = 0

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** Counts one step over so many bytes, and tells whether it is time to `rest`. */
  isDue(bytes: number = 0): boolean {
    this.work += bytes + BYTES_PER_STEP
    return this.work > BYTES_PER_TURN
  }

  /** Runs work to its end, and rests wherever it pauses. */
  async run<Result>(work: Generator<void, Result>): Promise<Result> {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value
      await this.pause()
    }
  }

  async pause(): Promise<void> {
    this.work = 0
    await new Promise((resolve) => setImmediate(resolve))
    this.signal?.throwIfAborted()
  }
}
