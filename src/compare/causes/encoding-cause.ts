import { isAscii, isUtf8 } from 'node:buffer'
import { bytesOf, copyLine, decode, type Line, withText } from '../lines/line.js'
import { lineEquality } from '../lines/line-pair.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { type CauseFinder, everyChange } from './cause-finder.js'

/** The characters 0x80 to 0x9f of Windows-1252. Some versions of Node decode that code page as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
const WESTERN = 'Latin-1 or Windows-1252'
const CODE_PAGES = [
  WESTERN,
  ...[1250, 1251, 1253, 1254, 1255, 1256, 1257].map((page) => `Windows-${page}`),
  ...['ISO-8859-2', 'ISO-8859-5', 'ISO-8859-15', 'KOI8-R', 'IBM866', 'Macintosh'],
  ...['Shift_JIS', 'EUC-JP', 'GBK', 'Big5', 'EUC-KR'],
]

/** Finds that the two sides hold the same characters in different encodings. */
export function encodingFinder(general: ScopedBound): CauseFinder {
  const linesEqual = lineEquality(general)
  let pages = CODE_PAGES
  let sides: { legacy: string; modern: string } | undefined
  const equal = (expected: Line, actual: Line, textOf: (line: Line) => string): boolean => {
    const [left, right] = [expected, actual].map((line) => withText(line, textOf(line), 'utf8')) as [
      Line,
      Line,
    ]
    const { header, bounds, peaks, largerPeaks } = expected
    return linesEqual(
      copyLine(left, { header, bounds, peaks, largerPeaks }),
      copyLine(right, { header: actual.header }),
    )
  }
  return everyChange(
    (expected, actual) => {
      // ASCII is the same in every encoding, so two such lines differ for another reason.
      if (isAscii(bytesOf(expected)) && isAscii(bytesOf(actual))) return false
      const [oracleValid, outputValid] = [isUtf8(bytesOf(expected)), isUtf8(bytesOf(actual))]
      if (oracleValid === outputValid) return equal(expected, actual, (line) => decode(line).text.normalize())
      sides = oracleValid ? { legacy: 'output', modern: 'oracle' } : { legacy: 'oracle', modern: 'output' }
      pages = pages.filter((page) => equal(expected, actual, (line) => decodedAs(page, line).normalize()))
      const outline = (line: Line): string => decode(line).text.replace(/[^\0-\x7f]/gu, '?')
      return pages.length > 0 || equal(expected, actual, outline)
    },
    () => {
      const [page] = pages
      if (sides && !page) {
        const message = `the ${sides.legacy} is not in the encoding UTF-8, and only characters beyond ASCII differ`
        return { kind: 'encoding', message }
      }
      const detail = sides
        ? `the ${sides.legacy} is ${page}, and the ${sides.modern} is UTF-8`
        : 'accents are composed on one side and decomposed on the other'
      return { kind: 'encoding', message: `only the encoding differs: ${detail}` }
    },
  )
}

function decodedAs(page: string, line: Line): string {
  const { text, encoding: read } = decode(line)
  if (read === 'utf8') return text
  if (page === WESTERN) {
    return text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252.charAt(code.charCodeAt(0) - 0x80))
  }
  try {
    return new TextDecoder(page).decode(bytesOf(line))
  } catch {
    // A build of Node without full ICU data does not know this code page.
    return text
  }
}
