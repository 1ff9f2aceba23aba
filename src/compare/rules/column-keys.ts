import { globPattern, globsBySpecificity } from './globs.js'
import type { Rules } from './rules.js'

const NO_NAMES: readonly string[] = []

/** Finds the key of `fields` for each column: its name, else its number, else the most specific glob. */
export class ColumnKeys {
  readonly fields: NonNullable<Rules['fields']>
  private readonly globs: readonly { readonly key: string; readonly pattern: RegExp }[]
  private readonly known: WeakMap<readonly string[], (string | null)[]> = new WeakMap()

  constructor({ fields = {} }: Rules) {
    this.fields = fields
    this.globs = globsBySpecificity(Object.keys(fields)).map((key) => ({ key, pattern: globPattern(key) }))
  }

  /**
   * Whether a key of `fields` names this column in particular. A line that holds such a name is probably a
   * header.
   */
  readonly isWanted = (name: string): boolean =>
    Object.hasOwn(this.fields, name) ||
    this.globs.some(({ key, pattern }) => key !== '*' && pattern.test(name))

  /** The key that applies to a column, which counts from 1. */
  keyOf(column: number, names: readonly string[] = NO_NAMES): string | undefined {
    let keys = this.known.get(names)
    if (!keys) {
      keys = []
      this.known.set(names, keys)
    }
    if (keys[column] === undefined) keys[column] = this.keysOf(column, names)[0] ?? null
    return keys[column] ?? undefined
  }

  /**
   * Every key that fits a column, with the one that applies first. A key that is some column's name is never
   * read as a number or a glob.
   */
  keysOf(column: number, names: readonly string[] = NO_NAMES): string[] {
    const name = names[column - 1]
    const globs = this.globs.filter(({ pattern }) => pattern.test(name ?? '')).map(({ key }) => key)
    return [
      ...(name === undefined ? [] : [name]),
      ...[String(column), ...globs].filter((key) => !names.includes(key)),
    ].filter((key) => Object.hasOwn(this.fields, key))
  }
}
