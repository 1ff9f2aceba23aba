// Whether large comparisons run side by side: node bench/threads.mjs
import { CLI, printTable, race } from './measure.mjs'
import { flat, suite } from './suites.mjs'

const TESTS = 8
const LINES = 500_000

function numbers(factor) {
  const row = (line) =>
    [1, 2, 3, 4, 5].map((column) => (Math.sin(line * 5 + column) * factor).toExponential(12))
  return Array.from({ length: LINES }, (_, line) => `${row(line).join(' ')}\n`).join('')
}

// The results exist already, so that the time is that of the comparisons alone.
const entry = (index) => `  - { name: t${index}, outputs: { result.dat: oracle${index}.dat } }\n`
const oracle = numbers(1)
const indices = Array.from({ length: TESTS }, (_, index) => index)
const cwd = suite(0, flat, {
  'oracle.yml': `compare: { rel-tolerance: 1e-6 }\nsuites:\n${indices.map(entry).join('')}`,
  'result.dat': numbers(1 + 1e-9),
  ...Object.fromEntries(indices.map((index) => [`oracle${index}.dat`, oracle])),
})
const results = race(
  ['1', '2'].map((jobs) => ({
    name: jobs,
    cwd,
    command: [process.execPath, CLI, '.', '--ci', '--jobs', jobs],
  })),
)
printTable(
  [`Jobs, for ${TESTS} large comparisons`, 'Seconds', 'CPU seconds', 'Share of the time with 1 job'],
  results.map(({ name, seconds, cpuSeconds }) => [
    name,
    seconds.toFixed(2),
    cpuSeconds.toFixed(2),
    (seconds / results[0].seconds).toFixed(2),
  ]),
)
