// What a report says about accepting its outputs. The oracles themselves are checked again by `accept`.
import { mayBecomeOracle } from '../oracle/protection.js'
import { pathFromStart } from './commands.js'
import type { OutputResult, Report, TestResult } from './report.js'
import { failsRun } from './verdict.js'

/** Whether a test left output that may become its oracle. */
export function isAcceptable(test: TestResult): boolean {
  return replaceableOutputs(test).some(({ bad, removed }) => bad !== undefined || removed)
}

/** Whether `--regen` would make a failing test pass. */
export function isRegenerable(test: TestResult): boolean {
  return test.status !== 'error' && test.outputs.filter(failsRun).every(mayBecomeOracle)
}

function replaceableOutputs({ status, outputs }: TestResult): OutputResult[] {
  return status === 'failed' || status === 'missing' ? outputs.filter(failsRun).filter(mayBecomeOracle) : []
}

/** An oracle for which two runs offer different output, or which one run would replace while another matches it. */
export function disputedOracle(reports: readonly Report[]): string | undefined {
  const offers = reports.flatMap((report) =>
    report.tests
      .filter(isAcceptable)
      .flatMap(replaceableOutputs)
      .map(({ oracle, outputSha256 }) => ({ report, path: pathFromStart(report, oracle), outputSha256 })),
  )
  const lastOffers = new Map(offers.map((offer) => [offer.path, offer]))
  const matches = reports.flatMap((report) =>
    report.tests
      .flatMap(({ outputs }) => outputs.filter(({ status }) => status === 'passed'))
      .map(({ oracle, outputSha256 }) => ({ report, path: pathFromStart(report, oracle), outputSha256 }))
      .filter(({ path }) => lastOffers.has(path) && lastOffers.get(path)?.report !== report),
  )
  return [...offers, ...matches].find(
    ({ path, outputSha256 }) => lastOffers.get(path)?.outputSha256 !== outputSha256,
  )?.path
}
