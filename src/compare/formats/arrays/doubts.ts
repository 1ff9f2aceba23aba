import { shorten, visibleLine } from '../../../base/display.js'
import type { Job } from '../../job.js'
import type { Doubt } from '../format.js'
import { checkedBlocks, UnreadableSide } from './blocks.js'
import type { Unreadable } from './reading/unreadable.js'
import type { Block } from './reading/variable.js'
import type { Side } from './side.js'
import { faultText } from './unreadable-outcome.js'
import { VariableKeys } from './variable-keys.js'
import { LONGEST_NAME } from './wording.js'

/** What is only unsupported or too large may well be a right result. */
export function doubtFrom(reason: Unreadable): Doubt | undefined {
  const { kind } = reason
  return kind === 'cut-short' || kind === 'corrupt'
    ? { kind, finding: visibleLine(faultText(reason)) }
    : undefined
}

/** About the first variable that is compared, and that is damaged or holds NaN. */
export async function doubtAboutArrays(oracle: Side, { rules, pace }: Job): Promise<Doubt | undefined> {
  const keys = new VariableKeys(rules, oracle)
  for (const entry of oracle.entries.values()) {
    // An attribute such as _FillValue may name NaN, though no value is one.
    if (entry.attribute !== undefined || keys.boundOf(entry).ignored) continue
    try {
      for await (const block of checkedBlocks(entry.variable, 'oracle', pace)) {
        if (holdsNan(block))
          return { kind: 'nan', finding: `holds NaN in ${visibleLine(shorten(entry.name, LONGEST_NAME))}` }
      }
    } catch (error) {
      if (!(error instanceof UnreadableSide)) throw error
      const doubt = doubtFrom(error.reason)
      if (doubt) return doubt
    }
  }
  return undefined
}

function holdsNan(block: Block): boolean {
  if (!(block instanceof Float64Array || block instanceof Float32Array)) return false
  for (let at = 0; at < block.length; at++) if (Number.isNaN(block[at])) return true
  return false
}
