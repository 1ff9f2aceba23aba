// Times `oracle-regress compare` on large JSON against Python, and measures the memory of unordered JSON Lines.
import { closeSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { ours, PYTHON, peer, printRatio } from './comparing.mjs'
import { scratchFolder } from './measure.mjs'

const RECORDS = 210_000
/** The limits of `unordered` are 128 MB and 3 million records a side. So many records reach the first. */
const LONG_RECORDS_AT_LIMIT = 790_000
const MOST_RECORDS = 3_000_000
const ISCLOSE = `import json, math, sys
def same(e, a):
    if isinstance(e, float): return math.isclose(e, a, rel_tol=1e-6)
    if isinstance(e, dict): return e.keys() == a.keys() and all(same(e[key], a[key]) for key in e)
    if isinstance(e, list): return len(e) == len(a) and all(map(same, e, a))
    return e == a
sys.exit(0 if same(*(json.load(open(path)) for path in sys.argv[1:])) else 1)`

const folder = scratchFolder()

/** Each file has the same numbers for a record, times `1 + error`. */
function particle(id, error) {
  const number = (place) => Math.sin(4 * id + place + 1) * (1 + error)
  const position = [0, 1, 2].map(number).join(', ')
  return `{"id": ${id}, "name": "particle-${id}", "position": [${position}], "energy": ${number(3)}, "converged": true}`
}

const sample = (id, error) => `{"id": ${id}, "x": ${(Math.sin(id + 1) * (1 + error)).toFixed(12)}}`

function write(name, count, textOf) {
  const path = join(folder, name)
  const file = openSync(path, 'w')
  for (let start = 0; start < count; start += 1000) {
    writeSync(file, Array.from({ length: 1000 }, (_, index) => textOf(start + index)).join(''))
  }
  closeSync(file)
  return path
}

const documents = [0, 1e-9].map((error) =>
  write(
    `${error}.json`,
    RECORDS,
    (id) => `${id === 0 ? '[' : ', '}${particle(id, error)}${id === RECORDS - 1 ? ']' : ''}`,
  ),
)
const megabytes = (path) => Math.round(statSync(path).size / 1e6)
printRatio(
  `Two arrays of ${RECORDS} JSON records, ${megabytes(documents[0])} MB each, whose numbers differ slightly`,
  [
    ours('oracle-regress', documents),
    ...peer(
      'Python json.load + isclose',
      [PYTHON, '-c', 'import json'],
      [PYTHON, '-c', ISCLOSE, ...documents],
    ),
  ],
)

const rules = join(folder, 'unordered.yml')
writeFileSync(rules, 'unordered: true\n')

function unordered(count, record, error) {
  const name = `${count}-${error}`
  const oracle = write(`${name}.jsonl`, count, (id) => `${record(id, 0)}\n`)
  const output = write(`${name}-reversed.jsonl`, count, (id) => `${record(count - 1 - id, error)}\n`)
  const fails = error > 1e-6
  return ours(
    `${count} records, ${megabytes(oracle)} MB, ${fails ? 'all failing' : 'passing'}`,
    [oracle, output, '--rules', rules],
    {
      status: Number(fails),
      rounds: 1,
    },
  )
}

printRatio('JSON Lines in reverse order, under `unordered`', [
  unordered(MOST_RECORDS, sample, 1e-3),
  unordered(LONG_RECORDS_AT_LIMIT, particle, 1e-3),
  unordered(200_000, particle, 1e-3),
  unordered(200_000, particle, 1e-9),
])
