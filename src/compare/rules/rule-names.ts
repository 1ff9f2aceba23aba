import type { Mask, Rules, Section } from './rules.js'

/** A rule's key as oracle.yml spells it. */
export function yamlKey(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)
}

/** How messages name one entry of a rule: `ignore-lines: '^Host'`. */
export function ruleName(rule: keyof Rules, entry: string): string {
  return `${yamlKey(rule)}: ${quoted(entry)}`
}

export function sectionName({ match, from, to }: Section): string {
  return match === undefined
    ? `sections: from ${quoted(from ?? '')} to ${quoted(to ?? '')}`
    : `sections: match ${quoted(match)}`
}

export function maskName(mask: Mask): string {
  if (typeof mask === 'string') return `masks: ${mask}`
  return 'regex' in mask ? `masks: regex ${quoted(mask.regex)}` : `masks: timestamp ${quoted(mask.timestamp)}`
}

/**
 * The name of every pattern that the user wrote. Built-in masks are left out, because they cannot be
 * misspelt.
 */
export function patternNames(rules: Rules): string[] {
  const lists = ['onlyLines', 'ignoreLines', 'maskLines'] as const
  return [
    ...(rules.sections ?? []).map(sectionName),
    ...lists.flatMap((rule) => (rules[rule] ?? []).map((pattern) => ruleName(rule, pattern))),
    ...(rules.masks ?? []).filter((mask) => typeof mask !== 'string').map(maskName),
  ]
}

/** Puts text in YAML's single quotes, in which a backslash needs no escape. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`
}
