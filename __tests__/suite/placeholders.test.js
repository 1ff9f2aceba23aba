import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fillCommand } from '../../src/process/fill-command.ts'
import { configured } from '../support/config.js'
import { project } from '../support/project.js'

const awkward = fc.string({ unit: fc.constantFrom(...'a \'"\\$`(){}*;#&|~\né', '{v}', '$(echo x)') })

test.each([
  ['printf %s. {v}', (v) => `${v}.`],
  ['printf %s "<{v}>"', (v) => `<${v}>`],
  ["printf %s '<{v}>'", (v) => `<${v}>`],
  [`printf %s "$(printf %s. {v})" "it's {v}"`, (v) => `${v}.it's ${v}`],
  [`printf %s "$( (printf %s. "{v}") )" \\' '\\' {v}`, (v) => `${v}.'\\${v}`],
  ["# it's {v}\nprintf %s. {v}", (v) => `${v}.`],
])('any value stays text in: %s', (template, expected) => {
  fc.assert(
    fc.property(awkward, (v) => {
      expect(execFileSync('/bin/sh', ['-c', fillCommand(template, { v })], { encoding: 'utf8' })).toBe(
        expected(v),
      )
    }),
    { seed: 1, numRuns: 40 },
  )
})

const NAMES = [
  'a b',
  "it's",
  'q"q',
  '$(touch hacked)',
  '`touch hacked`',
  'a[1]',
  'q(1)',
  '{work}',
  '-rf',
  'ψ 波',
  '*',
  'new\nline',
  '#x',
  'a{b,c}',
  'back\\slash',
  '!(a|b)+@',
]
const FOLDER = "-odd [dir] (1) '$(touch hacked)' ψ"

test('awkward names work in the flat layout, and each can be picked by its id', async () => {
  const p = project(Object.fromEntries(NAMES.map((name) => [`${FOLDER}/${name}/${name}.in`, name])))
  const run = (...more) => p.run([`./${FOLDER}`, '-p', 'cat {input} -', ...more])
  expect((await run()).report.counts.generated).toBe(NAMES.length)
  for (const name of NAMES) expect(p.read(`${FOLDER}/${name}/${name}.in.out`)).toBe(name + name)
  expect((await run()).report).toMatchObject({ counts: { passed: NAMES.length }, orphans: [] })
  expect((await run('-f', '*/*.in', '-f', 'a[1]/a[1].in')).statuses).toEqual({
    '*/*.in': 'passed',
    'a[1]/a[1].in': 'passed',
  })
  expect(p.list().filter((path) => path.endsWith('hacked'))).toEqual([])
})

test('awkward names work as scripts', async () => {
  const p = project(Object.fromEntries(NAMES.map((name) => [`tests/Scripts/${name}.sh`, 'printf %s "$0"'])))
  expect((await p.run()).report.counts.generated).toBe(NAMES.length)
  for (const name of NAMES) expect(p.read(`tests/Outputs/${name}.out`)).toBe(`./Scripts/${name}.sh`)
})

test('awkward names work in copies, output files and globs', async () => {
  const p = configured(
    {
      inputs: '*.dat',
      cwd: '{work}',
      copy: '{input}',
      command: 'cat {input} > ./{stem}.one; cat {input} > ./{stem}.1.many',
      outputs: { '{stem}.one': 'ref/{stem}.one', '{stem}.*.many': 'ref/{stem}' },
    },
    Object.fromEntries(NAMES.map((name) => [`${name}.dat`, name])),
  )
  expect((await p.run()).report.counts.generated).toBe(NAMES.length)
  for (const name of NAMES)
    expect([p.read(`ref/${name}.one`), p.read(`ref/${name}/${name}.1.many`)]).toEqual([name, name])
  expect((await p.run()).report).toMatchObject({ counts: { passed: NAMES.length }, orphans: [] })
})

test.each(['~/ref/a.out', '$REF/a.out'])(
  'the oracle %s is refused, and no folder is made',
  async (stdout) => {
    const p = configured({ command: 'echo 1', outputs: { stdout } })
    const { status, output } = await p.run()
    expect([status, p.exists(stdout)]).toEqual([2, false])
    expect(output).toContain(`the oracle "${stdout}" would be taken literally`)
  },
)
