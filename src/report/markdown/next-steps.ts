import { visibleLine } from '../../base/display.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { acceptCommand, rerunCommand } from '../commands.js'
import type { Report, TestResult } from '../report.js'
import { failsRun } from '../verdict.js'
import type { Account, Artifact, Leg, Origin } from './account.js'
import { blocks, code, fenced } from './syntax.js'

const MAX_COMMAND_LENGTH = 1000

/** Whether a test left output that may become its oracle. */
export function isAcceptable(test: TestResult): boolean {
  if (test.status !== 'failed' && test.status !== 'missing') return false
  return test.outputs.some(
    (output) => failsRun(output) && !output.locked && !output.recordedBy && (output.bad || output.removed),
  )
}

/** How to reproduce the failures, and how to accept them. */
export function nextSteps(account: Account, rows: number): string {
  const failing = account.legs.filter((leg) => leg.report?.tests.some(failsRun))
  // Legs that share a folder share its oracles, so only one of them can be accepted.
  const legs = failing
    .filter((leg) => leg === failing.find((other) => other.report?.dir === leg.report?.dir))
    .slice(0, Math.ceil(rows / 5))
  if (legs.length === 0) return ''
  const reruns = legs.flatMap(({ report }) => (report ? [reproduction(report)] : []))
  const accepting = account.regeneration ? '' : acceptance(account, legs, rows)
  return blocks(
    `**${accepting ? 'Not intended?' : 'To fix it:'}** Reproduce ${accepting ? 'it' : 'the failure'} with`,
    commands(reruns, account.origin),
    accepting,
  )
}

function reproduction(report: Report): string {
  const [only, ...others] = report.tests.filter(failsRun)
  const id = others.length === 0 && only?.id === visibleLine(only?.id ?? '') ? only?.id : undefined
  return rerunCommand(report, id)
}

function acceptance(account: Account, legs: readonly Leg[], rows: number): string {
  const { origin } = account
  const ready = legs.filter((leg) => leg.report?.tests.some(isAcceptable))
  if (ready.length === 0) return ''
  const lines = ready.flatMap(({ report, artifacts }) => {
    if (!report) return []
    const sources = artifacts.filter((artifact) => artifact.acceptable)
    if (!origin || sources.length === 0) return [acceptCommand(report)]
    return sources.flatMap((artifact) => acceptFromArtifact(report, artifact, origin))
  })
  const fromRun = ready.some((leg) => leg.artifacts.some((artifact) => artifact.acceptable))
  const source =
    account.legs.length > 1
      ? `the output of ${ready.map((leg) => code(leg.label)).join(', ')}`
      : "this run's output"
  const regen = origin ? ` Or run the workflow with ${code('regen: true')}.` : ''
  return blocks(
    fromRun || !origin
      ? `**Intended?** Make ${source} the new oracle, then commit it.${regen}`
      : `**Intended?** After that run, make its output the new oracle and commit it.${regen}`,
    commands(lines.slice(0, 2 * rows), origin),
    lines.length > 2 * rows && 'Do the same for the artifacts of the other shards.',
  )
}

export function acceptFromArtifact(report: Report, artifact: Artifact, origin: Origin): string[] {
  // Outside the checkout, so that `git add` cannot pick the download up.
  const folder = `/tmp/${artifact.name}-${origin.runId}`
  const download = ['gh', 'run', 'download', String(origin.runId), '-n', artifact.name, '-D', folder]
  return [download.map(quoteForShell).join(' '), acceptCommand(report, undefined, '--from', folder)]
}

export function commands(lines: readonly string[], origin: Origin | undefined): string {
  const launcher = origin?.launcher ?? 'oracle-regress'
  const shown = lines.map((line) =>
    // A command that is cut short could do something else, so a long one is left out whole.
    line.length > MAX_COMMAND_LENGTH
      ? '# This command is too long to show.'
      : visibleLine(line.replace(/^oracle-regress\b/, () => launcher)),
  )
  return fenced(shown.join('\n'), 'sh')
}
