import { groupBy } from '../../base/group-by.js'
import { escapeGlob } from '../../suite/find-files.js'
import { valueAt, withValue } from '../common/yaml-edit.js'
import type { Outcome } from './propose.js'
import { idsOf } from './series.js'
import type { Home } from './targets.js'
import { withComment } from './write-rules.js'

const WHY = 'its only values are details of the run'

/** An output whose every value the new rules hide, with the warnings that a run would give for that. */
export interface Emptied {
  readonly outcome: Outcome
  readonly codes: readonly string[]
}

/** One `allow` to set in oracle.yml: in an output, else in an override for some tests, else in the suite. */
export interface Allowance {
  readonly home: Home
  readonly output?: string
  readonly tests?: readonly string[]
  readonly codes: readonly string[]
}

/** Finds the places that leave the warnings on for as much else as they can. */
export function allowancesFor(home: Home, emptied: readonly Emptied[]): Allowance[] {
  return groupBy(emptied, ({ outcome }) => outcome.target.key).map((group) => {
    const { target, series } = group[0].outcome
    const codes = [...new Set(group.flatMap((one) => one.codes))]
    const tests = [...new Set(group.flatMap(({ outcome }) => idsOf(outcome.series)))]
    const isEveryTest = tests.length === home.ids.size
    // An override may have `outputs` of its own, which those of the suite do not reach.
    const isReached = target.key !== undefined && target.overridden.size === 0
    if (isReached && (isEveryTest || series.spec.kind === 'stderr'))
      return { home, output: target.key, codes }
    return isEveryTest ? { home, codes } : { home, tests, codes }
  })
}

/** The text of oracle.yml with the allowance in its place. */
export function withAllowance(text: string, { home, output, tests, codes }: Allowance): string {
  if (tests) {
    const list = [...home.path, 'overrides']
    const entry = [...list, ((valueAt(text, list) ?? []) as readonly unknown[]).length]
    const edited = withValue(text, entry, { match: tests.map(escapeGlob), allow: codes })
    return withComment(edited, [...entry, 'allow'], WHY)
  }
  const path = output === undefined ? home.path : [...home.path, 'outputs', output]
  const [oracle, place] = [valueAt(text, path), [...path, 'allow']]
  const edited =
    typeof oracle === 'string'
      ? withValue(text, path, { oracle, allow: codes })
      : withValue(text, place, [...new Set([valueAt(text, place) ?? [], codes].flat())])
  return withComment(edited, place, WHY)
}
