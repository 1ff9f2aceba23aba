import { globPattern, globsBySpecificity, isFieldGlob } from '../../rules/globs.js'
import type { FieldRules, Rules } from '../../rules/rules.js'
import { fieldBound, generalBound, keepsTolerances, type ScopedBound } from '../../rules/scoped-bound.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { ancestorsOf, type NamedVariable, type VariableList } from './variable-list.js'

/** Finds the key of `fields` for each variable and attribute, and the bound that follows from it. */
export class VariableFields {
  readonly general: ScopedBound
  private readonly fields: ReadonlyMap<string, FieldRules | 'ignore'>
  /** The keys without wildcards come first, and then the globs, with the most specific first. */
  private readonly patterns: readonly { readonly key: string; readonly pattern: RegExp }[]
  private readonly bounds: Map<string, ScopedBound> = new Map()

  constructor(
    rules: Rules,
    private readonly oracle: VariableList,
  ) {
    this.general = generalBound(rules)
    this.fields = new Map(Object.entries(rules.fields ?? {}))
    const globs = globsBySpecificity([...this.fields.keys()])
    const plain = [...this.fields.keys()].filter((key) => !globs.includes(key))
    this.patterns = [...plain.sort((a, b) => rooted(b).length - rooted(a).length), ...globs].map((key) => ({
      key,
      // A key that is not the whole path of a variable may stand for a name in any group.
      pattern: globPattern(key.startsWith('/') || this.isWholePath(key) ? rooted(key) : `/**/${key}`, '/'),
    }))
  }

  /**
   * Lists the keys that match, with the winner first: the variable's own name, and then globs and groups by
   * length. An attribute takes only keys with an "@", but it is also ignored when its variable is.
   */
  keysOf({ path, attribute }: Pick<NamedVariable, 'path' | 'attribute'>): string[] {
    if (this.patterns.length === 0) return []
    const fitting = (name: string): string[] =>
      this.patterns.filter(({ pattern }) => pattern.test(`/${name}`)).map(({ key }) => key)
    const rank = (key: string): number => key.replace(/[*?]/g, '').length
    const ofVariable =
      path === ''
        ? []
        : [
            ...fitting(path).filter((key) => !isFieldGlob(key)),
            ...[path, ...ancestorsOf(path)].flatMap(fitting).sort((a, b) => rank(b) - rank(a)),
          ]
    if (attribute === undefined) return [...new Set(ofVariable)]
    const own = fitting(`${path}@${attribute}`).filter((key) => key.includes('@'))
    return [...own, ...ofVariable.slice(0, 1).filter((key) => this.fields.get(key) === 'ignore')]
  }

  rulesOf(entry: NamedVariable): FieldRules | 'ignore' | undefined {
    const [key] = this.keysOf(entry)
    return key === undefined ? undefined : this.fields.get(key)
  }

  /** The name of what the winning key matched: the variable itself, or the nearest table or group around it. */
  matchedName(entry: NamedVariable): string {
    const [key] = this.keysOf(entry)
    const pattern = this.patterns.find((one) => one.key === key)?.pattern
    const fits = (path: string): boolean => pattern?.test(`/${path}`) === true
    const isOwn = entry.attribute !== undefined || fits(entry.path)
    return isOwn ? entry.name : `${ancestorsOf(entry.path).find(fits)}/`
  }

  /**
   * The keys that are set to `ignore`. A key for an attribute that is never compared anyway is harmless, and
   * left out.
   */
  ignoringKeys(): string[] {
    const attributeIn = (name: string): string => name.slice(Math.max(0, name.lastIndexOf('@')))
    const leftOut = new Set(this.oracle.bookkeeping.map(attributeIn))
    return [...this.fields].flatMap(([key, own]) =>
      own === 'ignore' && !leftOut.has(attributeIn(key)) ? key : [],
    )
  }

  boundOf(entry: NamedVariable): ScopedBound {
    const [key] = this.keysOf(entry)
    const own = key === undefined ? undefined : this.fields.get(key)
    const isExact = entry.variable.isExact || entry.variable.type === 'bool'
    if (key === undefined || own === undefined) return isExact ? EXACT : this.general
    if (isExact && own !== 'ignore' && keepsTolerances(own)) return fieldBound(key, own, EXACT)
    const bound = this.bounds.get(key) ?? fieldBound(key, own, this.general)
    this.bounds.set(key, bound)
    return bound
  }

  /**
   * Throws a UsageError for a key that matches nothing in the oracle. An `ignore` is exempt, as it may be for
   * the output.
   */
  checkEveryKeyMatches(): void {
    if (this.fields.size === 0) return
    const entries = [...this.oracle.entries.values()]
    const used = new Set(entries.flatMap((entry) => this.keysOf(entry)))
    const unused = [...this.fields].find(([key, own]) => own !== 'ignore' && !used.has(key))?.[0]
    if (unused === undefined) return
    const known = entries.filter(({ attribute }) => (attribute !== undefined) === unused.includes('@'))
    throw unmatchedField(
      unused,
      known.map(({ name }) => name),
      'A key is the name or path of a variable, NAME@ATTRIBUTE, or a glob of them.',
    )
  }

  private isWholePath(key: string): boolean {
    return this.oracle.entries.has(key) || this.oracle.entries.has(`/${key}`)
  }
}

/** The bound of variables such as indices and dates, to which the general tolerances do not apply. */
export const EXACT: ScopedBound = generalBound({})

function rooted(key: string): string {
  return key.startsWith('/') ? key : `/${key}`
}
