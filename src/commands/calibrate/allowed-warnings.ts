import { groupBy } from '../../base/group-by.js'
import { escapeGlob } from '../../suite/find-files.js'
import { withValue, yamlValueAt } from '../config-editing/yaml-edit.js'
import type { ConfigSuite } from './config-suites.js'
import type { PlannedSeries } from './propose-rules.js'
import { withComment } from './rules-as-yaml.js'
import { idsOf } from './series.js'

const WHY = 'its only values are details of the run'

/** An output in which the new rules hide every value, with the codes of the warnings that a run would give for that. */
export interface FullyHiddenOutput {
  readonly planned: PlannedSeries
  readonly codes: readonly string[]
}

/** One `allow` to set in oracle.yml: for an `output`, for some `tests` under `overrides`, or else for the suite. */
export interface AllowEntry {
  readonly configSuite: ConfigSuite
  readonly output?: string
  readonly tests?: readonly string[]
  readonly codes: readonly string[]
}

/** Puts each `allow` in the narrowest place, so that the warnings stay on for other tests and outputs. */
export function allowEntriesFor(
  configSuite: ConfigSuite,
  fullyHidden: readonly FullyHiddenOutput[],
): AllowEntry[] {
  return groupBy(fullyHidden, ({ planned }) => planned.configOutput.key).map((group) => {
    const { configOutput, series } = group[0].planned
    const codes = [...new Set(group.flatMap((one) => one.codes))]
    const tests = [...new Set(group.flatMap(({ planned }) => idsOf(planned.series)))]
    const isEveryTest = tests.length === configSuite.ids.size
    // An override may have `outputs` of its own, which those of the suite do not reach.
    const isReached = configOutput.key !== undefined && configOutput.overridden.size === 0
    if (isReached && (isEveryTest || series.spec.kind === 'stderr'))
      return { configSuite, output: configOutput.key, codes }
    return isEveryTest ? { configSuite, codes } : { configSuite, tests, codes }
  })
}

/** Returns the text of oracle.yml with the entry added. */
export function withAllowEntry(text: string, { configSuite, output, tests, codes }: AllowEntry): string {
  if (tests) {
    const list = [...configSuite.path, 'overrides']
    const entry = [...list, ((yamlValueAt(text, list) ?? []) as readonly unknown[]).length]
    const edited = withValue(text, entry, { match: tests.map(escapeGlob), allow: codes })
    return withComment(edited, [...entry, 'allow'], WHY)
  }
  const path = output === undefined ? configSuite.path : [...configSuite.path, 'outputs', output]
  const [oracle, place] = [yamlValueAt(text, path), [...path, 'allow']]
  const edited =
    typeof oracle === 'string'
      ? withValue(text, path, { oracle, allow: codes })
      : withValue(text, place, [...new Set([yamlValueAt(text, place) ?? [], codes].flat())])
  return withComment(edited, place, WHY)
}
