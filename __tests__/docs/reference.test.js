import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Ajv from 'ajv'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { createProgram } from '../../src/cli/program.ts'
import { RULE_WARNINGS } from '../../src/compare/index.ts'
import { STATUSES } from '../../src/report/verdict.ts'
import { configSchema } from '../../src/suite/config-schema.ts'
import { BUILT_IN_PLACEHOLDERS } from '../../src/suite/placeholders.ts'
import { WARNING_CODES } from '../../src/suite/warning-codes.ts'
import { ROOT } from '../support/project.js'
import { codeBlocks, firstCells, PAGES, page, section } from './pages.js'

const schema = JSON.parse(page('schemas/oracle.schema.json'))
const sorted = (names) => [...names].sort()

test('the command’s reference is that of its definitions', async () => {
  const cell = (text) => text.replace(/[|<*]/g, '\\$&')
  const sections = createProgram().commands.map((command) => {
    const help = command.createHelp()
    const rows = [
      ...help.visibleArguments(command).map((argument) => [argument.name(), argument.description]),
      ...help
        .visibleOptions(command)
        .filter(({ long }) => long !== '--help')
        .map((option) => [option.flags, help.optionDescription(option)]),
    ]
    const about = command.description().replace(/^./, (letter) => letter.toUpperCase())
    const table = rows.map(([name, meaning]) => `| \`${name}\` | ${cell(meaning)} |`).join('\n')
    return `### ${command.name()}\n\n\`${help.commandUsage(command)}\`\n\n${about}.\n\n| Argument or flag | Meaning |\n|---|---|\n${table}\n`
  })
  const [written] = page('docs/command.md').split(/(?<=-->\n)/)
  await expect(`${written}\n${sections.join('\n')}`).toMatchFileSnapshot(join(ROOT, 'docs/command.md'))
})

test('the table of warnings is that of their definitions', async () => {
  const rows = Object.entries(WARNING_CODES).map(
    ([code, meaning]) => `| \`${code}\` | ${meaning.replaceAll('|', '\\|')} |\n`,
  )
  const [written] = page('docs/warnings.md').split(/(?<=-->\n)/)
  await expect(`${written}\n| Code | Meaning |\n|---|---|\n${rows.join('')}`).toMatchFileSnapshot(
    join(ROOT, 'docs/warnings.md'),
  )
})

test.each([
  ['docs/suites.md', 'Keys', [...Object.keys(schema.properties), 'name']],
  ['docs/suites.md', 'Placeholders', BUILT_IN_PLACEHOLDERS.map((name) => `{${name}}`)],
  ['docs/comparison.md', 'Rules', Object.keys(schema.$defs.rules.properties)],
  ['docs/running.md', 'Statuses', STATUSES],
  ['docs/warnings.md', 'Warnings about rules', Object.keys(RULE_WARNINGS)],
])('the table in %s under "%s" lists just what exists', (name, heading, names) => {
  expect(sorted(firstCells(section(name, heading)))).toEqual(sorted(names))
})

test('each oracle.yml in the docs is valid, to the program and to an editor', () => {
  const isValid = new Ajv({ strict: false }).compile(schema)
  const configs = ['suites', 'layouts', 'outputs', 'shells', 'accepting', 'recipes', 'moving'].flatMap(
    (name) => codeBlocks(page(`docs/${name}.md`), 'yaml'),
  )
  expect(configs).toContain(page('examples/heat/oracle.yml'))
  for (const config of configs.map((text) => parse(text))) {
    expect([v.safeParse(configSchema, config).issues, isValid(config) || isValid.errors]).toEqual([
      undefined,
      true,
    ])
  }
  expect(isValid({ suites: [{ compare: { tolerence: 1 } }] })).toBe(false)
})

test('the README’s workflow is the one that is validated, and its table lists every page', () => {
  expect(codeBlocks(page('README.md'), 'yaml')).toEqual([page('docs/workflows/pull-request.yml')])
  expect(PAGES.slice(1).filter((name) => !section('README.md', 'Manual').includes(`(${name})`))).toEqual([])
})

test.each(PAGES)('every link in %s leads somewhere', (name) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  const prose = page(name).replace(/^```.*?^```$/gms, '')
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path === '' ? name : join(dirname(name), path)
    if (!existsSync(join(ROOT, target))) return true
    return (
      anchor && ![...page(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor)
    )
  })
  expect(broken.map(([link]) => link)).toEqual([])
})
