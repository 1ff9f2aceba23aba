const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\x1b': '\\e' }

function spell(character: string): string {
  const code = character.codePointAt(0) ?? 0
  const hex = code.toString(16)
  return NAMED[character] ?? (code < 0x80 ? `\\x${hex.padStart(2, '0')}` : `\\u{${hex}}`)
}

/** One line of text with every control or invisible character spelt out. */
export function visibleLine(text: string): string {
  return text.replace(INVISIBLE, spell)
}

/** As `visibleLine`, but line feeds and tabs stay. */
export function visibleText(text: string): string {
  return text.replace(INVISIBLE, (character) => ('\n\t'.includes(character) ? character : spell(character)))
}

/** Cuts text to at most `limit` UTF-16 units, with an ellipsis at the cut. It never splits a character. */
export function shorten(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit - 1).replace(/\p{Cs}$/u, '')}…`
}

const MOST_LISTED = 5

/** Joins the first few names on one line, as in "a, b, c, d, e, …". */
export function listed(names: readonly string[]): string {
  return visibleLine(
    [...names.slice(0, MOST_LISTED), ...(names.length > MOST_LISTED ? ['…'] : [])].join(', '),
  )
}

/** "1 test", "5,000 tests". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`
}

/** Groups digits without Intl, which is slow to load. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}
