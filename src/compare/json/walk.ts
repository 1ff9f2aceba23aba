import type { Bound } from '../numbers/bound.js'
import type { JsonContainer, JsonValue } from './parse.js'
import { follows, type Pointer, stepTo } from './pointers.js'

/** A scalar, or a bracket that opens or closes a container. */
export interface Token {
  readonly depth: number
  /** Such as `"energy": `, or empty in an array. */
  readonly label: string
  readonly text: string
  readonly path: string
  /** The path with its first array index left out. Numbers that share it make a column. */
  readonly column: string
  /** From the deepest key of `fields` at or above this place. */
  readonly bound: Bound | undefined
}

interface Frame extends Omit<Token, 'text'> {
  readonly container: JsonContainer
  /** The keys of `fields` that may still match further down. */
  readonly pointers: readonly Pointer[]
  readonly inArray: boolean
  next: number
}

const IGNORED = '<ignored>'

export function* tokensOf(root: JsonValue, pointers: readonly Pointer[]): Generator<Token, void> {
  const top = { depth: 0, label: '', path: '', column: '', bound: undefined }
  yield { ...top, text: opening(root) }
  if (typeof root === 'string' || root.values.length === 0) return
  const stack: Frame[] = [{ ...top, container: root, pointers, inArray: false, next: 0 }]
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const { container, depth } = frame
    const index = frame.next++
    const value = container.values[index]
    if (value === undefined) {
      stack.pop()
      yield {
        depth,
        label: '',
        path: frame.path,
        column: '',
        bound: undefined,
        text: container.keys ? '}' : ']',
      }
      continue
    }
    const step = stepTo(container, index)
    const ahead =
      frame.pointers.length > 0 ? frame.pointers.filter((some) => follows(some, depth, step)) : frame.pointers
    const bound = ahead.find((some) => some.steps.length === depth + 1)?.bound ?? frame.bound
    const hidden =
      bound?.ignored === true &&
      (typeof value === 'string' || !ahead.some((some) => some.steps.length > depth + 1))
    const token = {
      depth: depth + 1,
      label: container.keys ? `${container.keys[index]}: ` : '',
      path: `${frame.path}/${step}`,
      column: container.keys || frame.inArray ? `${frame.column}/${step}` : frame.column,
      bound,
      text: hidden ? IGNORED : opening(value),
    }
    yield token
    if (hidden || typeof value === 'string' || value.values.length === 0) continue
    stack.push({
      ...token,
      container: value,
      pointers: ahead,
      inArray: frame.inArray || !container.keys,
      next: 0,
    })
  }
}

function opening(value: JsonValue): string {
  if (typeof value === 'string') return value
  const brackets = value.keys ? '{}' : '[]'
  return value.values.length === 0 ? brackets : brackets.charAt(0)
}

export function isNumber({ text }: Token): boolean {
  return /^[-\dNI]/.test(text)
}
