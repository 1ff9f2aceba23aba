import { groupBy } from '../../../base/group-by.js'
import type { CalibrationTools } from '../../../compare/index.js'
import type { Addition } from '../additions.js'
import type { Details } from './detail-reasons.js'
import type { TokenRow } from './row.js'

/** A table with fewer rows than this is just as readable with a rule for each row. */
export const LEAST_TABLE_ROWS = 3

/** The rules that have been chosen so far to hide the details of the run, and what is still left to hide. */
export interface DetailPlan {
  readonly additions: Addition[]
  /** The rows of every ordinary run. */
  readonly rows: readonly TokenRow[]
  /** The distinct rows of each kind. */
  readonly kinds: ReadonlyMap<string, readonly TokenRow[]>
  readonly details: Details
  /** The details that no rule hides yet. */
  readonly unhidden: Details
  /** The distinct rows that no section ignores yet. */
  compared: readonly TokenRow[]
  /** Whether ignoring the lines with details would leave nothing of the output to check. */
  holdsOnlyDetails: boolean
  readonly maskedSpans: CalibrationTools['maskedSpans']
}

export function newDetailPlan(
  rows: readonly TokenRow[],
  details: Details,
  maskedSpans: DetailPlan['maskedSpans'],
): DetailPlan {
  const compared = [...new Map(rows.map((row) => [`${row.kind}\n${row.text}`, row])).values()]
  const kinds = new Map(groupBy(compared, ({ kind }) => kind).map((group) => [group[0].kind, group]))
  const unhidden = new Map(
    [...details].filter(([, found]) => found.some(Boolean)).map(([kind, found]) => [kind, [...found]]),
  )
  return { additions: [], rows, kinds, details, unhidden, compared, holdsOnlyDetails: false, maskedSpans }
}
