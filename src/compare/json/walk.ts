import type { Bound } from '../numbers/bound.js'
import { follows, type Pointer, stepTo } from './pointers.js'
import type { Tape } from './tape.js'

/** A scalar, or a bracket that opens or closes a container. */
export interface Token {
  readonly parent: Token | undefined
  readonly depth: number
  /** Quoted. Empty in an array. */
  readonly key: string
  /** Its place among its parent's values. */
  readonly index: number
  readonly text: string
  readonly closes: boolean
  /** From the deepest key of `fields` at or above this place. */
  readonly bound: Bound | undefined
}

interface Frame {
  readonly token: Token
  readonly children: readonly number[]
  /** The keys of `fields` that may still match further down. */
  readonly pointers: readonly Pointer[]
  next: number
}

const IGNORED = '<ignored>'

/** Makes a function that gives one record's tokens in turn. */
export function walk(tape: Tape, record: number, pointers: readonly Pointer[]): () => Token | undefined {
  const stack: Frame[] = []
  let begun = false

  function enter(value: number, parent: Token | undefined, index: number, above: readonly Pointer[]): Token {
    const depth = stack.length
    const key = tape.key(value)
    const step = parent && above.length > 0 ? stepTo(key, index) : undefined
    const matching = step === undefined ? above : above.filter((pointer) => follows(pointer, depth - 1, step))
    const bound = matching.find((pointer) => pointer.steps.length === depth)?.bound ?? parent?.bound
    const opens = tape.hasChildren(value)
    const hidden = bound?.ignored && !(opens && matching.some((pointer) => pointer.steps.length > depth))
    const start = tape.start(value)
    const text = hidden ? IGNORED : opens ? start : start + closing(start)
    const token = { parent, depth, key, index, text, closes: false, bound }
    if (opens && !hidden) stack.push({ token, children: tape.children(value), pointers: matching, next: 0 })
    return token
  }

  return () => {
    const frame = stack[stack.length - 1]
    if (!frame) {
      if (begun) return undefined
      begun = true
      return enter(record, undefined, 0, pointers)
    }
    const child = frame.children[frame.next]
    if (child !== undefined) return enter(child, frame.token, frame.next++, frame.pointers)
    stack.pop()
    const { parent, depth, key, index, text, bound } = frame.token
    return { parent, depth, key, index, text: closing(text), closes: true, bound }
  }
}

function closing(start: string): string {
  return start.length > 1 ? '' : start === '{' ? '}' : start === '[' ? ']' : ''
}

export function pathOf({ parent, key, index }: Token): string {
  return parent ? `${pathOf(parent)}/${stepTo(key, index)}` : ''
}

/** The path with its first array index left open. Numbers that share it make a column. */
export function columnOf({ parent, key, index }: Token): string {
  if (!parent) return ''
  const above = columnOf(parent)
  return `${above}/${key || (above.includes('\0') ? index : '\0')}`
}
