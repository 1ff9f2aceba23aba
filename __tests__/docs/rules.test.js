import * as v from 'valibot'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { rulesSchema } from '../../src/compare/index.ts'
import { compare } from '../../src/index.ts'
import { project } from '../support/project.js'
import { codeBlocks, page } from './pages.js'

const RULE_PAGES = ['comparison', 'fields', 'masks', 'filters', 'numbers', 'failures'].map(
  (name) => `docs/${name}.md`,
)
const EXAMPLE_ROW = /^\| `([^`]+)` +\| `([^`]+)` +\| (Passes|Fails)/gm

/** Each match of `pattern` in the pages, with the block of rules that last stood above it. */
function withRules(pattern) {
  return RULE_PAGES.flatMap((name) =>
    [...page(name).matchAll(pattern)].map((match) => ({
      name,
      match,
      rules: codeBlocks(match.input.slice(0, match.index), 'yaml').at(-1) ?? '',
    })),
  )
}

test.each(withRules(EXAMPLE_ROW).map(({ name, match, rules }) => [name, ...match.slice(1), rules]))(
  '%s: %s against %s: %s',
  async (_, oracle, output, result, rules) => {
    const { equal } = await compare(`${oracle}\n`, `${output}\n`, v.parse(rulesSchema, parse(rules)))
    expect(equal).toBe(result === 'Passes')
  },
)

test.each(withRules(/^```console\n(.*?)^```$/gms).map(({ name, match, rules }) => [name, match[1], rules]))(
  '%s shows what the command prints',
  async (_, session, rules) => {
    const p = project({ 'rules.yml': rules })
    for (const [, command, shown] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const [program, ...args] = command.split(' ')
      if (program === 'cat') p.write({ [args[0]]: shown })
      else expect((await p.cli(args)).output).toBe(shown)
    }
  },
)

test.each([...RULE_PAGES, 'docs/formats.md'].filter((name) => page(name).includes('```yaml')))(
  'the rules in %s are valid',
  (name) => {
    for (const block of codeBlocks(page(name), 'yaml').map((text) => parse(text))) {
      expect(v.safeParse(rulesSchema, block.compare ?? block).issues).toBeUndefined()
    }
  },
)
