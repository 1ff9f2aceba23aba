/** A decimal numeral as JSON spells it, with every digit kept. Undefined for anything else. */
export function jsonNumeral(text: string): string | undefined {
  const parts = /^(?:\+|(-))?(?=\.?\d)(\d*)(\.\d*)?(?:[eEdD]([-+]?\d+))?$/.exec(text)
  if (!parts) return undefined
  const [, sign = '', whole = '', fraction = '', exponent] = parts
  const digits = (whole.replace(/^0+/, '') || '0') + (fraction === '.' ? '.0' : fraction)
  return sign + digits + (exponent === undefined ? '' : `e${exponent}`)
}

/** The entries of an object or array, one a line, as `audit --show` prints them. */
export function jsonBlock(brackets: '{}' | '[]', entries: readonly string[], depth: number): string {
  if (entries.length === 0) return brackets
  const indent = `\n${'  '.repeat(depth)}`
  return `${brackets[0]}${indent}  ${entries.join(`,${indent}  `)}${indent}${brackets[1]}`
}
