import { cpSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { fixture } from '../compare/formats/readers.js'
import { project, ROOT, start } from '../support/project.js'

const bin = (name) => join(ROOT, 'node_modules/.bin', name)
const NO_NETWORK = ['--offline', '--no-audit', '--no-fund']

const CONSUMER = `import { compare, compareFiles, type Difference, type Report, runSuite } from 'oracle-regress'
import { toMatchOracle } from 'oracle-regress/matchers'
const first: Difference | undefined = (await compare([1], [2], { masks: [/at .*/] })).first
if (!first || (await toMatchOracle.call({}, 'a', 'package.json')).pass) throw new Error('a difference was missed')
const report: Report = await runSuite({ dir: 'heat', relTolerance: 1e-6, onResult: ({ id }) => id.length })
const { equal }: { equal: boolean } = await compareFiles('heat/oracle.yml', 'heat/oracle.yml')
// @ts-expect-error A tolerance is a number.
export const wrong = () => runSuite({ tolerance: 'small' })
console.log(report.result, equal)
const { as, values } = await compareFiles('expected.h5', 'moved.h5', { fields: { '*': 'ignore', temperature: { tolerance: 0 } } })
console.log(as, values?.differing, 'of', values?.compared, 'values differ')
`

async function succeeds(p, file, ...args) {
  const result = await start(file, args, { cwd: p.dir, env: { npm_config_cache: p.path('../cache') } }).done
  expect(result.status, result.output).toBe(0)
  return result.stdout
}

async function tarball(p) {
  const name = await succeeds(p, 'npm', 'pack', ROOT, '--silent', '--pack-destination', '..')
  return p.path(`../${name.trim()}`)
}

async function gitUrl(p) {
  const source = p.path('../source')
  for (const name of [
    'package.json',
    'package-lock.json',
    'action.yml',
    'README.md',
    'LICENSE',
    'dist',
    'schemas',
  ]) {
    cpSync(join(ROOT, name), join(source, name), { recursive: true })
  }
  const git = (...args) =>
    succeeds(p, 'git', '-C', source, '-c', 'user.name=t', '-c', 'user.email=t@example.invalid', ...args)
  await git('init', '-q')
  await git('add', '.')
  await git('commit', '-qm', 'Release')
  return `git+file://${source}`
}

test.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])(
  'installed from %s, the command and the typed library work, read HDF5, and fit in under 15 MB',
  async (_, source) => {
    const p = project({ 'package.json': '{"type":"module"}', 'use.ts': CONSUMER }).copyExample('heat', 'heat')
    await succeeds(p, 'npm', 'install', ...NO_NETWORK, await source(p))
    expect(await succeeds(p, p.path('node_modules/.bin/oracle-regress'), 'heat', '--ci')).toContain(
      '5 passed',
    )
    await succeeds(
      p,
      bin('tsc'),
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'use.ts',
    )
    p.write({ 'expected.h5': fixture('hdf5', 'expected'), 'moved.h5': fixture('hdf5', 'moved') })
    expect(await succeeds(p, process.execPath, 'use.js')).toBe('passed true\nhdf5 1 of 48 values differ\n')
    // The bytes differ, so only a command that reads the values can pass these.
    const comparing = ['compare', 'expected.h5', 'moved.h5', '--rel-tolerance', '0.01']
    expect(await succeeds(p, p.path('node_modules/.bin/oracle-regress'), ...comparing)).toContain('hdf5')

    const files = p.list('node_modules')
    expect(files.reduce((sum, file) => sum + statSync(p.path(`node_modules/${file}`)).size, 0)).toBeLessThan(
      15e6,
    )
    expect(files).toEqual(
      expect.arrayContaining(
        ['oracle', 'report'].map((name) => `oracle-regress/schemas/${name}.schema.json`),
      ),
    )
    expect(p.read('node_modules/oracle-regress/dist/licenses.txt')).toMatch(/===== diff .*===== uplot /s)
  },
)

test('publint and Are The Types Wrong find nothing', async () => {
  const p = project()
  const packed = await tarball(p)
  expect(await succeeds(p, bin('publint'), 'run', packed, '--strict')).toContain('All good')
  await succeeds(p, bin('attw'), packed, '--no-definitely-typed')
})
