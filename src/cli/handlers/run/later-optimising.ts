/** Fewer tests never make the runner's code hot. */
const MANY_TESTS = 200

/** V8's flags for how hot code must be before it is optimised, by major version of Node, with their usual values. */
const THRESHOLDS: Readonly<Record<number, Readonly<Record<string, number>>>> = {
  20: { 'interrupt-budget': 67_584 },
  24: { 'invocation-count-for-maglev': 400, 'invocation-count-for-turbofan': 3000 },
}
const HOTTER = 15

/**
 * Over a thousand short tests, V8 spends a quarter of our CPU time on optimising code that runs once for each,
 * and takes that time from the tests. The loops of a comparison are far hotter, and are still optimised.
 */
export async function withLaterOptimising<Result>(
  tests: number,
  work: () => Promise<Result>,
): Promise<Result> {
  const flags = tests < MANY_TESTS ? {} : (THRESHOLDS[Number.parseInt(process.versions.node, 10)] ?? {})
  const scale = (factor: number): void => {
    for (const [name, usual] of Object.entries(flags))
      process.getBuiltinModule('node:v8').setFlagsFromString(`--${name}=${usual * factor}`)
  }
  scale(HOTTER)
  try {
    return await work()
  } finally {
    // V8 refuses compiled code that was saved under other flags.
    scale(1)
  }
}
