import type { Rules } from './rules.js'

/** Whether a rule is kept as it is, because it only says how to read the content. Every rule must be listed. */
const IS_KEPT: Readonly<Record<keyof Rules, boolean>> = {
  as: true,
  raw: true,
  masks: true,
  ignoreLines: true,
  maskLines: true,
  onlyLines: true,
  unordered: true,
  filter: true,
  columns: true,
  tolerance: false,
  relTolerance: false,
  lastDigit: false,
  peakTolerance: false,
  ulps: false,
  exactIntegers: false,
  pixels: false,
  fields: false,
  sections: false,
  checker: false,
}

/** Rules that read the content as `rules` do, but fail on any value that has moved. */
export function withoutTolerances(rules: Rules): Rules {
  const kept: Rules = {
    ...Object.fromEntries(Object.entries(rules).filter(([key]) => IS_KEPT[key as keyof Rules])),
    sections: rules.sections?.map(({ match, from, to, ignore, only }) => ({ match, from, to, ignore, only })),
  }
  if (rules.as === 'bytes' || rules.as === 'text') return kept
  // A field that is compared may be the exception to a glob that is ignored, so every key stays.
  const fields = Object.entries(rules.fields ?? {}).map(([key, own]) => [
    key,
    own === 'ignore' ? own : { tolerance: 0 },
  ])
  return { ...kept, tolerance: 0, fields: Object.fromEntries(fields) }
}
