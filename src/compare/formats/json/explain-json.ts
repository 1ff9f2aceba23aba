import { counted } from '../../../base/display.js'
import { UsageError } from '../../../base/usage-error.js'
import type { Passes } from '../../advice/advise.js'
import { encodingFinder } from '../../causes/encoding-cause.js'
import { maskFinder } from '../../causes/text-causes.js'
import type { Cause, Difference } from '../../comparison.js'
import { DiffWriter } from '../../diff/diff-writer.js'
import { stepDifference } from '../../diff/first-difference.js'
import { LinePair } from '../../lines/line-pair.js'
import { failed, type Outcome } from '../../outcome.js'
import {
  causeBesideText,
  countThatIs,
  explainValues,
  shareDiffering,
} from '../../statistics/value-findings.js'
import type { JsonComparer } from './json-comparer.js'
import { JsonDiff } from './json-diff.js'
import { ROOT } from './json-index.js'
import { JsonPairs } from './json-pairs.js'
import { type JsonChanges, measureJson } from './json-statistics.js'

/** Explains two documents that are known to differ. */
export async function explainJson(comparer: JsonComparer, passes: Passes): Promise<Outcome> {
  const { rules } = comparer
  const pairs = new JsonPairs(comparer)
  const changes = measureJson(pairs)
  const { statistics, counts } = changes
  const inText = counts.changed + counts.missing + counts.extra
  const onlyStrings = statistics.differing === 0 && inText === counts.changed

  const { general } = statistics
  const pair = new LinePair(general)
  const diff = new DiffWriter({ as: 'json', general }, true)
  const finders = onlyStrings ? [encodingFinder(general), maskFinder(general, rules.masks ?? [])] : []
  let first: Difference | undefined
  new JsonDiff(pairs, (step) => {
    diff.add(step)
    for (const finder of finders) finder.see(step)
    if (step.kind !== 'same') first ??= stepDifference(step, pair, 0)
    return !diff.isFull || finders.some((finder) => finder.cause())
  }).run()

  const ofText = finders.map((finder) => finder.cause()).find(Boolean)
  const explanation =
    inText === 0
      ? await explainValues(statistics, rules, passes)
      : { cause: ofText ?? causeBesideText(statistics, inText) }
  const findings = statistics.differing > 0 ? statistics.findings() : undefined
  const { fields, fullDiff } = diff.finish()
  return failed(
    {
      as: 'json',
      summary: summaryOf(changes),
      ...explanation,
      ...((await passesWithArrayUnordered(comparer, passes)) && { cause: REORDERED_ARRAY }),
      ...findings,
      first: inText === 0 ? findings?.first : first,
      ...fields,
    },
    fullDiff,
  )
}

const REORDERED_ARRAY: Cause = {
  kind: 'reordered',
  message:
    'the same elements come in another order; "unordered: true" is for lines, and an array needs fields: { "": { unordered: true } }',
}

/** Whether `unordered: true` was meant for a document that is one array. */
async function passesWithArrayUnordered({ rules, expected }: JsonComparer, passes: Passes): Promise<boolean> {
  const isOneArray = expected.kind(ROOT + 1) === 'array' && expected.after(ROOT + 1) === expected.after(ROOT)
  if (!rules.unordered || !isOneArray) return false
  try {
    return await passes({ ...rules, fields: { '': { unordered: true }, ...rules.fields } })
  } catch (error) {
    if (error instanceof UsageError) return false
    throw error
  }
}

function summaryOf({
  statistics: { differing, compared },
  counts: { changed, missing, extra },
}: JsonChanges): string {
  return [
    differing > 0 && shareDiffering(differing, compared, 'value'),
    changed > 0 && `${counted(changed, 'value')} ${changed === 1 ? 'differs' : 'differ'} in text or type`,
    missing > 0 && countThatIs(missing, 'entry', 'missing', 'entries'),
    extra > 0 && countThatIs(extra, 'entry', 'extra', 'entries'),
  ]
    .filter(Boolean)
    .join(', ')
}
