import type { Bench } from '../run/execute.js'
import { openSession } from '../run/session.js'
import { realPath } from './project.js'

/** Lends what `withCapture` needs. `signal` stops the tests that are running, and scratch files last until `use` settles. */
export async function withBench<Result>(
  root: string,
  signal: AbortSignal,
  use: (bench: Bench) => Promise<Result>,
): Promise<Result> {
  const bench = { root, realRoot: realPath(root), stoppers: new Set<() => void>(), session: openSession() }
  const stop = (): void => {
    for (const stopTest of bench.stoppers) stopTest()
  }
  signal.addEventListener('abort', stop)
  try {
    return await use(bench)
  } finally {
    signal.removeEventListener('abort', stop)
    await bench.session.close()
  }
}
