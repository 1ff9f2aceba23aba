import { groupBy } from '../../base/group-by.js'
import type { Report, Status, TestResult } from '../report.js'
import { failsRun, STATUSES } from '../verdict.js'
import type { Leg } from '../workflow-result.js'
import { type FailureView, groupFailures } from './failure-groups.js'

/** The failures that the pull request brought come first. */
const ON_BASE = ['new', 'fails-differently', 'fails-alike'] as const

type OnBase = (typeof ON_BASE)[number]

/** Tests that fail alike, as they failed in the first leg that has them. */
export interface WorkflowFailure extends FailureView {
  readonly legLabel: string
  /** What the run of the pull request's base commit says of these tests. */
  readonly onBase: OnBase
  /** Their status in each leg, where a failure goes before any other. Undefined for a leg that lacks them. */
  readonly statusByLeg: readonly (Status | undefined)[]
}

/** Each failing test appears once, however many legs it fails in. New and grave failures come first. */
export function failuresAcrossLegs(legs: readonly Leg[]): WorkflowFailure[] {
  const onBaseByKey = onBaseOfEachTest(legs)
  const testsByLeg = legs.map(({ report }) => (report ? testsByKey(report) : undefined))
  const seen = new Set<string>()
  const failures = legs.flatMap(({ label, report }) => {
    if (!report) return []
    const unseen = report.tests.filter((test) => failsRun(test) && !seen.has(keyOf(report, test.id)))
    for (const { id } of unseen) seen.add(keyOf(report, id))
    const onBaseOf = ({ id }: TestResult): OnBase => onBaseByKey.get(keyOf(report, id)) ?? 'new'
    return groupBy(unseen, onBaseOf)
      .flatMap((tests) => groupFailures(report, tests))
      .map((failure): WorkflowFailure => {
        const keys = [failure.test.id, ...failure.alike].map((id) => keyOf(report, id))
        const statusByLeg = testsByLeg.map((byKey) => {
          const tests = keys.flatMap((key) => byKey?.get(key) ?? [])
          return (tests.find(failsRun) ?? tests[0])?.status
        })
        return { ...failure, legLabel: label, onBase: onBaseOf(failure.test), statusByLeg }
      })
  })
  return failures.sort((a, b) => rank(a) - rank(b))
}

function rank({ test, onBase }: WorkflowFailure): number {
  return ON_BASE.indexOf(onBase) * STATUSES.length + STATUSES.indexOf(test.status)
}

/** Tests of different folders may have the same id. */
function keyOf({ dir }: Report, id: string): string {
  return `${dir}\0${id}`
}

/** A shard that was uploaded twice repeats its tests, so a failing copy replaces any other. */
function testsByKey(report: Report): Map<string, TestResult> {
  const tests = [...report.tests, ...report.tests.filter(failsRun)]
  return new Map(tests.map((test) => [keyOf(report, test.id), test]))
}

/** A failure that is new in any leg counts as new, so that an old failure in another leg cannot hide it. */
function onBaseOfEachTest(legs: readonly Leg[]): Map<string, OnBase> {
  const newest = new Map<string, OnBase>()
  for (const { report, failedOnBase = [] } of legs) {
    if (!report) continue
    const inLeg = new Map<string, OnBase>(
      failedOnBase.map(({ test, isAlike }) => [test, isAlike ? 'fails-alike' : 'fails-differently']),
    )
    for (const { id } of report.tests.filter(failsRun)) {
      const [key, onBase] = [keyOf(report, id), inLeg.get(id) ?? 'new']
      if (ON_BASE.indexOf(onBase) <= ON_BASE.indexOf(newest.get(key) ?? onBase)) newest.set(key, onBase)
    }
  }
  return newest
}
