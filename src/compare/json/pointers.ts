import { unmatchedField } from '../fields.js'
import { type Bound, boundOf } from '../numbers/bound.js'
import type { Rules } from '../rules.js'
import type { JsonContainer, JsonRecord, JsonValue } from './parse.js'

export interface Pointer {
  readonly key: string
  readonly steps: readonly string[]
  readonly bound: Bound
}

/** Those with a name where others have `*` come first, so that the most specific wins. */
export function pointersOf(fields: Rules['fields'] = {}): Pointer[] {
  const vagueness = ({ steps }: Pointer): number => steps.filter((step) => step === '*').length
  return Object.entries(fields)
    .map(([key, rules]) => ({ key, steps: key.split('/').slice(1), bound: boundOf(rules) }))
    .sort((a, b) => vagueness(a) - vagueness(b))
}

/** The step that leads from a container to its value `index`, escaped as in a JSON Pointer. */
export function stepTo({ keys }: JsonContainer, index: number): string {
  const key = keys?.[index]
  if (key === undefined) return String(index)
  if (!/[\\~/\x80-\xff]/.test(key)) return key.slice(1, -1)
  const name: string = JSON.parse(Buffer.from(key, 'latin1').toString())
  return name.replaceAll('~', '~0').replaceAll('/', '~1')
}

export function follows(pointer: Pointer, depth: number, step: string): boolean {
  return pointer.steps[depth] === '*' || pointer.steps[depth] === step
}

export function checkPointers(pointers: readonly Pointer[], records: readonly JsonRecord[]): void {
  for (const pointer of pointers) {
    if (pointer.key.startsWith('/') && records.some(({ value }) => leadsSomewhere(pointer, 0, value)))
      continue
    const known = records
      .slice(0, 1)
      .flatMap(({ value }) => somePointers(value, '', pointer.steps.length || 1))
    throw unmatchedField(pointer.key, known, 'A JSON Pointer looks like /results/*/energy.')
  }
}

function leadsSomewhere(pointer: Pointer, depth: number, value: JsonValue): boolean {
  if (depth === pointer.steps.length) return true
  if (typeof value === 'string') return false
  return value.values.some(
    (child, index) =>
      follows(pointer, depth, stepTo(value, index)) && leadsSomewhere(pointer, depth + 1, child),
  )
}

function somePointers(value: JsonValue, path: string, depth: number): string[] {
  if (depth === 0 || typeof value === 'string') return [path]
  return value.values
    .slice(0, value.keys ? 100 : 1)
    .flatMap((child, index) =>
      somePointers(child, `${path}/${value.keys ? stepTo(value, index) : '*'}`, depth - 1),
    )
}
