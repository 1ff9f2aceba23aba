import { nearest } from '../base/nearest.js'
import { UsageError } from '../base/usage-error.js'
import { idMatcher } from './id-matcher.js'
import type { TestCase } from './test-case.js'

interface TestSelection {
  readonly filter?: readonly string[]
  readonly ids?: readonly string[]
}

/** The chosen tests. A filter or id that names none is an error, as the run would pass untested. */
export function selectTests(
  tests: readonly TestCase[],
  { filter = [], ids }: TestSelection,
): readonly TestCase[] {
  const known = new Set(tests.map(({ id }) => id))
  const unknown = ids?.find((id) => !known.has(id))
  if (unknown !== undefined) throw noMatch(unknown, known)
  const wanted = new Set(ids ?? known)
  const matched = filter.length === 0 ? known : new Set(filter.flatMap((glob) => matching(glob, known)))
  const chosen = tests.filter(({ id }) => wanted.has(id) && matched.has(id))
  if (chosen.length === 0) throw new UsageError('No tests are selected. Widen the filter.')
  return chosen
}

/** A whole id names that test alone, so that a printed command can be pasted. */
export function matching(glob: string, ids: ReadonlySet<string>): string[] {
  const found = ids.has(glob) ? [glob] : [...ids].filter(idMatcher(glob))
  if (found.length === 0) throw noMatch(glob, ids)
  return found
}

function noMatch(glob: string, ids: ReadonlySet<string>): UsageError {
  const guess = nearest(glob, [...ids])
  const fix = guess ? `Did you mean "${guess}"?` : 'The filter is a glob, and --list shows the ids.'
  return new UsageError(`No tests match "${glob}". ${fix}`)
}

/**
 * The tests of one shard. In order of id, each test goes to the shard that has fewest. Tests that share an oracle
 * stay together, so that the test which records it runs beside the others.
 */
export function shardOf(tests: readonly TestCase[], index: number, total: number): TestCase[] {
  const recordingTestOf = (test: TestCase): string =>
    test.locked ? test.id : (test.outputs.map(({ follows }) => follows?.id).find(Boolean) ?? test.id)
  const parents = new Map(tests.map((test) => [test.id, recordingTestOf(test)]))
  const leaderOf = (id: string): string =>
    (parents.get(id) ?? id) === id ? id : leaderOf(parents.get(id) ?? id)
  const sizes = new Map<string, number>()
  for (const { id } of tests) sizes.set(leaderOf(id), (sizes.get(leaderOf(id)) ?? 0) + 1)

  const loads = Array.from({ length: Math.min(total, sizes.size) }, () => 0)
  const mine = new Set<string>()
  for (const [head, size] of sizes) {
    const lightest = loads.indexOf(Math.min(...loads))
    loads[lightest] = (loads[lightest] ?? 0) + size
    if (lightest === index - 1) mine.add(head)
  }
  return tests.filter(({ id }) => mine.has(leaderOf(id)))
}
