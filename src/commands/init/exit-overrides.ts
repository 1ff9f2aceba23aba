import { join } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { statOrNothing } from '../../base/stat.js'
import type { TestResult } from '../../report/report.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { pathMatcher } from '../../suite/find-inputs.js'

/**
 * During the trials, a whole suite may exit with any status that one of its tests has. This narrows each status to
 * the tests that had it, so that the other tests still fail when they stop with an error.
 */
export function withExitOverrides(config: Config, results: readonly TestResult[], root: string): Config {
  // A match with an empty oracle proves nothing, because a program that fails at once also prints nothing.
  const hasNonEmptyOracle = ({ outputs }: TestResult): boolean =>
    outputs.some(({ oracle }) => (statOrNothing(join(root, oracle))?.size ?? 0) > 0)
  const failing = results.filter(
    (result) => result.status === 'passed' && result.exitCode && hasNonEmptyOracle(result),
  )
  const suites = config.suites?.map((suite) => {
    const { exit, ...rest } = suite
    if (!Array.isArray(exit)) return suite
    const isOwn = membershipOf(suite)
    const overrides = groupBy(failing.filter(isOwn), ({ exitCode }) => exitCode).map((group) => ({
      match: group.map(({ id }) => id),
      exit: group[0].exitCode,
    }))
    return overrides.length > 0 ? { ...rest, overrides } : rest
  })
  return { ...config, suites }
}

export function allowsStatuses({ suites = [] }: Config): boolean {
  return suites.some(({ exit }) => Array.isArray(exit))
}

function membershipOf({ name, inputs = [], exclude = [] }: Settings): (result: TestResult) => boolean {
  const [isInput, isExcluded] = [pathMatcher(inputs), pathMatcher(exclude)]
  return ({ id, input }) =>
    input === undefined
      ? id.startsWith(`${name}:`)
      : (isInput(input) || isInput(`${input}/`)) && !isExcluded(input)
}
