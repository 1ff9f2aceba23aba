/**
 * Random suites and random commands, against a model of which files may change.
 *
 *   PROPERTY_RUNS  suites for each layout; it then prints what it tried
 *   PROPERTY_SEED  another seed
 *   PROPERTY_CLI   the cli.js of another build
 */
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { checkSuite, fault } from './files/check.js'
import { LAYOUTS } from './files/layouts.js'
import { steps } from './files/steps.js'

const numRuns = Number(process.env.PROPERTY_RUNS ?? 5)
const seed = Number(process.env.PROPERTY_SEED ?? 1)
const HANG_MS_PER_SUITE = 60_000

describe.skipIf(process.platform === 'win32')('no file is lost and no test is dropped', () => {
  test.each(Object.keys(LAYOUTS))(
    'in the %s layout',
    async (layout) => {
      const counts = {}
      const tally = (name) => {
        counts[name] = (counts[name] ?? 0) + 1
      }
      const sample = fc.record({ plan: LAYOUTS[layout], steps, fault })
      // Bias would spend the few runs on the smallest suites. Shrinking would take minutes, and they are small.
      await fc.assert(
        fc.asyncProperty(sample, (each) => checkSuite(each, tally)),
        { seed, numRuns, unbiased: true, endOnFailure: true, includeErrorInReport: true },
      )
      if (process.env.PROPERTY_RUNS) console.log(layout, counts)

      // A command that refused everything, or never wrote an oracle, would meet the property too.
      expect(counts['suites that pass before the break']).toBeGreaterThanOrEqual(numRuns / 2)
      expect(Object.keys(counts)).toEqual(
        expect.arrayContaining(['oracles written by regen', 'oracles written by accept', 'oracles pruned']),
      )
    },
    numRuns * HANG_MS_PER_SUITE,
  )
})
