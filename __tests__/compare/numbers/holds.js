import fc from 'fast-check'

/** PROPERTY_RUNS=100 makes every property try a hundred times as many cases. */
const EFFORT = Number(process.env.PROPERTY_RUNS ?? 1)

/** Asserts a property on seeded inputs. The arguments after `runs` are those of `fc.asyncProperty`. */
export function holds(runs, ...args) {
  return fc.assert(fc.asyncProperty(...args), { seed: 20_260_101, numRuns: runs * EFFORT })
}
