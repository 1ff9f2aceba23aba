import { groupBy } from '../base/group-by.js'
import { nearest } from '../base/nearest.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { Candidate } from './candidates.js'
import { namingAmong } from './id-matcher.js'
import { warning } from './warning-codes.js'

interface KnownFailures {
  readonly ids: ReadonlySet<string>
  readonly warnings: readonly Warning[]
}

/** The tests that `known-failures` excuses. */
export function findKnownFailures(candidates: readonly Candidate[]): KnownFailures {
  const listing = candidates.filter(({ definition }) => definition.settings['known-failures']?.length)
  if (listing.length === 0) return { ids: new Set(), warnings: [] }
  const names = namingAmong(candidates)
  const entries = listing.flatMap((candidate) =>
    (candidate.definition.settings['known-failures'] ?? []).map((glob) => ({
      candidate,
      glob,
      matches: names(glob, candidate),
    })),
  )
  const warnings = groupBy(entries, ({ glob }) => glob)
    .filter((group) => !group.some(({ matches }) => matches))
    .flatMap((group) => {
      const { glob, candidate } = group[0]
      const guess = nearest(
        glob,
        group.map((entry) => entry.candidate.id),
      )
      const fix = guess ? `Did you mean "${guess}"?` : 'Fix it, or take it off the list'
      const text = `${candidate.definition.where('known-failures')}: the known failure "${glob}" names no test. ${fix}`
      return withoutAllowed([warning('unused-known-failure', text)], candidate.definition.settings.allow)
    })
  return {
    ids: new Set(entries.filter(({ matches }) => matches).map(({ candidate }) => candidate.id)),
    warnings,
  }
}
