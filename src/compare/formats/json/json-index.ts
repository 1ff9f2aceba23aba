import { QUOTE } from '../../numbers/characters.js'

export const BACKSLASH = 0x5c
export const OPEN_OBJECT = 0x7b
export const OPEN_ARRAY = 0x5b
/** The index holds three numbers for each value: the offset of its key, its own offset, and its end. */
export const STRIDE = 3
export const NO_KEY = -1
/** The root is an imaginary array around the top-level values, of which JSON Lines has several. */
export const ROOT = 0

const ESCAPE = /\\ud[89ab]..\\ud[c-f]..|\\u....|\\./gi

type JsonKind = 'object' | 'array' | 'string' | 'number' | 'word'

/**
 * Parsed JSON, held as offsets into its bytes. A node is the number of a value in the order written. Unlike a
 * tree of objects, the index loses no digit, repeated key or invalid byte, and takes far less memory.
 */
export class JsonIndex {
  constructor(
    readonly bytes: Buffer,
    private readonly cells: Int32Array,
  ) {}

  kind(node: number): JsonKind {
    if (node === ROOT) return 'array'
    const first = this.bytes[this.from(node)] as number
    if (first < OPEN_ARRAY) return first === QUOTE ? 'string' : 'number'
    return first === OPEN_OBJECT ? 'object' : first === OPEN_ARRAY ? 'array' : 'word'
  }

  keyAt(node: number): number {
    return this.cells[node * STRIDE] as number
  }

  from(node: number): number {
    return this.cells[node * STRIDE + 1] as number
  }

  /** Where the text of a scalar ends. */
  to(node: number): number {
    return this.cells[node * STRIDE + 2] as number
  }

  /** The first node after this one and all that it contains. For a container, the index stores that node negated. */
  after(node: number): number {
    const end = this.cells[node * STRIDE + 2] as number
    return end < 0 ? -end : node + 1
  }

  hasChildren(node: number): boolean {
    return this.after(node) > node + 1
  }

  children(container: number, first: number = container + 1): number[] {
    const children: number[] = []
    for (let node = first, end = this.after(container); node < end; node = this.after(node))
      children.push(node)
    return children
  }

  /**
   * Returns an object's members sorted by key, with repeated keys in their order, or an array's elements as they
   * are.
   */
  sortedChildren(container: number): number[] {
    const children = this.children(container)
    if (this.kind(container) !== 'object' || children.length < 2) return children
    return children
      .map((node) => ({ node, key: this.key(node) }))
      .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
      .map(({ node }) => node)
  }

  /** The key with its quotes, decoded as Latin-1 so that no byte is lost. It is empty for an element of an array. */
  key(node: number): string {
    const from = this.keyAt(node)
    if (from === NO_KEY) return ''
    let at = from + 1
    while (this.bytes[at] !== QUOTE) at += this.bytes[at] === BACKSLASH ? 2 : 1
    return this.spelling(from, at + 1)
  }

  /** The text of a scalar, decoded as Latin-1 so that no byte is lost. For a container it is "{}" or "[]". */
  text(node: number): string {
    const kind = this.kind(node)
    return kind === 'object' ? '{}' : kind === 'array' ? '[]' : this.spelling(this.from(node), this.to(node))
  }

  /** The node's segment of a JSON Pointer. `position` is its place among its siblings. */
  step(node: number, position: number): string {
    const key = this.key(node)
    if (key === '') return String(position)
    if (!/[\\~/\x80-\xff]/.test(key)) return key.slice(1, -1)
    const name: string = JSON.parse(Buffer.from(key, 'latin1').toString())
    return name.replaceAll('~', '~0').replaceAll('/', '~1')
  }

  lineAt(offset: number): number {
    return lineAt(this.bytes, offset)
  }

  private spelling(from: number, to: number): string {
    const written = this.bytes.toString('latin1', from, to)
    return written.includes('\\') ? written.replace(ESCAPE, respell) : written
  }
}

export function lineAt(bytes: Buffer, offset: number): number {
  let line = 1
  for (let at = bytes.indexOf(0x0a); at >= 0 && at < offset; at = bytes.indexOf(0x0a, at + 1)) line++
  return line
}

/** Whether the strings that start at these two quotes have the same bytes. */
export function sameString(a: Buffer, aFrom: number, b: Buffer, bFrom: number): boolean {
  for (let offset = 1; ; offset++) {
    const byte = a[aFrom + offset]
    if (byte !== b[bFrom + offset]) return false
    if (byte === QUOTE) return true
    if (byte === BACKSLASH && a[aFrom + ++offset] !== b[bFrom + offset]) return false
  }
}

/** Gives an escape its one standard spelling, so that "\u00e9" becomes the bytes of é and "\/" becomes a slash. */
function respell(sequence: string): string {
  return Buffer.from(JSON.stringify(JSON.parse(`"${sequence}"`)).slice(1, -1)).toString('latin1')
}
