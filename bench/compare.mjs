// Times `oracle-regress compare` against numpy and numdiff on two large files of numbers.
import {
  closeSync,
  copyFileSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { join } from 'node:path'
import { ours, PYTHON, peer, printRatio, ratio } from './comparing.mjs'
import { printTable, race, scratchFolder } from './measure.mjs'

const ROWS = 500_000
const COLUMNS = 5
const ALLCLOSE = `import sys, numpy
expected, actual = (numpy.loadtxt(path) for path in sys.argv[1:])
sys.exit(0 if numpy.allclose(actual, expected, rtol=1e-6, atol=0) else 1)`
const READ_ONLY = `const fs = require('node:fs'), buffer = Buffer.alloc(1 << 20)
for (const path of process.argv.slice(1)) for (const file = fs.openSync(path); fs.readSync(file, buffer); );`

const folder = scratchFolder()

/** Numbers as C prints them with %.12e. Every file gets the same ones, times about `1 + error`. */
function writeNumbers(name, error, separator = ' ') {
  const path = join(folder, name)
  const file = openSync(path, 'w')
  let state = 1
  const random = () => {
    state = (state * 48271) % 2147483647
    return state / 2147483647
  }
  const number = () =>
    ((random() - 0.5) * 10 ** (6 * random() - 3) * (1 + error * (1 + random()))).toExponential(12)
  for (let row = 0; row < ROWS; row += 1000) {
    const lines = Array.from({ length: 1000 }, () => Array.from({ length: COLUMNS }, number).join(separator))
    writeSync(file, `${lines.join('\n')}\n`.replace(/e([-+])(\d)\b/g, 'e$10$2'))
  }
  closeSync(file)
  return path
}

function tenfold(path) {
  const bytes = readFileSync(path)
  const file = openSync(`${path}10`, 'w')
  for (let copy = 0; copy < 10; copy++) writeSync(file, bytes)
  closeSync(file)
  return `${path}10`
}

/** Normally distributed numbers of both signs, each times `1 + error` times another such number. */
function writeNormal(name, error, layout) {
  let state = 1
  const uniform = () => {
    state = (state * 48271) % 2147483647
    return state / 2147483647
  }
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
  const number = () => (normal() * (1 + error * normal())).toExponential(12).replace(/e([-+])(\d)$/, 'e$10$2')
  const path = join(folder, name)
  const file = openSync(path, 'w')
  for (let row = 0; row < ROWS; row += 1000) {
    writeSync(file, Array.from({ length: 1000 }, (_, index) => `${layout(number, row + index)}\n`).join(''))
  }
  closeSync(file)
  return path
}

const columns = (number) => Array.from({ length: COLUMNS }, number).join(' ')
const logFrom = (start) => (number, step) =>
  `${new Date(Date.parse(start) + 37 * step).toISOString()} INFO step ${step} residual ${number()} energy ${number()}`

const oracle = writeNumbers('oracle', 0)
const close = writeNumbers('close', 1e-9)
const far = writeNumbers('far', 1e-3)
const copy = join(folder, 'copy')
copyFileSync(oracle, copy)
const tables = [writeNumbers('oracle.csv', 0, ','), writeNumbers('close.csv', 1e-9, ',')]
const large = [tenfold(oracle), tenfold(close)]

const [passing, ...others] = race([
  ours('oracle-regress, every number slightly different', [oracle, close]),
  ...peer(
    'numpy loadtxt + allclose',
    [PYTHON, '-c', 'import numpy'],
    [PYTHON, '-c', ALLCLOSE, oracle, close],
  ),
  ...peer('numdiff', ['numdiff', '--version'], ['numdiff', '-q', '-r', '1e-6', oracle, close], { rounds: 1 }),
  ours('oracle-regress, every line failing', [oracle, far], { status: 1 }),
  ours('oracle-regress, the same numbers as CSV', tables),
  ours('oracle-regress, ten times the size', large, { rounds: 3 }),
  ours('oracle-regress, identical bytes', [oracle, copy]),
  { name: 'Node, only reading both files', command: [process.execPath, '-e', READ_ONLY, oracle, copy] },
])
for (const path of large) rmSync(path)

const numpy = others.find(({ name }) => name.startsWith('numpy'))
const millions = (ROWS * COLUMNS) / 1e6
console.log(
  `Two files of ${millions} million numbers, ${Math.round(statSync(oracle).size / 1e6)} MB each, at a relative tolerance of 1e-6:\n`,
)
printTable(
  ['Comparison', 'Seconds', 'Peak MB', 'Times the first row', 'Times numpy'],
  [passing, ...others].map((run) => [
    run.name,
    run.seconds.toFixed(2),
    Number.isNaN(run.megabytes) ? '' : Math.round(run.megabytes),
    ratio(run, passing),
    ratio(run, numpy),
  ]),
)

const normal = [writeNormal('normal', 0, columns), writeNormal('normal-close', 1e-9, columns)]
printRatio('As many normally distributed numbers, printed with %.12e', [
  ours('oracle-regress', normal),
  ...peer('numpy loadtxt + allclose', [PYTHON, '-c', 'import numpy'], [PYTHON, '-c', ALLCLOSE, ...normal]),
])

const masks = join(folder, 'masks.yml')
writeFileSync(masks, 'masks: [timestamp]\n')
const log = writeNormal('log', 0, logFrom('2024-01-30T22:00:00Z'))
printRatio(`A log of ${ROWS} lines, each with a timestamp and two numbers that differ slightly`, [
  ours('Other times, masked', [
    log,
    writeNormal('later', 1e-9, logFrom('2025-06-01T09:00:00Z')),
    '--rules',
    masks,
  ]),
  ours('The same times, with no mask', [log, writeNormal('same', 1e-9, logFrom('2024-01-30T22:00:00Z'))]),
])
