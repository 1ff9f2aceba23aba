import { shorten, visibleLine } from '../../../base/display.js'
import type { CompareJob } from '../../compare-job.js'
import type { OracleDefect } from '../format.js'
import type { Unreadable } from '../reading/unreadable.js'
import type { ValueBlock } from '../reading/variable.js'
import { unreadableText } from '../unreadable-outcome.js'
import { checkedBlocks, UnreadableSide } from './blocks.js'
import { VariableFields } from './variable-fields.js'
import type { VariableList } from './variable-list.js'
import { LONGEST_NAME } from './variable-text.js'

/** Only damage is a defect. A file that is merely unsupported or too large may well be a right result. */
export function defectFrom(reason: Unreadable): OracleDefect | undefined {
  const { kind } = reason
  return kind === 'cut-short' || kind === 'corrupt'
    ? { kind, description: visibleLine(unreadableText(reason)) }
    : undefined
}

/** Finds the first compared variable that is damaged or holds NaN. */
export async function findDefectInArrays(
  oracle: VariableList,
  { rules, pauser }: CompareJob,
): Promise<OracleDefect | undefined> {
  const keys = new VariableFields(rules, oracle)
  for (const entry of oracle.entries.values()) {
    // An attribute such as _FillValue may be NaN although no value is.
    if (entry.attribute !== undefined || keys.boundOf(entry).ignored) continue
    try {
      for await (const block of checkedBlocks(entry.variable, 'oracle', pauser)) {
        if (holdsNan(block))
          return {
            kind: 'nan',
            description: `holds NaN in ${visibleLine(shorten(entry.name, LONGEST_NAME))}`,
          }
      }
    } catch (error) {
      if (!(error instanceof UnreadableSide)) throw error
      const defect = defectFrom(error.reason)
      if (defect) return defect
    }
  }
  return undefined
}

function holdsNan(block: ValueBlock): boolean {
  if (!(block instanceof Float64Array || block instanceof Float32Array)) return false
  for (let at = 0; at < block.length; at++) if (Number.isNaN(block[at])) return true
  return false
}
