import { type Bound, boundOf } from '../numbers/bound.js'
import type { Rules } from '../rules/rules.js'
import { unmatchedField } from '../rules/unmatched-field.js'
import type { Tape } from './tape.js'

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

/** The step to a value, escaped as in a JSON Pointer: its quoted `key`, or in an array its `index`. */
export function stepTo(key: string, index: number): string {
  if (key === '') return String(index)
  if (!/[\\~/\x80-\xff]/.test(key)) return key.slice(1, -1)
  const name: string = JSON.parse(Buffer.from(key, 'latin1').toString())
  return name.replaceAll('~', '~0').replaceAll('/', '~1')
}

export function follows(pointer: Pointer, depth: number, step: string): boolean {
  return pointer.steps[depth] === '*' || pointer.steps[depth] === step
}

export function checkPointers(pointers: readonly Pointer[], tape: Tape): void {
  for (const pointer of pointers) {
    const leadsSomewhere = (value: number, depth: number): boolean =>
      depth === pointer.steps.length ||
      tape
        .children(value)
        .some(
          (child, index) =>
            follows(pointer, depth, stepTo(tape.key(child), index)) && leadsSomewhere(child, depth + 1),
        )
    if (pointer.key.startsWith('/') && tape.records().some((record) => leadsSomewhere(record, 0))) continue
    const known = somePointers(tape, 0, '', pointer.steps.length || 1)
    throw unmatchedField(pointer.key, known, 'A JSON Pointer looks like /results/*/energy.')
  }
}

function somePointers(tape: Tape, value: number, path: string, depth: number): string[] {
  if (depth === 0 || !tape.hasChildren(value)) return [path]
  const named = tape.isObject(value)
  return tape
    .children(value)
    .slice(0, named ? 100 : 1)
    .flatMap((child) =>
      somePointers(tape, child, `${path}/${named ? stepTo(tape.key(child), 0) : '*'}`, depth - 1),
    )
}
