import { visibleLine } from '../../base/display.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { acceptCommand, pathFromStart, rerunCommand } from '../commands.js'
import type { Report, TestResult } from '../report.js'
import { failsRun, mayBecomeOracle } from '../verdict.js'
import type { Leg, UploadedArtifact, WorkflowResult, WorkflowRun } from '../workflow-result.js'
import { artifactLink } from './links.js'
import { blocks, code, fenced } from './syntax.js'

const MAX_COMMAND_LENGTH = 1000

/** Whether a test left output that may become its oracle. */
export function isAcceptable(test: TestResult): boolean {
  if (test.status !== 'failed' && test.status !== 'missing') return false
  return test.outputs.some(
    (output) => failsRun(output) && mayBecomeOracle(output) && (output.bad || output.removed),
  )
}

/** An oracle for which two of these runs offer different output, or which one would replace while another matches it. */
export function disputedOracle(reports: readonly Report[]): string | undefined {
  const offers = reports.flatMap((report) =>
    report.tests
      .filter(isAcceptable)
      .flatMap(({ outputs }) => outputs.filter((output) => failsRun(output) && mayBecomeOracle(output)))
      .map(({ oracle, outputSha256 }) => ({ report, path: pathFromStart(report, oracle), outputSha256 })),
  )
  const last = new Map(offers.map((offer) => [offer.path, offer]))
  const matches = reports.flatMap((report) =>
    report.tests
      .flatMap(({ outputs }) => outputs.filter(({ status }) => status === 'passed'))
      .map(({ oracle, outputSha256 }) => ({ report, path: pathFromStart(report, oracle), outputSha256 }))
      .filter(({ path }) => last.has(path) && last.get(path)?.report !== report),
  )
  return [...offers, ...matches].find(
    ({ path, outputSha256 }) => last.get(path)?.outputSha256 !== outputSha256,
  )?.path
}

/** How to reproduce the failures, and how to accept them. */
export function nextSteps(result: WorkflowResult, rows: number): string {
  const failing = result.legs.filter((leg) => leg.report?.tests.some(failsRun))
  // Legs that share a folder share its oracles, so only one of them can be accepted.
  const legs = failing
    .filter((leg) => leg === failing.find((other) => other.report?.dir === leg.report?.dir))
    .slice(0, Math.ceil(rows / 5))
  if (legs.length === 0) return ''
  const reruns = legs.flatMap(({ report }) => (report ? [reproduction(report)] : []))
  const accepting = result.regeneration ? '' : acceptance(result, legs, rows)
  return blocks(
    `**${accepting ? 'Not intended?' : 'Find the cause.'}** ${invitation(result)}`,
    commands(reruns, result.workflowRun),
    accepting,
  )
}

function invitation({ legs, workflowRun }: WorkflowResult): string {
  const link = workflowRun && artifactLink(legs, workflowRun)
  return link ? `Open ${code('report.html')} in the ${link}, or reproduce it:` : 'Reproduce it:'
}

function reproduction(report: Report): string {
  const failing = report.tests.filter(failsRun)
  const [id] = failing.length === 1 ? failing.map((test) => test.id) : []
  // Without --ci, the rerun would write the missing oracle and pass.
  const extra = failing.some((test) => test.outputs.some(({ status }) => status === 'missing'))
    ? ['--ci']
    : []
  return rerunCommand(report, id && id === visibleLine(id) ? id : undefined, ...extra)
}

function acceptance(
  { legs: all, workflowRun, acceptLabel, problems = [] }: WorkflowResult,
  legs: readonly Leg[],
  rows: number,
): string {
  const ready = legs.filter((leg) => leg.report?.tests.some(isAcceptable))
  if (ready.length === 0) return ''
  const lines = ready.flatMap((leg) => acceptLines(leg, workflowRun))
  const isUploaded = ready.some((leg) => leg.artifacts.some((artifact) => artifact.acceptable))
  const ofLegs = `the output of ${ready.map((leg) => code(leg.label)).join(', ')}`
  const ofRun = isUploaded || !workflowRun ? "this run's output" : 'the output of that rerun'
  const orRegenerate = workflowRun ? ` (or run the workflow with ${code('regen: true')})` : ''
  const subject = all.length > 1 ? ofLegs : ofRun
  const offersLabel =
    acceptLabel &&
    isUploaded &&
    problems.length === 0 &&
    all.every((leg) => leg.problem === undefined) &&
    disputedOracle(all.flatMap(({ report }) => report ?? [])) === undefined
  return blocks(
    offersLabel
      ? `**Intended?** Add the label ${code(acceptLabel)} to commit this run's output as the new oracle. Or accept ${all.length > 1 ? ofLegs : 'it'} in your clone:`
      : `**Intended?** Accept ${subject} as the new oracle and commit it${orRegenerate}:`,
    commands(lines.slice(0, 2 * rows), workflowRun),
    lines.length > 2 * rows && 'Do the same for the artifacts of the other shards.',
  )
}

function acceptLines({ report, artifacts }: Leg, workflowRun: WorkflowRun | undefined): string[] {
  if (!report) return []
  const sources = artifacts.filter((artifact) => artifact.acceptable)
  if (!workflowRun || sources.length === 0) return [acceptCommand(report)]
  return sources.flatMap((artifact) => acceptFromArtifact(report, artifact, workflowRun))
}

export function acceptFromArtifact(
  report: Report,
  artifact: UploadedArtifact,
  workflowRun: WorkflowRun,
): string[] {
  // Outside the checkout, so that `git add` cannot pick the download up.
  const folder = `/tmp/results-${artifact.id}`
  // In a clone of a fork, gh would look for the run in the fork.
  const source = `${new URL(workflowRun.serverUrl).host}/${workflowRun.repository}`.replace(
    /^github\.com\//,
    '',
  )
  const download = [
    'gh',
    'run',
    'download',
    String(workflowRun.runId),
    '-n',
    artifact.name,
    '-R',
    source,
    '-D',
    folder,
  ]
  return [download.map(quoteForShell).join(' '), acceptCommand(report, undefined, '--from', folder)]
}

export function commands(lines: readonly string[], workflowRun: WorkflowRun | undefined): string {
  const launcher = workflowRun?.launcher ?? 'oracle-regress'
  const shown = lines.map((line) =>
    // A command that is cut short could do something else, so a long one is left out whole.
    line.length > MAX_COMMAND_LENGTH
      ? '# This command is too long to show.'
      : visibleLine(line.replace(/^oracle-regress\b/, () => launcher)),
  )
  return fenced(shown.join('\n'), 'sh')
}
