import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml'
import type { KeyPath } from '../../base/validate.js'
import type { Rules } from '../../compare/rules/rules.js'
import { escapeGlob } from '../../suite/find-files.js'
import { toYaml, valueAt, withValue } from '../common/yaml-edit.js'
import { type Addition, startOf } from './additions.js'
import type { Advice } from './propose.js'

/** Advice as YAML to paste. */
export function adviceAsYaml(advice: Advice): string {
  return withRules('', [], advice)
}

/** Rules on one line. */
export function inlineRules(rules: Rules): string {
  return oneLine(spelt(rules)).slice(2, -2)
}

/** The text of oracle.yml with the advice in its place. */
export function withAdvice(text: string, advice: Advice): string {
  const { home, output, tests } = advice
  const below = output === undefined ? [] : ['outputs', output]
  if (!tests) return withRules(text, [...home.path, ...below], advice)
  const globs = tests.map(escapeGlob)
  const match = globs.length > 1 ? globs : globs[0]
  const list = [...home.path, 'overrides']
  const present = (valueAt(text, list) ?? []) as readonly { readonly match?: unknown }[]
  const known = present.findLastIndex((entry) => isDeepStrictEqual(entry.match, match))
  const entry = [...list, known < 0 ? present.length : known]
  let edited = known < 0 ? withValue(text, entry, { match }) : text
  if (output !== undefined && valueAt(edited, [...entry, ...below]) === undefined) {
    edited = withValue(edited, [...entry, 'outputs'], valueAt(text, [...home.path, 'outputs']))
  }
  return withRules(edited, [...entry, ...below], advice)
}

/** Sets rules in the `compare` of the mapping at `path`. Each new entry gets a line of its own, with its reason. */
function withRules(text: string, path: KeyPath, { rules, additions }: Advice): string {
  const [oracle, place] = [valueAt(text, path), [...path, 'compare']]
  const edited =
    typeof oracle === 'string'
      ? withValue(text, path, { oracle, compare: spelt(rules) })
      : merged(text, place, spelt(rules))
  return additions.reduce((commented, addition) => {
    const at = placeOf(addition, rules)
    const isNew =
      at && !isDeepStrictEqual(valueAt(text, [...place, ...at]), valueAt(edited, [...place, ...at]))
    return isNew ? withComment(commented, [...place, ...at], addition.why) : commented
  }, edited)
}

function placeOf({ rules: added }: Addition, { masks, sections, fields }: Rules): KeyPath | undefined {
  const [mask, section, field] = [added.masks?.[0], added.sections?.[0], Object.keys(added.fields ?? {})[0]]
  if (mask) return masks && ['masks', masks.findIndex((other) => isDeepStrictEqual(other, mask))]
  if (section)
    return sections && ['sections', sections.findIndex((other) => startOf(other) === startOf(section))]
  if (field !== undefined) return fields && ['fields', field]
  return Object.keys(spelt(added)).slice(0, 1)
}

/** Where the value stands within a line that holds more, as in a flow mapping, the text stays as it is. */
export function withComment(text: string, path: KeyPath, comment: string): string {
  const document = parseDocument(text)
  const [node, parent] = [document.getIn(path, true), document.getIn(path.slice(0, -1), true)]
  if (!isNode(node) || !node.range || !isNode(parent) || ('flow' in parent && parent.flow)) return text
  const [start, rangeEnd] = node.range
  const end = start + text.slice(start, rangeEnd).trimEnd().length
  if (!/^ *\n/.test(text.slice(end)) || /\s#/.test(text.slice(start, end))) return text
  const value =
    isScalar(node) || (isSeq(node) && node.flow) ? text.slice(start, end) : oneLine(valueAt(text, path))
  const lead = isMap(parent) ? `${text.slice(0, start).trimEnd()} ` : text.slice(0, start)
  const edited = `${lead}${value} # ${comment}${text.slice(end)}`
  return isDeepStrictEqual(valueAt(edited, []), valueAt(text, [])) ? edited : text
}

/** Single quotes keep the backslashes of a pattern as they are. */
function oneLine(value: unknown): string {
  const document = parseDocument(toYaml(value)) as Document
  visit(document, {
    Pair(_, { key, value: pattern }): void {
      const isPattern = isScalar(key) && ['match', 'from', 'to', 'regex'].includes(String(key.value))
      if (isPattern && isScalar(pattern)) pattern.type = 'QUOTE_SINGLE'
    },
  })
  return document
    .toString({ lineWidth: 0, collectionStyle: 'flow' })
    .trim()
    .replace(/\[ (?=\{)|(?<=\}) \]/g, (edge) => edge.trim())
}

/** Adds to what is there piece by piece, so that the comments within it stay. */
function merged(text: string, path: KeyPath, wanted: unknown): string {
  const present = valueAt(text, path)
  if (isDeepStrictEqual(present, wanted)) return text
  if (typeof present !== 'object' || typeof wanted !== 'object' || !wanted)
    return withValue(text, path, wanted)
  const entries = Array.isArray(wanted) ? [...wanted.entries()] : Object.entries(wanted)
  return entries.reduce((edited: string, [key, value]) => merged(edited, [...path, key], value), text)
}

function spelt(rules: object): Record<string, unknown> {
  const speltField = ([name, field]: [string, unknown]): [string, unknown] => [
    name,
    typeof field === 'object' && field ? spelt(field) : field,
  ]
  return Object.fromEntries(
    Object.entries(rules).map(([key, value]) => [
      key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
      key === 'fields'
        ? Object.fromEntries(Object.entries(value).map(speltField))
        : key === 'sections'
          ? value.map(spelt)
          : value,
    ]),
  )
}
