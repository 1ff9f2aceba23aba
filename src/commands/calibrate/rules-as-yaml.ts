import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml'
import type { KeyPath } from '../../base/validate.js'
import { type Rules, yamlKey } from '../../compare/index.js'
import { escapeGlob } from '../../suite/find-files.js'
import { toYaml, withValue, yamlValueAt } from '../config-editing/yaml-edit.js'
import { type Addition, sectionStart } from './additions.js'
import type { RuleProposal } from './propose-rules.js'

/** A proposal as YAML that the user can paste. */
export function proposalAsYaml(proposal: RuleProposal): string {
  return withRules('', [], proposal)
}

/** Rules on one line. */
export function inlineRules(rules: Rules): string {
  return oneLine(withYamlKeys(rules)).slice(2, -2)
}

/** Returns the text of oracle.yml with the proposal added. */
export function withProposal(text: string, proposal: RuleProposal): string {
  const { configSuite, output, tests } = proposal
  const below = output === undefined ? [] : ['outputs', output]
  if (!tests) return withRules(text, [...configSuite.path, ...below], proposal)
  const globs = tests.map(escapeGlob)
  const match = globs.length > 1 ? globs : globs[0]
  const list = [...configSuite.path, 'overrides']
  const present = (yamlValueAt(text, list) ?? []) as readonly { readonly match?: unknown }[]
  const known = present.findLastIndex((entry) => isDeepStrictEqual(entry.match, match))
  const entry = [...list, known < 0 ? present.length : known]
  let edited = known < 0 ? withValue(text, entry, { match }) : text
  if (output !== undefined && yamlValueAt(edited, [...entry, ...below]) === undefined) {
    edited = withValue(edited, [...entry, 'outputs'], yamlValueAt(text, [...configSuite.path, 'outputs']))
  }
  return withRules(edited, [...entry, ...below], proposal)
}

/** Sets rules in the `compare` of the mapping at `path`. Each new entry gets a line of its own, with its reason. */
function withRules(text: string, path: KeyPath, { rules, additions }: RuleProposal): string {
  const [oracle, place] = [yamlValueAt(text, path), [...path, 'compare']]
  const edited =
    typeof oracle === 'string'
      ? withValue(text, path, { oracle, compare: withYamlKeys(rules) })
      : merged(text, place, withYamlKeys(rules))
  return additions.reduce((commented, addition) => {
    const at = keyPathOf(addition, rules)
    const isNew =
      at && !isDeepStrictEqual(yamlValueAt(text, [...place, ...at]), yamlValueAt(edited, [...place, ...at]))
    return isNew ? withComment(commented, [...place, ...at], addition.why) : commented
  }, edited)
}

function keyPathOf({ rules: added }: Addition, { masks, sections, fields }: Rules): KeyPath | undefined {
  const [mask, section, field] = [added.masks?.[0], added.sections?.[0], Object.keys(added.fields ?? {})[0]]
  if (mask) return masks && ['masks', masks.findIndex((other) => isDeepStrictEqual(other, mask))]
  if (section)
    return (
      sections && ['sections', sections.findIndex((other) => sectionStart(other) === sectionStart(section))]
    )
  if (field !== undefined) return fields && ['fields', field]
  return Object.keys(withYamlKeys(added)).slice(0, 1)
}

/**
 * Puts the value at `path` on one line, with a comment. It changes nothing if the line holds more, as in a flow
 * mapping.
 */
export function withComment(text: string, path: KeyPath, comment: string): string {
  const document = parseDocument(text)
  const [node, parent] = [document.getIn(path, true), document.getIn(path.slice(0, -1), true)]
  if (!isNode(node) || !node.range || !isNode(parent) || ('flow' in parent && parent.flow)) return text
  const [start, rangeEnd] = node.range
  const end = start + text.slice(start, rangeEnd).trimEnd().length
  if (!/^ *\n/.test(text.slice(end)) || /\s#/.test(text.slice(start, end))) return text
  const value =
    isScalar(node) || (isSeq(node) && node.flow) ? text.slice(start, end) : oneLine(yamlValueAt(text, path))
  const lead = isMap(parent) ? `${text.slice(0, start).trimEnd()} ` : text.slice(0, start)
  const edited = `${lead}${value} # ${comment}${text.slice(end)}`
  return isDeepStrictEqual(yamlValueAt(edited, []), yamlValueAt(text, [])) ? edited : text
}

/** A value as one line of YAML. Patterns get single quotes, in which a backslash needs no escape. */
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

/** Sets `wanted` one key at a time, so that the user's comments inside the present value are kept. */
function merged(text: string, path: KeyPath, wanted: unknown): string {
  const present = yamlValueAt(text, path)
  if (isDeepStrictEqual(present, wanted)) return text
  if (typeof present !== 'object' || typeof wanted !== 'object' || !wanted)
    return withValue(text, path, wanted)
  const entries = Array.isArray(wanted) ? [...wanted.entries()] : Object.entries(wanted)
  return entries.reduce((edited: string, [key, value]) => merged(edited, [...path, key], value), text)
}

function withYamlKeys(rules: object): Record<string, unknown> {
  const fieldWithYamlKeys = ([name, field]: [string, unknown]): [string, unknown] => [
    name,
    typeof field === 'object' && field ? withYamlKeys(field) : field,
  ]
  return Object.fromEntries(
    Object.entries(rules).map(([key, value]) => [
      yamlKey(key),
      key === 'fields'
        ? Object.fromEntries(Object.entries(value).map(fieldWithYamlKeys))
        : key === 'sections'
          ? value.map(withYamlKeys)
          : value,
    ]),
  )
}
