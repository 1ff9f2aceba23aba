import { STATUSES } from '../verdict.js'
import type { ReportView } from './report-view.js'
import type { TestView } from './test-view.js'

export interface OrderedTest {
  readonly test: TestView
  /** Set for the first of the tests that fail alike: how many others there are. */
  readonly alikeCount?: number
  /** Set for each of those others: the id of the first. */
  readonly failsLike?: string
}

/** Every test, gravest first, with tests that fail alike side by side. Passes with nothing to note come last. */
export function gravestFirst({ failures, allTests }: ReportView): OrderedTest[] {
  const tests = allTests()
  const failingById = new Map(tests.filter(({ fails }) => fails).map((test) => [test.id, test]))
  const failing = failures.flatMap(({ test: first, alike }) => [
    { test: first, alikeCount: alike.length },
    ...alike.flatMap((id) => failingById.get(id) ?? []).map((test) => ({ test, failsLike: first.id })),
  ])
  const others = tests.filter(({ fails }) => !fails).map((test) => ({ test }))
  return [...failing, ...others].sort((a, b) => rank(a.test) - rank(b.test))
}

function rank({ status, flaky, drift, warnings = [] }: TestView): number {
  const isPlainPass = status === 'passed' && !flaky && !drift && warnings.length === 0
  return STATUSES.indexOf(status) * 2 + Number(isPlainPass)
}
