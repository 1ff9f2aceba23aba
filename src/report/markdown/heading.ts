import { counted, grouped } from '../../base/display.js'
import { describeCounts, driftingTests, failsRun, isUnfinished } from '../verdict.js'
import { problemsOf } from '../warnings.js'
import {
  countsOf,
  testsOf,
  type WorkflowResult,
  type WorkflowRun,
  workflowPasses,
} from '../workflow-result.js'
import { artifactLink, commitLink, runUrl } from './links.js'
import { code } from './syntax.js'
import { enforcedWarnings } from './warnings.js'

export function heading(result: WorkflowResult): string {
  const { legs } = result
  const [only] = legs
  const scope = legs.length > 1 ? ` across ${legs.length} legs` : only ? ` in ${code(only.label)}` : ''
  return `### ${verdict(result)}${scope}`
}

function verdict(result: WorkflowResult): string {
  const counts = countsOf(result)
  const failing = testsOf(result).filter(failsRun).length
  const all = counted(counts.total, 'regression test')
  if (failing > 0) return `❌ ${grouped(failing)} of ${all} failed`
  const enforced = enforcedWarnings(result).length
  const isWhole =
    !result.problems?.length &&
    result.legs.every((leg) => leg.problem === undefined) &&
    !testsOf(result).some(isUnfinished)
  if (isWhole && result.legs.some(({ report }) => report?.problems?.length))
    return `❌ The result of ${all} cannot be trusted`
  if (isWhole && result.legs.some(({ report }) => report && problemsOf(report).length > 0))
    return counts.skipped === counts.total
      ? '❌ Every regression test was skipped'
      : '❌ A leg skipped every regression test'
  if (isWhole && enforced > 0)
    return `❌ ${counted(enforced, 'warning fails', 'warnings fail')} the strict run of ${all}`
  if (
    result.problems?.length &&
    result.regeneration?.changes.length &&
    result.regeneration.delivery.to === 'artifact'
  )
    return '❌ New oracles were not committed'
  if (!workflowPasses(result))
    return `❌ Regression tests ${counts.total > 0 ? 'did not finish' : 'could not run'}`
  const renewed = counts.updated + counts.generated
  if (renewed > 0) return `🔄 Oracles regenerated for ${grouped(renewed)} of ${all}`
  if (counts.passed < counts.total) return `✅ No regressions among ${counted(counts.total, 'test')}`
  return `✅ ${counts.total > 1 ? 'All ' : ''}${all} passed`
}

/** One line: the counts that the heading does not give, and links to the run. */
export function footer(result: WorkflowResult): string {
  const counts = countsOf(result)
  const tests = testsOf(result)
  const flaky = tests.filter((test) => test.flaky).length
  const drifting = driftingTests(tests).length
  const parts = [
    counts.passed < counts.total &&
      describeCounts(counts)
        .map(({ text }) => text)
        .join(', '),
    flaky > 0 && `${grouped(flaky)} flaky`,
    drifting > 0 && `${grouped(drifting)} close to the tolerance`,
    ...(result.workflowRun ? links(result, result.workflowRun) : []),
    'oracle-regress',
  ]
  return `<sub>${parts.filter(Boolean).join(' · ')}</sub>`
}

function links({ legs }: WorkflowResult, workflowRun: WorkflowRun): (string | undefined)[] {
  const log = workflowRun.job ? `log of ${code(workflowRun.job)}` : 'log'
  return [
    `commit ${commitLink(workflowRun, workflowRun.commit)}`,
    `[${log}](${runUrl(workflowRun)})`,
    artifactLink(legs, workflowRun),
  ]
}
