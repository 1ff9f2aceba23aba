import { shorten } from '../../base/display.js'
import type { Cause, Comparison } from '../comparison.js'
import { failed, type Outcome } from '../outcome.js'
import type { SideName } from './arrays/blocks.js'
import { LONGEST_NAME } from './arrays/variable-text.js'
import type { Unreadable } from './reading/unreadable.js'

const STATES: Readonly<Record<Unreadable['kind'], string>> = {
  'cut-short': 'is cut short',
  corrupt: 'is corrupt',
  unsupported: 'uses a feature that is not supported',
  'past-limit': 'is past a limit',
}

/** Writes the reason as a predicate, such as "is cut short: it has 400 bytes, and should have 512". */
export function unreadableText({ kind, detail }: Unreadable): string {
  return `${STATES[kind]}: ${shorten(detail, 300)}`
}

/** `variable` names the variable that cannot be read, if the rest of the file can. */
export function unreadableCause(side: SideName, reason: Unreadable, variable?: string): Cause {
  const subject = variable === undefined ? `the ${side}` : `${shorten(variable, LONGEST_NAME)} in the ${side}`
  return { kind: 'unreadable', message: `${subject} ${unreadableText(reason)}` }
}

/**
 * The outcome when a side cannot be read. It is a failure and not an error, so that the oracle can still be
 * regenerated.
 */
export function unreadableOutcome(
  as: Comparison['as'],
  side: SideName,
  reason: Unreadable,
  format: string = as,
): Outcome {
  const isBroken = reason.kind === 'cut-short' || reason.kind === 'corrupt'
  const fix = isBroken
    ? side === 'oracle' && 'restore or regenerate it'
    : 'only identical bytes pass, unless a "filter" turns it into text'
  const summary = [`the ${side} cannot be read as ${format}`, fix].filter(Boolean).join('; ')
  return failed({ as, summary, cause: unreadableCause(side, reason) })
}
