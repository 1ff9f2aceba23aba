// "[0,1]" and C++'s complex "(1,1e-17)" are probably two numbers, although each could be one with a decimal comma.
import type { Content } from '../../../base/content.js'
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import { decodedChunks } from '../../lines/decoded-chunks.js'
import { bytesOf, copyLine, decode, type LineSource, withText } from '../../lines/line.js'
import { COMMA } from '../../numbers/characters.js'
import { POWER_HINT } from '../../numbers/powers-of-ten.js'
import type { TextSides } from './open-sides.js'

/** Matches the comma of a pair. A program would hardly print two numbers as (1,05) or (9,0E+03), so those are left out. */
const PAIR_COMMA = /,(?<=[[({]-?(?:0|[1-9]\d{0,19}),)(?=(?:0|[1-9]\d{0,19}|[1-9]e[-+]\d{1,3})[\])}])/g
const DETACHED_POWER = new RegExp(POWER_HINT)
/** This many characters are searched twice, because a pair may span two chunks. */
const OVERLAP = 64

export function holdsBracketedPair(content: Content): boolean {
  let tail = ''
  for (const chunk of decodedChunks(content)) {
    const hasComma = chunk.includes(COMMA) || tail.includes(',')
    if (hasComma && (tail + chunk.toString('latin1')).search(PAIR_COMMA) >= 0) return true
    tail = chunk.subarray(-OVERLAP).toString('latin1')
  }
  return false
}

/** The same sides with a blank after the comma of each pair, so that a pair can only be read as two numbers. */
export function withPairsApart(sides: TextSides): TextSides {
  const apart =
    (source: LineSource): LineSource =>
    () => {
      const line = source()
      if (!line || line.reading === 'text') return line
      const { text, encoding } = decode(line)
      if (text.search(PAIR_COMMA) < 0) return line
      // In 1,5(0,2)e8 the pair is an uncertainty, and a blank in it would cut 1,5 off from its power of ten.
      if (DETACHED_POWER.test(bytesOf(line).toString('latin1'))) return line
      const { bytes, start, end, original } = withText(line, text.replace(PAIR_COMMA, ', '), encoding)
      return copyLine(line, { bytes, start, end, original })
    }
  return {
    ...sides,
    isRewritten: true,
    expected: () => apart(sides.expected()),
    actual: () => apart(sides.actual()),
  }
}

export function bracketedPairWarning({ name = 'the oracle' }: CompareJob): Warning {
  const message = `A pair in brackets in ${name}, such as [0,1], passes as two numbers, but would fail as one number with a decimal comma. If it is two numbers, allow this warning.`
  return ruleWarning('doubtful-number', message)
}
