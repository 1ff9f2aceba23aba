// What users made with release 1.0.0 works unchanged. Its README says how the stored files were made.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { project, ROOT, start } from '../support/project.js'

const stored = (path) => join(ROOT, '__tests__/package/release-1.0.0', path)
const storedReport = (name) => JSON.parse(readFileSync(stored(`reports/${name}.json`), 'utf8'))
const contents = (p) => Object.fromEntries(p.list().map((name) => [name, p.read(name, 'latin1')]))
const withChange = (change) => ({ env: { CHANGE: change } })

function copyOf(layout) {
  const p = project()
  cpSync(stored(layout), p.dir, { recursive: true })
  return p
}

function verdictsOf({ result, counts, orphans, tests }) {
  const ofOutput = ({ name, oracle, status, bad, diffs, outputSha256 }) => ({
    name,
    oracle,
    status,
    bad,
    diffs,
    outputSha256,
  })
  const ofTest = ({ id, status, error, exitCode, errFile, outputs }) => ({
    id,
    status,
    error,
    exitCode,
    errFile,
    outputs: outputs.map(ofOutput),
  })
  return { result, counts, orphans, tests: tests.map(ofTest) }
}

/** The tests that still fail once the faulty output is accepted, as they are locked or end in an error. */
const REFUSED = { configured: ['listed', 'locked', 'nonzero', 'status'], flat: [], tree: ['note.pl'] }
const failing = ({ tests }) =>
  tests.filter(({ status }) => /^(failed|error|missing)$/.test(status)).map(({ id }) => id)

describe.each([
  ['configured', ['.']],
  ['flat', ['tests', '--program', './model', '--tolerance', '0.001']],
  ['tree', ['.']],
])('a %s project', (layout, words) => {
  test.each([
    ['noise', 0],
    ['fault', 1],
  ])('gets the verdicts that the release gave on a %s', async (change, status) => {
    const run = await copyOf(layout).run([...words, '--ci'], withChange(change))
    expect(run.status, run.output).toBe(status)
    expect(verdictsOf(run.report)).toEqual(verdictsOf(storedReport(`${layout}-${change}`)))
  })

  test('regenerates the same oracles, byte for byte', async () => {
    const p = copyOf(layout)
    const before = contents(p)
    const { status, report } = await p.run([...words, '--regen', '--force'])
    expect([status, report.counts.updated > 0]).toEqual([0, true])
    for (const name of p.list().filter((each) => each.endsWith('.bkp'))) p.remove(name)
    expect(contents(p)).toEqual(before)
  })

  test('accepts the failure files that the release left', async () => {
    const p = copyOf(layout)
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(stored('failure-files.zip'))))) {
      if (name.startsWith(`${layout}/`) && !name.endsWith('/'))
        p.write({ [name.slice(layout.length + 1)]: bytes })
    }
    await p.cli(['accept', words[0]])
    expect(failing((await p.run([...words, '--ci'], withChange('fault'))).report)).toEqual(REFUSED[layout])
  })

  test('has a report that opens whole, and renders in every format', async () => {
    const p = project()
    const formats = ['json', 'junit', 'html', 'markdown']
    const flags = formats.flatMap((format) => [`--${format}`, format])
    const { status, stdout } = await p.cli([
      'report',
      stored(`reports/${layout}-fault.json`),
      ...flags,
      '--tap',
    ])
    const report = storedReport(`${layout}-fault`)
    expect([status, JSON.parse(p.read('json'))]).toEqual([1, report])
    for (const text of [stdout, ...formats.map((format) => p.read(format))])
      expect(text).toContain(failing(report)[0])
  })
})

test('the reports of two shards merge', async () => {
  const shards = [1, 2].map((index) => stored(`reports/flat-shard-${index}.json`))
  const { status, stdout } = await project().cli(['report', ...shards, '--json', '-'])
  expect([status, verdictsOf(JSON.parse(stdout))]).toEqual([1, verdictsOf(storedReport('flat-fault'))])
})

test('the artifact of the Action can be accepted', async () => {
  const p = copyOf('configured')
  await p.cli(['accept', '--from', stored('artifact.zip')])
  expect(failing((await p.run(['--ci'], withChange('fault'))).report)).toEqual(REFUSED.configured)
})

describe('a library program', () => {
  /** A project that holds the programs, the suites that they run, and today's package. */
  function consumer() {
    const p = copyOf('library').write({ 'package.json': '{"type":"module"}' })
    for (const layout of ['flat', 'tree']) cpSync(stored(layout), p.path(layout), { recursive: true })
    for (const name of ['package.json', 'dist']) {
      cpSync(join(ROOT, name), p.path(`node_modules/oracle-regress/${name}`), { recursive: true })
    }
    return p
  }

  async function printedBy(p, ...args) {
    const { status, stdout, output } = await start(process.execPath, args, { cwd: p.dir }).done
    expect(status, output).toBe(0)
    return stdout
  }

  test('type-checks against the types of then and of today, and prints what it did then', async () => {
    const p = consumer()
    p.write({ 'then.ts': p.read('program.ts').replace("'oracle-regress'", "'./index.js'") })
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--skipLibCheck']
    const target = ['--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022']
    await printedBy(
      p,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      ...types,
      ...target,
      'then.ts',
      'program.ts',
    )
    expect((await printedBy(p, 'program.js')).split('\n')).toEqual(p.read('printed.txt').split('\n'))
  })

  test('loads with require', async () => {
    expect(await printedBy(consumer(), 'program.cjs')).toBe('passed false true\n')
  })
})
