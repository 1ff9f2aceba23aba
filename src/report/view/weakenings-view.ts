import { counted } from '../../base/display.js'
import { groupBy } from '../../base/group-by.js'
import type { Weakening } from '../workflow-result.js'

type WeakeningOfKind<Kind extends Weakening['kind']> = Weakening & { readonly kind: Kind }

/** What a pull request no longer checks. Shards and legs may each have found the same thing, which is listed once. */
export interface WeakeningsView {
  readonly headline: string
  /** False where the findings only leave it open whether the checks are weaker. */
  readonly isCertain: boolean
  /** The tests that pass only under the new settings, with the largest difference first. */
  readonly wouldFail: readonly WeakeningOfKind<'would-fail'>[]
  readonly settings: readonly ChangedSetting[]
  readonly noLongerRun: readonly string[]
  readonly deleted: readonly string[]
  readonly skipped: readonly string[]
  readonly uncheckedValues: ValueCount
  readonly valuesThatCouldBecomeZero: ValueCount
  readonly notCompared: readonly { readonly reason: string; readonly tests: readonly string[] }[]
}

export interface ChangedSetting {
  readonly setting: string
  readonly before?: string
  readonly after?: string
  /** Empty for a setting of the whole suite. */
  readonly tests: readonly string[]
}

export interface ValueCount {
  readonly count: number
  /** The test with the most such values comes first. */
  readonly tests: readonly string[]
}

export function viewOfWeakenings(found: readonly Weakening[]): WeakeningsView | undefined {
  if (found.length === 0) return undefined
  const ofKind = <Kind extends Weakening['kind']>(kind: Kind): WeakeningOfKind<Kind>[] =>
    found.filter((each): each is WeakeningOfKind<Kind> => each.kind === kind)
  const size = ({ difference }: WeakeningOfKind<'would-fail'>): number =>
    difference?.relativeError ?? Number.MAX_VALUE
  const wouldFail = firstOfEachTest(ofKind('would-fail').sort((a, b) => size(b) - size(a)))
  const unchecked = firstOfEachTest(ofKind('unchecked'))
  const settings = [...ofKind('loosened'), ...ofKind('other-command')]
  const isCertain = found.some(({ kind }) => kind !== 'not-compared' && kind !== 'other-command')
  return {
    headline: headlineOf(wouldFail.length, isCertain),
    isCertain,
    wouldFail,
    settings: groupBy(settings, ({ setting, before, after }) => [setting, before, after]).map((group) => {
      const [{ setting, before, after }] = group
      return { setting, before, after, tests: testsIn(group) }
    }),
    noLongerRun: testsIn(ofKind('removed').filter(({ isDeleted }) => !isDeleted)),
    deleted: testsIn(ofKind('removed').filter(({ isDeleted }) => isDeleted)),
    skipped: testsIn(ofKind('skipped')),
    uncheckedValues: countValues(unchecked, 'values'),
    valuesThatCouldBecomeZero: countValues(unchecked, 'couldBecomeZero'),
    notCompared: groupBy(ofKind('not-compared'), ({ reason }) => reason).map((group) => ({
      reason: group[0].reason,
      tests: testsIn(group),
    })),
  }
}

function headlineOf(wouldFail: number, isCertain: boolean): string {
  if (wouldFail === 0) return `This pull request ${isCertain ? 'weakens' : 'may weaken'} the checks`
  const whose = wouldFail === 1 ? 'its' : 'their'
  return `${counted(wouldFail, 'test passes', 'tests pass')} only because this pull request weakens ${whose} checks`
}

function countValues(
  found: readonly WeakeningOfKind<'unchecked'>[],
  key: 'values' | 'couldBecomeZero',
): ValueCount {
  const affected = found.filter((each) => each[key] > 0).sort((a, b) => b[key] - a[key])
  return { count: affected.reduce((sum, each) => sum + each[key], 0), tests: testsIn(affected) }
}

function firstOfEachTest<Found extends Weakening>(found: readonly Found[]): Found[] {
  return groupBy(found, ({ test }) => test).map(([first]) => first)
}

function testsIn(found: readonly Weakening[]): string[] {
  return [...new Set(found.flatMap(({ test }) => test ?? []))]
}
