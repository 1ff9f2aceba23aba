import { EXIT } from './exit-codes.js'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** A wrapper such as npx forwards the terminal's Ctrl-C, so two signals this close together count as one. */
const SAME_KEYPRESS_MS = 300

/**
 * Runs `work` with a signal that Ctrl-C or SIGTERM aborts. A second Ctrl-C exits at once. With `stopOnEof`, the
 * end of stdin also aborts the signal, so that the command stops when the Action dies.
 */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  stopOnEof: boolean = false,
): Promise<Result> {
  const controller = new AbortController()
  let firstAt: number | undefined
  const onSignal = (): void => {
    firstAt ??= Date.now()
    if (Date.now() - firstAt > SAME_KEYPRESS_MS) process.exit(EXIT.interrupted)
    controller.abort()
  }
  for (const name of SIGNALS) process.on(name, onSignal)
  if (stopOnEof) {
    process.stdin
      .on('end', () => controller.abort())
      .on('error', () => controller.abort())
      .resume()
  }
  try {
    return await work(controller.signal)
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal)
    if (stopOnEof) process.stdin.destroy()
  }
}
