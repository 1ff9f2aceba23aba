import { groupBy } from '../../base/group-by.js'
import type { FieldRules, Rules, Section } from '../../compare/index.js'

/** One rule to add: a mask, a section, a field, or general rules. */
export interface Addition {
  readonly rules: Rules
  /** The reason, in a few words, for the comment beside the rule in oracle.yml. */
  readonly why: string
}

/** A key that is equal for two additions that apply to the same text or values. */
export function scopeKeyOf({ rules: { masks, sections, fields, unordered } }: Addition): string {
  return JSON.stringify([masks, sections?.map(sectionStart), fields && Object.keys(fields), unordered])
}

export function sectionStart({ match, from }: Section): string | undefined {
  return match ?? from
}

/** Merges the additions that apply to the same text or values into one that is wide enough for them all. */
export function mergeAdditions(additions: readonly Addition[]): Addition[] {
  return groupBy(additions, scopeKeyOf).map((group) => {
    const rules = withAdditions({}, group)
    const widest = group.find((one) => JSON.stringify(one.rules) === JSON.stringify(rules)) ?? group[0]
    return { rules, why: widest.why }
  })
}

/** Adds rules to `present`. New masks and sections go at the end of their lists, and a tolerance can only grow. */
export function withAdditions(present: Rules, additions: readonly Addition[]): Rules {
  return additions.reduce((all: Rules, { rules: { masks, sections, fields, ...general } }): Rules => {
    const isNew = (mask: unknown): boolean =>
      !all.masks?.some((known) => JSON.stringify(known) === JSON.stringify(mask))
    return {
      ...widened(all, general),
      ...(masks && { masks: [...(all.masks ?? []), ...masks.filter(isNew)] }),
      ...(sections && { sections: sections.reduce(withSection, all.sections ?? []) }),
      ...(fields && { fields: Object.entries(fields).reduce(withField, all.fields ?? {}) }),
    }
  }, present)
}

function withSection(sections: readonly Section[], added: Section): readonly Section[] {
  const at = sections.findIndex((section) => sectionStart(section) === sectionStart(added))
  return at < 0 ? [...sections, added] : sections.with(at, widened(sections[at] as Section, added))
}

type Fields = NonNullable<Rules['fields']>

function withField(fields: Fields, [key, added]: [string, FieldRules | 'ignore']): Fields {
  const present = Object.hasOwn(fields, key) ? fields[key] : undefined
  const isIgnored = added === 'ignore' || present === 'ignore'
  return { ...fields, [key]: isIgnored ? 'ignore' : widened(present ?? {}, added) }
}

function widened<Entry extends object>(present: Entry, added: object): Entry {
  const entries = Object.entries(added).map(([key, value]) => {
    const known: unknown = present[key as keyof Entry]
    return [key, typeof known === 'number' ? Math.max(known, value) : (known ?? value)]
  })
  return { ...present, ...Object.fromEntries(entries) }
}
