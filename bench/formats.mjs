// Times `oracle-regress compare` on two large binary files of doubles that differ by noise.
// To run some of the formats: node bench/formats.mjs npy
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { ours, PYTHON, peer } from './comparing.mjs'
import { FORMATS, writeNpy } from './format-files.mjs'
import { printTable, race, scratchFolder } from './measure.mjs'

const COLUMNS = 2500
/** With the columns, 100 MB of doubles. */
const ROWS = 5000
const ALLCLOSE = `import sys, numpy
expected, actual = (numpy.load(path) for path in sys.argv[1:])
sys.exit(0 if numpy.allclose(actual, expected, rtol=1e-6, atol=0) else 1)`

const folder = scratchFolder()
const asked = process.argv.slice(2)

function pair({ extension, write }, rows, stem) {
  return [0, 1e-12].map((error, index) => {
    const path = join(folder, `${stem}-${index}.${extension}`)
    write(path, { rows, columns: COLUMNS, error })
    return path
  })
}

const forNumpy = pair({ extension: 'npy', write: writeNpy }, ROWS, 'numpy')
const numpy = peer(
  'numpy load + allclose',
  [PYTHON, '-c', 'import numpy'],
  [PYTHON, '-c', ALLCLOSE, ...forNumpy],
)

for (const format of FORMATS.filter(({ key }) => asked.length === 0 || asked.includes(key))) {
  if (format.isAvailable?.() === false) {
    console.log(`Skipped ${format.name}, as its writer is not installed.\n`)
    continue
  }
  const [files, large] = [pair(format, ROWS, 'usual'), pair(format, 10 * ROWS, 'large')]
  const passing = ours('oracle-regress', files)
  const runs = race([
    passing,
    ...(format.peers?.(files) ?? numpy),
    {
      name: 'oracle-regress, every value failing',
      command: [...passing.command, '--rel-tolerance', '0'],
      status: 1,
      rounds: 1,
    },
    ours('oracle-regress, ten times the size', large, { rounds: 1 }),
  ])
  for (const path of [...files, ...large]) rmSync(path)
  console.log(`${format.name}: two files of ${(8 * ROWS * COLUMNS) / 1e6} MB of doubles, 1e-12 apart:\n`)
  printTable(
    ['Comparison', 'Seconds', 'CPU seconds', 'Peak MB', 'Our time as a share of it'],
    runs.map(({ name, seconds, cpuSeconds, megabytes }) => [
      name,
      seconds.toFixed(2),
      Number.isNaN(cpuSeconds) ? '' : cpuSeconds.toFixed(2),
      Number.isNaN(megabytes) ? '' : Math.round(megabytes),
      name.startsWith('oracle-regress') ? '' : (runs[0].seconds / seconds).toFixed(2),
    ]),
  )
}
