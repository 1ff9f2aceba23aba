import { isDeepStrictEqual } from 'node:util'
import { counted } from '../../base/display.js'
import { boundOf } from '../tolerance/bound.js'
import { globPattern, globsBySpecificity } from './globs.js'
import { maskName, quoted, sectionName, yamlKey } from './rule-names.js'
import { hasTolerance } from './rule-queries.js'
import type { FieldRules, Rules, Section } from './rules.js'
import { keepsTolerances } from './scoped-bound.js'

/** One difference between two sets of rules, as oracle.yml would spell it. */
export interface RuleChange {
  readonly setting: string
  /** Absent where that side does not have the setting. */
  readonly before?: string
  readonly after?: string
  /**
   * False if the change looks stricter or neutral. This is judged from the rules alone, so it can be wrong
   * for some outputs.
   */
  readonly isLooser: boolean
}

type Differ = (before: Rules, after: Rules) => RuleChange[]

const AMOUNTS = ['tolerance', 'relTolerance', 'lastDigit', 'peakTolerance', 'ulps'] as const

/** Every rule has a row, so a new rule cannot be added without saying which way is looser. */
const DIFFERS: Readonly<Record<keyof Rules, Differ>> = {
  tolerance: amount('tolerance'),
  relTolerance: amount('relTolerance'),
  lastDigit: amount('lastDigit'),
  peakTolerance: amount('peakTolerance'),
  ulps: amount('ulps'),
  exactIntegers: single('exactIntegers', (before, after) => before === true && !after),
  as: single('as', () => false),
  columns: single('columns', (_, after) => after === 'by-name'),
  unordered: single('unordered', (_, after) => after === true),
  raw: single('raw', (before, after) => (after?.skip ?? 0) > (before?.skip ?? 0)),
  pixels: single('pixels', (before, after) =>
    (['tolerance', 'share'] as const).some((key) => (after?.[key] ?? 0) > (before?.[key] ?? 0)),
  ),
  // The text of a command does not show what it lets pass, so any new command counts as looser.
  filter: single('filter', (_, after) => after !== undefined),
  checker: single('checker', (_, after) => after !== undefined),
  masks: (before, after) => entryChanges('masks', maskNames(before), maskNames(after), (added) => added),
  ignoreLines: patterns('ignoreLines', (added) => added),
  maskLines: patterns('maskLines', (added, entry, before) => added && !before.ignoreLines?.includes(entry)),
  onlyLines: patterns('onlyLines', (added, _, before, after) =>
    added ? !before.onlyLines?.length : Boolean(after.onlyLines?.length),
  ),
  fields: fieldChanges,
  sections: sectionChanges,
}

export function ruleChanges(before: Rules, after: Rules): RuleChange[] {
  return Object.entries(DIFFERS).flatMap(([key, differ]) =>
    isSame(before[key as keyof Rules], after[key as keyof Rules]) ? [] : differ(before, after),
  )
}

/** The order of keys counts, as it decides between globs of `fields` that are equally specific. */
function isSame(before: unknown, after: unknown): boolean {
  return JSON.stringify(before) === JSON.stringify(after)
}

function single<Key extends keyof Rules>(
  key: Key,
  isLooser: (before: Rules[Key], after: Rules[Key]) => boolean,
): Differ {
  return (before, after) => [change(yamlKey(key), before[key], after[key], isLooser(before[key], after[key]))]
}

function amount(key: (typeof AMOUNTS)[number]): Differ {
  return single(key, (before = 0, after = 0) => after > before)
}

function patterns(
  key: 'ignoreLines' | 'maskLines' | 'onlyLines',
  isLooser: (added: boolean, entry: string, before: Rules, after: Rules) => boolean,
): Differ {
  return (before, after) =>
    entryChanges(
      yamlKey(key),
      before[key] ?? [],
      after[key] ?? [],
      (added, entry) => isLooser(added, entry, before, after),
      quoted,
    )
}

function maskNames({ masks = [] }: Rules): string[] {
  return masks.map((mask) => maskName(mask).replace('masks: ', ''))
}

/** Describes a change to a list by the entries that were removed and those that were added. */
function entryChanges(
  setting: string,
  before: readonly string[],
  after: readonly string[],
  isLooser: (added: boolean, entry: string) => boolean,
  show: (entry: string) => string = String,
): RuleChange[] {
  const removed = before.filter((entry) => !after.includes(entry))
  const added = after.filter((entry) => !before.includes(entry))
  const loosens = removed.some((each) => isLooser(false, each)) || added.some((each) => isLooser(true, each))
  // The entries that stay are only counted, or a long list would bury the change.
  const kept = before.length - removed.length
  const [was, now] = [removed, added].map((entries) => {
    const shown = entries.map(show).join(', ')
    if (kept === 0) return shown || undefined
    return shown ? `${shown} and ${kept} more` : counted(kept, 'entry', 'entries')
  })
  return [change(setting, was, now, loosens)]
}

function fieldChanges(before: Rules, after: Rules): RuleChange[] {
  const keys = [...new Set([...Object.keys(before.fields ?? {}), ...Object.keys(after.fields ?? {})])]
  const changes = keys
    .filter((key) => !isDeepStrictEqual(ownField(before, key), ownField(after, key)))
    .map((key) => {
      const isLooser = allowsMore(rulesOfField(before, key), rulesOfField(after, key))
      return change(`fields: ${quoted(key)}`, ownField(before, key), ownField(after, key), isLooser)
    })
  return changes.length > 0 ? changes : [change('fields', before.fields, after.fields, false)]
}

function ownField({ fields = {} }: Rules, key: string): FieldRules | 'ignore' | undefined {
  return Object.hasOwn(fields, key) ? fields[key] : undefined
}

/**
 * The rules for the values that `key` names: its own entry, or else a glob that covers it, or else the
 * general rules.
 */
function rulesOfField(rules: Rules, key: string): FieldRules | 'ignore' {
  const globs = globsBySpecificity(Object.keys(rules.fields ?? {}))
  const own =
    ownField(rules, key) ?? ownField(rules, globs.find((glob) => globPattern(glob).test(key)) ?? key)
  if (own === 'ignore') return own
  return own === undefined || keepsTolerances(own) ? { ...rules, unordered: false, ...own } : own
}

function sectionChanges(before: Rules, after: Rules): RuleChange[] {
  const find = ({ sections }: Rules, name: string): Section | undefined =>
    sections?.find((section) => sectionName(section) === name)
  const names = [...new Set([...(before.sections ?? []), ...(after.sections ?? [])].map(sectionName))]
  const changes = names.flatMap((name) => {
    const [was, now] = [find(before, name), find(after, name)]
    if (isDeepStrictEqual(was, now)) return []
    const hidesTheRest = now?.only === true && !before.sections?.some(({ only }) => only)
    const isLooser = hidesTheRest || allowsMore(rulesOfSection(before, was), rulesOfSection(after, now))
    return [change(name, was && withoutLines(was), now && withoutLines(now), isLooser)]
  })
  return changes.length > 0 ? changes : [change('sections', before.sections, after.sections, false)]
}

function rulesOfSection(rules: Rules, section: Section | undefined): FieldRules | 'ignore' {
  const isOutside = !section?.only && rules.sections?.some(({ only }) => only)
  if (section?.ignore || (isOutside && !section)) return 'ignore'
  return section && hasTolerance(section) ? section : { ...rules, unordered: false, ...section }
}

function withoutLines({ match: _match, from: _from, to: _to, ...rules }: Section): object {
  return rules
}

function allowsMore(before: FieldRules | 'ignore', after: FieldRules | 'ignore'): boolean {
  if (before === 'ignore' || after === 'ignore') return before !== 'ignore'
  const [was, now] = [boundOf(before), boundOf(after)]
  return (
    AMOUNTS.some((key) => now[key] > was[key]) ||
    (was.exactIntegers && !now.exactIntegers) ||
    (now.period > 0 && now.period !== was.period) ||
    (['upToSign', 'unordered'] as const).some((key) => after[key] && !before[key])
  )
}

function change(setting: string, before: unknown, after: unknown, isLooser: boolean): RuleChange {
  const [was, now] = [before, after].map((value) => (value === undefined ? undefined : asYaml(value)))
  return { setting, before: was, after: now, isLooser }
}

function asYaml(value: unknown): string {
  if (typeof value === 'number' && value > 0 && value < 1e-3) return value.toExponential()
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return `[${value.map(asYaml).join(', ')}]`
  const entries = Object.entries(value).map(([key, own]) => `${yamlKey(key)}: ${asYaml(own)}`)
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}'
}
