import { counted, grouped } from '../../base/display.js'
import { describeCounts, driftingTests, failsRun, isUnfinished } from '../verdict.js'
import { problemsOf } from '../warnings.js'
import { type Account, accountPasses, countsOf, type Origin, testsOf } from './account.js'
import { artifactLink, commitLink, runUrl } from './links.js'
import { code } from './syntax.js'
import { enforcedWarnings } from './warnings.js'

export function heading(account: Account): string {
  const { legs } = account
  const [only] = legs
  const scope = legs.length > 1 ? ` across ${legs.length} legs` : only ? ` in ${code(only.label)}` : ''
  return `### ${verdict(account)}${scope}`
}

function verdict(account: Account): string {
  const counts = countsOf(account)
  const failing = testsOf(account).filter(failsRun).length
  const all = counted(counts.total, 'regression test')
  if (failing > 0) return `❌ ${grouped(failing)} of ${all} failed`
  const enforced = enforcedWarnings(account).length
  const isWhole =
    !account.problems?.length &&
    account.legs.every((leg) => leg.problem === undefined) &&
    !testsOf(account).some(isUnfinished)
  if (isWhole && account.legs.some(({ report }) => report?.problems?.length))
    return `❌ The result of ${all} cannot be trusted`
  if (isWhole && account.legs.some(({ report }) => report && problemsOf(report).length > 0))
    return counts.skipped === counts.total
      ? '❌ Every regression test was skipped'
      : '❌ A leg skipped every regression test'
  if (isWhole && enforced > 0)
    return `❌ ${counted(enforced, 'warning fails', 'warnings fail')} the strict run of ${all}`
  if (
    account.problems?.length &&
    account.regeneration?.changes.length &&
    account.regeneration.delivery.to === 'artifact'
  )
    return '❌ New oracles were not committed'
  if (!accountPasses(account))
    return `❌ Regression tests ${counts.total > 0 ? 'did not finish' : 'could not run'}`
  const renewed = counts.updated + counts.generated
  if (renewed > 0) return `🔄 Oracles regenerated for ${grouped(renewed)} of ${all}`
  if (counts.passed < counts.total) return `✅ No regressions among ${counted(counts.total, 'test')}`
  return `✅ ${counts.total > 1 ? 'All ' : ''}${all} passed`
}

/** One line: the counts that the heading does not give, and links to the run. */
export function footer(account: Account): string {
  const counts = countsOf(account)
  const tests = testsOf(account)
  const flaky = tests.filter((test) => test.flaky).length
  const drifting = driftingTests(tests).length
  const parts = [
    counts.passed < counts.total &&
      describeCounts(counts)
        .map(({ text }) => text)
        .join(', '),
    flaky > 0 && `${grouped(flaky)} flaky`,
    drifting > 0 && `${grouped(drifting)} close to the tolerance`,
    ...(account.origin ? links(account, account.origin) : []),
    'oracle-regress',
  ]
  return `<sub>${parts.filter(Boolean).join(' · ')}</sub>`
}

function links({ legs }: Account, origin: Origin): (string | undefined)[] {
  const log = origin.job ? `log of ${code(origin.job)}` : 'log'
  return [
    `commit ${commitLink(origin, origin.commit)}`,
    `[${log}](${runUrl(origin)})`,
    artifactLink(legs, origin),
  ]
}
