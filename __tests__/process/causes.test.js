import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.ts'
import { withExplanation } from '../../src/process/stderr-tail.ts'
import { configured } from '../support/config.js'

const RULE = '-'.repeat(40)

test.each([
  ['a framed paragraph', `${RULE}\nNot enough slots.\nTry again.\n${RULE}`, 'Not enough slots.'],
  ['a closing row of signs', 'step 3 diverged\n*** ***\n', 'step 3 diverged'],
  ['a backtrace', 'Error: no mesh\n    at read (a.js:1)\n\nNode.js v20', 'Error: no mesh'],
  ["dash's notice of a crash", 'bad index\nSegmentation fault (core dumped)', 'bad index'],
  ["bash's notice", 'bad index\n/bin/bash: line 1:  12 Aborted   ./a\n     13 Done   | sort', 'bad index'],
  [
    'a notice from a function',
    'bad index\nenvironment: line 1: 12 Killed   ( case a in\nesac )',
    'bad index',
  ],
])('a cause quotes the words in %s', (_, said, line) => {
  expect(withExplanation('failed', said)).toBe(`failed: ${line}`)
})

test('a cause quotes nothing where there are no words', () => {
  expect(withExplanation('failed', `${RULE}\n`)).toBe('failed')
})

test('a test that checks only its status keeps what it printed when it fails', async () => {
  const { tests } = await runSuite({
    dir: configured({ command: 'echo check 7 failed; exit 1', exit: 0 }).dir,
  })
  expect(tests).toMatchObject([{ status: 'error', stdout: 'check 7 failed' }])
})

test('under bash, a program that takes the early end of head for a failure is told how to avoid it', async () => {
  const command = `perl -e '$SIG{PIPE} = "IGNORE"; $| = 1; print "a\\n" or die "$!\\n" while 1' | head -n 1`
  const { dir } = configured({ command, shell: 'bash', env: { LC_ALL: 'C' }, exit: 0 })
  expect((await runSuite({ dir })).tests[0].cause).toMatch(
    /Broken pipe \(its reader left early.*sed -n 1,10p/,
  )
})

test.each(['eval "true | sort"', 'set -v; true | sort'])(
  'the statuses in %s cannot be seen, so it gets a warning',
  async (command) => {
    const { warnings } = await runSuite({ dir: configured({ command, stderr: 'ignore', exit: 0 }).dir })
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: 'status-unchecked', message: expect.stringContaining('shell: bash') }),
    )
  },
)

test('under bash, a cause names the stages that failed', async () => {
  const { dir } = configured({ command: 'sh -c "exit 3" | grep a | sort', shell: 'bash', exit: 0 })
  expect((await runSuite({ dir })).tests[0].cause).toBe('exit status 1, expected 0 (grep gave 1, sh gave 3)')
})
