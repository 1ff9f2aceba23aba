import { counted, listed, shorten, visibleLine, visibleText } from '../../base/display.js'
import { bisect } from '../../commands/bisect/bisect.js'
import type { BisectResult, Commit } from '../../commands/bisect/bisect-result.js'
import type { BisectStep } from '../../commands/bisect/find-bad-commit.js'
import { type Palette, paletteFor } from '../../report/terminal/palette.js'
import type { Suite } from '../../suite/test-case.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'
import { humanStream, publishJson } from '../publish.js'
import { oldReports, refuseOverwriting, removeOldReports, useInSuite } from '../report-files.js'
import { type SuiteFlags, suiteOptions } from '../suite-flags.js'

export interface BisectFlags extends SuiteFlags {
  readonly good: string
  readonly bad: string
  readonly build?: string
  readonly json?: string
}

/** Git sets these in a hook. They would point every git command, also in the build, at the user's own checkout. */
const REPOSITORY_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_COMMON_DIR', 'GIT_PREFIX']
const LOG_LINES = 6

export async function runBisect(dir: string | undefined, flags: BisectFlags): Promise<number> {
  for (const name of REPOSITORY_VARIABLES) delete process.env[name]
  const { good, bad, build, json } = flags
  const stream = humanStream({ json })
  const palette = paletteFor(stream)
  const say = (lines: readonly string[]): void => print(`${lines.join('\n')}\n`, stream)
  let useOf: (path: string) => string | undefined = () => undefined
  const removeOldResult = (): void => removeOldReports({ json }, (path) => useOf(path) === undefined)
  const onSuite = (today: Suite): void => {
    useOf = useInSuite(today)
    removeOldResult()
    refuseOverwriting({ json }, useOf)
  }
  const suite = suiteOptions(dir, flags)
  const onStep = (step: BisectStep): void => say(stepLines(step, palette))
  const result = await interruptible(
    (signal) =>
      bisect({ good, bad, build, suite, oldReports: oldReports({ json }), signal, onSuite, onStep }),
    flags.stopOnEof,
  ).finally(removeOldResult)
  say(['', ...resultLines(result, palette)])
  publishJson(json, `${JSON.stringify(result)}\n`)
  if (result.outcome === 'found') return EXIT.ok
  return result.outcome === 'inconclusive' && result.reason === 'interrupted'
    ? EXIT.interrupted
    : EXIT.regression
}

function stepLines(step: BisectStep, palette: Palette): string[] {
  if (step.kind === 'trying')
    return [`${palette.strong(step.commit.sha.slice(0, 7))} ${shorten(visibleLine(step.commit.subject), 72)}`]
  if (step.kind === 'left-out')
    return [`  ${palette.notice('left out')}, as not passing here: ${listed(step.ids)}`]
  const { passing, failing, obstacle = '', buildLog = '' } = step.commitResult
  if (step.mark === 'good')
    return [`  ${palette.good('good')}  ${counted(passing.length, 'test passes', 'tests pass')}`]
  if (step.mark === 'bad') {
    const count = counted(failing.length, 'test fails', 'tests fail')
    return [`  ${palette.bad('bad')}   ${count}: ${listed(failing.map(({ id }) => id))}`]
  }
  const log = visibleText(buildLog).split('\n').filter(Boolean).slice(-LOG_LINES)
  return [
    `  ${palette.notice('skip')}  ${visibleLine(obstacle)}`,
    ...log.map((line) => palette.quiet(`        | ${line}`)),
  ]
}

function resultLines(result: BisectResult, palette: Palette): string[] {
  if (result.outcome === 'inconclusive') return [visibleLine(result.message)]
  if (result.outcome === 'ambiguous') {
    return [
      'Some commits could not be tested. The first bad commit is one of these:',
      ...result.candidates.map(commitLine),
    ]
  }
  const show = palette.command(`git show ${result.commit.sha.slice(0, 12)}`)
  return [
    'The first bad commit is:',
    palette.strong(commitLine(result.commit)),
    `To see what it changed: ${show}`,
  ]
}

function commitLine({ sha, subject, author }: Commit): string {
  return visibleLine(`  ${sha.slice(0, 7)} ${subject} (${author})`)
}
