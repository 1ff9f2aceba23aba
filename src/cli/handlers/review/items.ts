import { shownPath } from '../../../base/paths.js'
import { UsageError } from '../../../base/usage-error.js'
import { compare } from '../../../compare/index.js'
import { doubtsAbout } from '../../../oracle/doubts.js'
import type { Change, PendingChanges } from '../../../oracle/pending.js'
import { readOracle, sha256 } from '../../../oracle/store.js'
import { changeOf } from '../../../report/groups.js'
import { commandContextOf } from '../../../run/command-context.js'

/** One output that awaits a decision. */
export interface Item {
  readonly change: Change
  /** Of the output as it was when the review began. */
  readonly digest?: string
  /** Shared by outputs that can be accepted and that differ from their oracles by the same change. */
  readonly signature?: string
}

export async function gatherItems(changes: readonly Change[], root: string): Promise<Item[]> {
  const items: Item[] = []
  for (const change of changes.filter(({ test }) => !test.knownFailure)) {
    items.push({ change, digest: digestOf(change), signature: await signatureOf(change, root) })
  }
  return items
}

/** Returns warnings about the new oracle. A review takes time, so all is checked again first. */
export async function acceptItem(
  { change: { test, place }, digest }: Item,
  pending: PendingChanges,
): Promise<string[]> {
  const now = pending.of([test]).find((change) => change.place.bad === place.bad)
  if (!now || digestOf(now) !== digest) throw new UsageError('the test has run again since this review began')
  if (now.objection) throw new UsageError(now.objection.reason)
  pending.accept(now)
  return now.output ? doubtsAbout(shownPath(place.oracle), { path: place.oracle }, now.spec.rules) : []
}

function digestOf({ output }: Change): string | undefined {
  return output && sha256(output)
}

async function signatureOf(
  { test, spec, place, output, objection }: Change,
  root: string,
): Promise<string | undefined> {
  const oracle = objection ? undefined : readOracle(place.oracle)
  if (!oracle || !output) return undefined
  try {
    const context = { ...commandContextOf(test, root), name: place.oracle }
    return changeOf(await compare(oracle, output, spec.rules, context))
  } catch (error) {
    // A rule that no longer applies only keeps this output out of every group.
    if (error instanceof UsageError) return undefined
    throw error
  }
}
