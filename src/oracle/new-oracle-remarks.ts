import { type Content, sizeOf } from '../base/content.js'
import { findOracleDefect, type Rules } from '../compare/index.js'

/** What is worth a warning about content that becomes an oracle. */
export async function remarksOnNewOracle(
  oracle: string,
  content: Content,
  rules: Rules = {},
): Promise<string[]> {
  if (sizeOf(content) === 0)
    return [`the oracle ${oracle} is empty; check that the program should write nothing`]
  const doubt = await findOracleDefect(content, rules)
  if (!doubt) return []
  const check = doubt.kind === 'nan' ? 'this result is right' : 'the program wrote all of it'
  return [`the oracle ${oracle} ${doubt.description}; check that ${check}`]
}
