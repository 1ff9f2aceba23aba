import { type Content, sizeOf } from '../base/content.js'
import { findOracleDefect, type Rules } from '../compare/index.js'

/** Remarks on a new oracle that looks wrong: one that is empty, holds NaN or seems cut short. */
export async function remarksOnNewOracle(
  oracle: string,
  content: Content,
  rules: Rules = {},
): Promise<string[]> {
  if (sizeOf(content) === 0)
    return [`the oracle ${oracle} is empty; check that the program should write nothing`]
  const suspicion = await findOracleDefect(content, rules)
  if (!suspicion) return []
  const check = suspicion.kind === 'nan' ? 'this result is right' : 'the program wrote all of it'
  return [`the oracle ${oracle} ${suspicion.description}; check that ${check}`]
}
