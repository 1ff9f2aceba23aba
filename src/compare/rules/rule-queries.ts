import type { FieldRules, Rules, Section } from './rules.js'

export function hasTolerance(rules: FieldRules): boolean {
  return (
    (rules.tolerance ?? rules.relTolerance ?? rules.lastDigit ?? rules.peakTolerance ?? rules.ulps) !==
    undefined
  )
}

export function hasFields({ fields }: Rules): boolean {
  return fields !== undefined && Object.keys(fields).length > 0
}

/** Whether a section changes how its numbers are compared. */
export function hasNumberRules(section: Section): boolean {
  return hasTolerance(section) || section.period !== undefined || section.exactIntegers !== undefined
}

export function comparesNumbers(rules: Rules): boolean {
  return (
    hasTolerance(rules) ||
    hasFields(rules) ||
    rules.columns === 'by-name' ||
    (rules.sections ?? []).some(hasNumberRules)
  )
}

/** Whether a rule drops or rewrites lines, apart from `sections`. */
export function hasLineRules({ masks, ignoreLines, maskLines, onlyLines }: Rules): boolean {
  return [masks, ignoreLines, maskLines, onlyLines].some((list) => list?.length)
}

export function filtersLines(rules: Rules): boolean {
  return hasLineRules(rules) || Boolean(rules.sections?.length)
}

/** Whether the rules hold a regular expression that the user wrote. */
export function hasUserPattern({ ignoreLines, maskLines, onlyLines, masks = [], sections }: Rules): boolean {
  return (
    [ignoreLines, maskLines, onlyLines].some((patterns) => patterns?.length) ||
    masks.some((mask) => typeof mask === 'object') ||
    sections !== undefined
  )
}

export function usesCommands({ filter, checker }: Rules): boolean {
  return filter !== undefined || checker !== undefined
}

/** The general tolerances, and those of each field and section. */
export function allTolerances(rules: Rules): FieldRules[] {
  const fields = Object.values(rules.fields ?? {}).filter((field) => field !== 'ignore')
  return [rules, ...fields, ...(rules.sections ?? [])]
}

export function usesPeaks(rules: Rules): boolean {
  return allTolerances(rules).some(({ peakTolerance }) => peakTolerance)
}

export function usesUpToSign({ fields = {} }: Rules): boolean {
  return Object.values(fields).some((field) => field !== 'ignore' && field.upToSign)
}
