import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt } from '../reading/unreadable.js'

/** A Python value. Tuples and lists both become arrays. */
export type Literal = string | number | boolean | Literal[] | Map<string, Literal>

const TOKEN =
  /\s*(?:[ub]?'([^'\\]*(?:\\.[^'\\]*)*)'|[ub]?"([^"\\]*(?:\\.[^"\\]*)*)"|(\d+)L?|(True|False|[{}()[\]:,]))/y
const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' }

/** Reads the Python dictionary that is the header of a .npy file. */
export function parseLiteral(text: string): Literal {
  let position = 0
  const fault = (): Error => corrupt(`its header cannot be read at character ${position + 1}`)
  const peek = (): RegExpExecArray | null => {
    TOKEN.lastIndex = position
    return TOKEN.exec(text)
  }
  const takes = (mark: string): boolean => {
    if (peek()?.[4] !== mark) return false
    position = TOKEN.lastIndex
    return true
  }

  function value(depth: number): Literal {
    checkLimit(depth, READ_LIMITS.nesting, 'levels of nesting in its header')
    const token = peek()
    if (!token) throw fault()
    position = TOKEN.lastIndex
    const [, single, double, digits, mark] = token
    if (mark === undefined) return digits === undefined ? unescaped(single ?? double ?? '') : Number(digits)
    if (mark === 'True' || mark === 'False') return mark === 'True'
    const closing = CLOSING[mark]
    if (closing === undefined) throw fault()
    const [items, entries]: [Literal[], Map<string, Literal>] = [[], new Map()]
    while (!takes(closing)) {
      const item = value(depth + 1)
      if (mark !== '{') items.push(item)
      else if (typeof item === 'string' && takes(':')) entries.set(item, value(depth + 1))
      else throw fault()
      if (!takes(',') && peek()?.[4] !== closing) throw fault()
    }
    return mark === '{' ? entries : items
  }

  const literal = value(0)
  if (text.slice(position).trim() !== '') throw fault()
  return literal
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x([\da-f]{2})|u([\da-f]{4})|(['"\\]))/g, (_, byte, unit, plain) =>
    plain === undefined ? String.fromCharCode(Number.parseInt(byte ?? unit, 16)) : plain,
  )
}
