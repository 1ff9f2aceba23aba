// What a release promises. An addition updates these lists; nothing may leave them or change its meaning.
import { cpSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { createProgram } from '../../src/cli/program.ts'
import { project, ROOT } from '../support/project.js'

const read = (path) => readFileSync(`${ROOT}${path}`, 'utf8')

/** Every property of a JSON Schema, as "path: type", with a ? where it is optional. */
function fieldsOf(schema, path = '') {
  if (schema.items) return fieldsOf(schema.items, `${path}[]`)
  if (!schema.properties)
    return [
      `${path}: ${schema.enum?.join('|') ?? schema.const ?? schema.type ?? schema.anyOf.map(({ type }) => type).join('|')}`,
    ]
  return Object.entries(schema.properties).flatMap(([key, value]) =>
    fieldsOf(value, `${path}.${key}${schema.required.includes(key) ? '' : '?'}`),
  )
}

test('the library exports these values', () => {
  const library = createRequire(import.meta.url)('../../dist/index.js')
  expect(Object.keys(library).sort()).toEqual([
    'UsageError',
    'acceptOutputs',
    'assertMatchesOracle',
    'auditSuite',
    'compare',
    'compareFiles',
    'explain',
    'listTests',
    'mergeReports',
    'readReport',
    'renderReport',
    'runSuite',
  ])
})

test('the public interface is as pinned', async () => {
  const action = parse(read('action.yml'))
  const config = JSON.parse(read('schemas/oracle.schema.json'))
  const parts = {
    commands: createProgram().commands.map((command) =>
      [
        command.name(),
        ...command.options
          .filter(({ hidden }) => !hidden)
          .flatMap(({ short, long }) => [short ?? [], long].flat()),
      ].join(' '),
    ),
    'action inputs': Object.entries(action.inputs).map(([name, input]) =>
      `${name} ${input.default ?? ''}`.trim(),
    ),
    'action outputs': Object.keys(action.outputs),
    'oracle.yml': [
      ...Object.keys(config.properties),
      ...Object.keys(config.$defs.rules.properties).map((rule) => `compare.${rule}`),
    ],
    report: fieldsOf(JSON.parse(read('schemas/report.schema.json'))),
    types: read('dist/index.d.ts')
      .replace(/\/\*\*.*?\*\//gs, '')
      .split('\n')
      .filter((line) => line.trim()),
  }
  const text = Object.entries(parts).map(([title, lines]) => `# ${title}\n${lines.join('\n')}\n`)
  await expect(text.join('\n')).toMatchFileSnapshot('./interface.txt')
})

const STORED = `${ROOT}__tests__/package/version-1`

test('today’s reports meet the published schema, with no field that it lacks', async () => {
  const closed = JSON.parse(read('schemas/report.schema.json'), (_, value) =>
    value?.properties ? { ...value, additionalProperties: false } : value,
  )
  const isValid = new Ajv({ strict: false }).compile(closed)
  const p = project()
  cpSync(`${STORED}/project`, p.dir, { recursive: true })
  for (const flags of [['--ci', '--shard', '1/1'], ['--regen'], ['--bail', '-j', '1']]) {
    const { report } = await p.run(flags)
    expect(isValid(report) || isValid.errors).toBe(true)
  }
})

test('a version 1 project gives the same verdicts, and its report opens whole', async () => {
  const p = project()
  cpSync(`${STORED}/project`, p.dir, { recursive: true })
  const stored = JSON.parse(readFileSync(`${STORED}/artifact/report.json`, 'utf8'))
  const { statuses, report } = await p.run(['--ci'])
  expect(statuses).toEqual(Object.fromEntries(stored.tests.map(({ id, status }) => [id, status])))
  // Its one orphan was stored on purpose.
  expect(report.warnings.map(({ code }) => code)).toEqual(stored.orphans.map(() => 'orphan'))
  const opened = await p.cli(['report', `${STORED}/artifact/report.json`, '--json', '-'])
  expect([opened.status, JSON.parse(opened.stdout)]).toEqual([1, stored])
})

test('a version 1 artifact can be accepted', async () => {
  const p = project()
  cpSync(`${STORED}/project`, p.dir, { recursive: true })
  expect(
    (await p.cli(['accept', '--from', `${STORED}/artifact`, '-f', 'failed', '-f', 'missing'])).status,
  ).toBe(0)
  expect((await p.run(['--ci', '-f', 'failed', '-f', 'missing'])).report.counts.passed).toBe(2)
})
