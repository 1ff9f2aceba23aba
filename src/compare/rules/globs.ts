/** Only `*` and `?` are special, because brackets and braces are common in the names of columns. */
export function isFieldGlob(key: string): boolean {
  return /[*?]/.test(key)
}

/** Matches whole names. With `separators`, a single `*` or `?` stops at those characters, and `**` does not. */
export function globPattern(glob: string, separators: string = ''): RegExp {
  const one = separators ? `[^${separators}]` : '.'
  const source = glob.replace(/\/\*\*(?=\/)|\*+|[?\\^$.+()[\]{}|]/g, (special) => {
    if (special === '/**') return '(?:/.*)?'
    if (special.startsWith('*')) return special.length > 1 ? '.*' : `${one}*`
    return special === '?' ? one : `\\${special}`
  })
  return new RegExp(`^${source}$`, 'su')
}

/** The globs among `keys`, with the one that spells out the most characters first. */
export function globsBySpecificity(keys: readonly string[]): string[] {
  const spelt = (key: string): number => key.replace(/[*?]/g, '').length
  return keys.filter(isFieldGlob).sort((a, b) => spelt(b) - spelt(a))
}
