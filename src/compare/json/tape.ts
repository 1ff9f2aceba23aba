const STRIDE = 5
const ESCAPE = /\\ud[89ab]..\\ud[c-f]..|\\u....|\\./gi

/**
 * Parsed JSON as offsets into its text, one entry for each value, in the order written.
 * The text has one byte to a character, so no digit, repeated key or invalid byte is lost.
 * A tree of objects would take about twenty times the size of the file.
 */
export class Tape {
  count: number = 0
  private cells: Int32Array = new Int32Array(64 * STRIDE)

  constructor(readonly text: string) {}

  /** `keyFrom` equals `keyTo` where there is no key. A container's text is its opening bracket. */
  add(keyFrom: number, keyTo: number, from: number, to: number): number {
    const value = this.count++
    if (this.count * STRIDE > this.cells.length) {
      const larger = new Int32Array(this.cells.length * 2)
      larger.set(this.cells)
      this.cells = larger
    }
    const { cells } = this
    cells[value * STRIDE] = keyFrom
    cells[value * STRIDE + 1] = keyTo
    cells[value * STRIDE + 2] = from
    cells[value * STRIDE + 3] = to
    cells[value * STRIDE + 4] = this.count
    return value
  }

  /** Everything added since `container` is inside it. */
  close(container: number): void {
    this.cells[container * STRIDE + 4] = this.count
  }

  offset(value: number): number {
    return this.cells[value * STRIDE + 2] as number
  }

  isObject(value: number): boolean {
    return this.text[this.offset(value)] === '{'
  }

  /** Quoted, or empty in an array. */
  key(value: number): string {
    return this.spelling(value * STRIDE)
  }

  /** A scalar, or an opening bracket. */
  start(value: number): string {
    return this.spelling(value * STRIDE + 2)
  }

  hasChildren(value: number): boolean {
    return this.after(value) > value + 1
  }

  /** An object's come sorted by key, and those of a repeated key stay in their order. */
  children(container: number): number[] {
    const children = this.between(container + 1, this.after(container))
    if (!this.isObject(container) || children.length < 2) return children
    return children
      .map((value) => ({ value, key: this.key(value) }))
      .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
      .map(({ value }) => value)
  }

  /** The top-level values. There are several in JSON Lines. */
  records(): number[] {
    return this.between(0, this.count)
  }

  private after(value: number): number {
    return this.cells[value * STRIDE + 4] as number
  }

  private between(first: number, end: number): number[] {
    const values: number[] = []
    for (let value = first; value < end; value = this.after(value)) values.push(value)
    return values
  }

  private spelling(cell: number): string {
    const written = this.text.slice(this.cells[cell], this.cells[cell + 1])
    return written[0] === '"' && written.includes('\\') ? written.replace(ESCAPE, respell) : written
  }
}

/** Spells escapes one way only: "\u00e9" as the bytes of é, "\/" as a slash. */
function respell(sequence: string): string {
  return Buffer.from(JSON.stringify(JSON.parse(`"${sequence}"`)).slice(1, -1)).toString('latin1')
}
