// Time and memory of large runs: node bench/scale.mjs
import { printTable, race } from './measure.mjs'
import { flat, ours, PROGRAM, suite } from './suites.mjs'

const results = race(
  [
    ours('1,000 tests', suite(1000, flat), ['--program', PROGRAM]),
    ours('10,000 tests', suite(10_000, flat), ['--program', PROGRAM]),
    {
      ...ours('One test that prints without end, stopped at 1 GiB', suite(1, flat), ['-p', 'yes']),
      status: 1,
    },
  ],
  3,
)
printTable(
  ['Scale', 'Seconds', 'Peak MB'],
  results.map(({ name, seconds, megabytes }) => [name, seconds.toFixed(2), megabytes.toFixed(0)]),
)
