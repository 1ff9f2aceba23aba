import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, project, ROOT, start } from '../support/project.js'

const page = fs.readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8')
const STEP = /^```sh\n(?<commands>[^`]*)```\n(?<prose>(?:(?!```).*\n)*)(?:```text\n(?<shown>[^`]*)```)?/gm

/** Dates, timings, inexact numbers and the order in which tests end differ between runs. Words, signs and counts do not. */
const steady = (text) =>
  text
    .replaceAll('\r\n', '\n')
    .replace(/^.*\r/gm, '')
    .replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/g, 'DATE')
    .replace(/[\d.]+ m?s\)/g, 'TIME)')
    .replace(/[\d.]+e-1[1-6]\b/g, 'TINY')
    .replace(/\d\.\d{15}e-\d\d/g, (number) => Number(number).toPrecision(8))
    .replace(/(?:^(?:passed|failed|generated|updated) +field.*\n)+/gm, (results) =>
      results.split(/^/m).sort().join(''),
    )

function hasOpenMp(folder) {
  const input = 'int omp_get_max_threads(void);\nint main(void) { return omp_get_max_threads() < 1; }'
  return (
    spawnSync('gcc', ['-fopenmp', '-x', 'c', '-', '-o', join(folder.tmp, 'probe')], { input }).status === 0
  )
}

test('the tutorial works word for word, and shows what really happens', async ({ skip }) => {
  const folder = project({ '../bin/oracle-regress': `#!/bin/sh\nexec "$NODE" "$CLI" "$@"\n` })
  skip(!hasOpenMp(folder), 'the tutorial needs gcc with OpenMP')
  skip(
    !String(spawnSync('script', ['-V']).stdout).includes('util-linux'),
    'a terminal needs script from util-linux',
  )
  const env = {
    PATH: [folder.path('../bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
    NODE: process.execPath,
    CLI,
    TMPDIR: folder.tmp,
    SHELL: '/bin/sh',
    NO_COLOR: '1',
    TERM: 'dumb',
  }
  const steps = [...page.matchAll(STEP)].map(({ groups }) => groups)
  expect(steps).toHaveLength(page.split('```sh\n').length - 1)

  const statuses = []
  for (const { commands, prose, shown = '' } of steps) {
    const args = ['-qec', `set -e\n${commands}`, '/dev/null']
    const { status, output } = await start('script', args, { cwd: folder.dir, env, input: null }).done
    const isExcerpt = prose.includes('follow these lines')
    expect(steady(output).slice(0, isExcerpt ? steady(shown).length : undefined), commands).toBe(
      steady(shown),
    )
    statuses.push(status)
  }
  expect(statuses).toEqual([0, 0, 0, 0, 1, 0, 0])
})
