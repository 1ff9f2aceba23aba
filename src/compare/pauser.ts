const BYTES_PER_TURN = 1 << 21
const BYTES_PER_STEP = 64

/**
 * Pauses a long comparison now and then, so that the timers of other tests can fire and the signal can stop
 * it.
 */
export class Pauser {
  private work: number = 0

  constructor(private readonly signal?: AbortSignal) {}

  /** Counts one step of work over `bytes` bytes, and returns whether it is time to call `pause`. */
  isDue(bytes: number = 0): boolean {
    this.work += bytes + BYTES_PER_STEP
    return this.work > BYTES_PER_TURN
  }

  /** Runs a generator to its end, and pauses each time it yields. */
  async run<Result>(work: Pausing<Result>): Promise<Result> {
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

/** Work that pauses now and then, so that a caller may let other work run. */
export type Pausing<Result> = Generator<void, Result>

export function withoutPausing<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
  }
}
