import { globPattern, isFieldGlob } from '../../rules/globs.js'
import type { FieldRules, Rules } from '../../rules/rules.js'
import type { JsonIndex } from './json-index.js'

/** One segment of a JSON Pointer: a name, a glob, `*` for any one segment, or `**` for any number of them. */
export type PointerStep = string | RegExp

export interface Pointer {
  readonly key: string
  readonly steps: readonly PointerStep[]
  readonly rules: FieldRules | 'ignore'
}

/** A pointer, and how many of its segments have been matched on the way down the document. */
export interface PointerProgress {
  readonly pointer: Pointer
  readonly at: number
}

/**
 * Parses the keys of `fields`, with the most specific first: a name beats a glob, a glob beats `*`, and `*`
 * beats `**`.
 */
export function pointersOf({ fields = {} }: Rules, oracle: JsonIndex): Pointer[] {
  // If the oracle has a key with a star in it, the segment means that key and is not a glob.
  const stepOf = (text: string): PointerStep =>
    isFieldGlob(text) && !/^\*\*?$/.test(text) && !oracle.bytes.includes(`"${text}"`)
      ? globPattern(text)
      : text
  const cost = (step: PointerStep): number =>
    step === '**' ? 1000 : step === '*' ? 1 : step instanceof RegExp ? 1 / step.source.length : 0
  const vagueness = ({ steps }: Pointer): number => steps.reduce((sum: number, step) => sum + cost(step), 0)
  return Object.entries(fields)
    .map(([key, rules]) => ({ key, rules, steps: key.split('/').slice(1).map(stepOf) }))
    .sort((a, b) => vagueness(a) - vagueness(b))
}

export function pointerStarts(pointers: readonly Pointer[]): PointerProgress[] {
  const valid = pointers.filter(({ key }) => key === '' || key.startsWith('/'))
  return valid.flatMap((pointer) => skippingAnyDepth(pointer, 0))
}

/** Moves the pointers one level down. `step` is undefined for an element of an unordered array, which has no index. */
export function advanced(progress: readonly PointerProgress[], step: string | undefined): PointerProgress[] {
  const next = progress.flatMap(({ pointer, at }) => {
    const wanted = pointer.steps[at]
    if (wanted === '**') return skippingAnyDepth(pointer, at)
    const fits =
      wanted === '*' ||
      (step !== undefined && (wanted instanceof RegExp ? wanted.test(step) : wanted === step))
    return fits ? skippingAnyDepth(pointer, at + 1) : []
  })
  return next.filter(
    (one, index) => next.findIndex(({ pointer, at }) => pointer === one.pointer && at === one.at) === index,
  )
}

function skippingAnyDepth(pointer: Pointer, at: number): PointerProgress[] {
  return [{ pointer, at }, ...(pointer.steps[at] === '**' ? skippingAnyDepth(pointer, at + 1) : [])]
}
