import { shownPath } from '../../../base/paths.js'
import { UsageError } from '../../../base/usage-error.js'
import { compare } from '../../../compare/index.js'
import { remarksOnNewOracle } from '../../../oracle/new-oracle-remarks.js'
import type { PendingChange, PendingChanges } from '../../../oracle/pending-changes.js'
import { readOracle, sha256 } from '../../../oracle/store.js'
import { changeSignature } from '../../../report/view/failure-groups.js'
import { commandContextOf } from '../../../run/command-context.js'

/** One output that awaits a decision. */
export interface ReviewItem {
  readonly change: PendingChange
  /** The hash of the output when the review began. */
  readonly digest?: string
  /** Equal for outputs that can be accepted and that differ from their oracles in the same way. */
  readonly signature?: string
}

export async function gatherItems(changes: readonly PendingChange[], root: string): Promise<ReviewItem[]> {
  const items: ReviewItem[] = []
  for (const change of changes.filter(({ test }) => !test.knownFailure)) {
    items.push({ change, digest: digestOf(change), signature: await signatureOf(change, root) })
  }
  return items
}

/**
 * Accepts an output and returns any warnings about the new oracle. It first checks the output again, because the
 * test may have run again during the review.
 */
export async function acceptItem(
  { change: { test, paths }, digest }: ReviewItem,
  pending: PendingChanges,
): Promise<string[]> {
  const now = pending.of([test]).find((change) => change.paths.bad === paths.bad)
  if (!now || digestOf(now) !== digest) throw new UsageError('the test has run again since this review began')
  if (now.objection) throw new UsageError(now.objection.reason)
  const onBackup = pending.accept(now)
  if (!now.output) return onBackup
  return [
    ...(await remarksOnNewOracle(shownPath(paths.oracle), { path: paths.oracle }, now.spec.rules)),
    ...onBackup,
  ]
}

function digestOf({ output }: PendingChange): string | undefined {
  return output && sha256(output)
}

async function signatureOf(
  { test, spec, paths, output, objection }: PendingChange,
  root: string,
): Promise<string | undefined> {
  const oracle = objection ? undefined : readOracle(paths.oracle)
  if (!oracle || !output) return undefined
  try {
    const context = { ...commandContextOf(test, root), name: paths.oracle }
    return changeSignature(await compare(oracle, output, spec.rules, context))
  } catch (error) {
    // If a rule no longer applies, the output can still be reviewed on its own.
    if (error instanceof UsageError) return undefined
    throw error
  }
}
