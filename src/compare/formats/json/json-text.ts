/** Rewrites a decimal number in JSON's syntax, keeping every digit. Returns undefined for any other text. */
export function jsonNumeral(text: string): string | undefined {
  const parts = /^(?:\+|(-))?(?=\.?\d)(\d*)(\.\d*)?(?:[eEdD]([-+]?\d+))?$/.exec(text)
  if (!parts) return undefined
  const [, sign = '', whole = '', fraction = '', exponent] = parts
  const digits = (whole.replace(/^0+/, '') || '0') + (fraction === '.' ? '.0' : fraction)
  return sign + digits + (exponent === undefined ? '' : `e${exponent}`)
}

/** Writes an object or array with one entry on each line, as `audit --show` prints it. */
export function jsonBlock(brackets: '{}' | '[]', entries: readonly string[], depth: number): string {
  if (entries.length === 0) return brackets
  const indent = `\n${'  '.repeat(depth)}`
  return `${brackets[0]}${indent}  ${entries.join(`,${indent}  `)}${indent}${brackets[1]}`
}
