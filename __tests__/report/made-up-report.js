import { countStatuses, failsRun } from '../../src/report/verdict.ts'

/** Text that would break out of HTML, XML, TAP, YAML, a terminal or a runner's log. */
export const AWKWARD =
  '</script><img src=x onerror="document.title=1"><!-- ]]> &amp; \'\x1b[31m\x00\x07\ud800\uffff\u202e # TODO \\# SKIP ##[error]x\n...\n::error::y\nok 9\nBail out! {'

export function reportOf(tests, more = {}) {
  const whole = tests.map((test) => ({ durationMs: 12, outputs: [], ...test }))
  return {
    version: 1,
    result: whole.some(failsRun) ? 'failed' : 'passed',
    dir: 'tests',
    flags: [],
    platform: 'linux',
    startedAt: '2026-03-04T05:06:07.890Z',
    durationMs: 1500,
    counts: countStatuses(whole),
    tests: whole,
    orphans: [],
    ...more,
  }
}

export function failing(id, comparison = {}) {
  const whole = {
    equal: false,
    as: 'text',
    summary: '1 line differs',
    diff: '@@ -1 +1 @@\n-old\n+new\n',
    ...comparison,
  }
  const output = {
    name: 'stdout',
    oracle: `${id}.out`,
    status: 'failed',
    bad: `${id}.bad`,
    comparison: whole,
  }
  return { id, status: 'failed', cause: whole.summary, input: id, outputs: [output] }
}

export const EVERY_STATUS = reportOf([
  { id: 'a.in', status: 'passed' },
  failing('b.in'),
  { id: 'c.in', status: 'error', error: 'crash', cause: 'crashed with SIGSEGV', stderr: 'at solve.f90:12\n' },
  { id: 'd.in', status: 'generated' },
  { id: 'e.in', status: 'missing', outputs: [{ name: 'stdout', oracle: 'e.in.out', status: 'missing' }] },
  { id: 'f.in', status: 'updated' },
  { ...failing('g.in'), status: 'known-failure' },
  { id: 'h.in', status: 'skipped' },
])

/** One failing test with `text` in every field that a program or a file name can reach. */
export function reportFullOf(text) {
  const plot = { column: text, rows: 1, lines: [1], expected: [1], actual: [2], bound: [0] }
  const diff = `@@ -1,2 +1,2 @@\n ${text}\n-${text}\n+${text}!\n`
  const test = failing(text, { summary: text, diff, first: { column: text, expected: text }, plots: [plot] })
  const more = { dir: text, platform: text, flags: ['--program', text], orphans: [text] }
  return reportOf([{ ...test, command: text, stderr: text, stdin: text, warnings: [text] }], more)
}
