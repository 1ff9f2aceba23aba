import { type Line, makeLine } from '../../lines/line.js'
import type { JsonIndex } from './json-index.js'
import { recordLine } from './json-variable.js'

const DEEPEST_INDENT = 30

/** Where a value stands in the laid-out document. */
export interface Spot {
  readonly node: number
  readonly depth: number
  readonly path: string
  /** The top-level value that holds it. */
  readonly record: number
  readonly hasComma: boolean
}

/** Lays one side out as `JSON.stringify` would with an indent of two, and counts its lines. */
export class JsonLayout {
  /** The number of the last line made or skipped. */
  number: number = 0

  constructor(readonly index: JsonIndex) {}

  /** `parent` is undefined for a record. */
  spotOf(node: number, position: number, parent: Spot | undefined): Spot {
    const { index } = this
    if (!parent) return { node, depth: 0, path: '', record: node, hasComma: false }
    const path = `${parent.path}/${index.step(node, position)}`
    const hasComma = index.after(node) < index.after(parent.node)
    return { node, depth: parent.depth + 1, path, record: parent.record, hasComma }
  }

  lineCount(node: number): number {
    let count = 0
    for (let at = node, end = this.index.after(node); at < end; at++)
      count += this.index.hasChildren(at) ? 2 : 1
    return count
  }

  /** The lines of a value. Those for which `isSkipped` holds from first to last are counted, but not made. */
  *lines(spot: Spot, isSkipped?: (first: number, last: number) => boolean): Generator<Line, void> {
    const { index } = this
    if (!index.hasChildren(spot.node)) {
      yield this.scalar(spot, index.text(spot.node))
      return
    }
    yield this.opening(spot)
    for (const [position, child] of index.children(spot.node).entries()) {
      if (!isSkipped || !this.skips(child, isSkipped))
        yield* this.lines(this.spotOf(child, position, spot), isSkipped)
    }
    yield this.closing(spot)
  }

  skips(node: number, isSkipped: (first: number, last: number) => boolean): boolean {
    const last = this.number + this.lineCount(node)
    if (!isSkipped(this.number + 1, last)) return false
    this.number = last
    return true
  }

  /** `compared` is the value as the rules see it, where that is not how it is written. */
  scalar(spot: Spot, compared: string): Line {
    const start = this.startOf(spot)
    return this.line(spot, start + compared, start + this.index.text(spot.node) + (spot.hasComma ? ',' : ''))
  }

  opening(spot: Spot): Line {
    const text = this.startOf(spot) + this.index.text(spot.node).charAt(0)
    return this.line(spot, text, text)
  }

  closing(spot: Spot): Line {
    const text = indentOf(spot) + this.index.text(spot.node).charAt(1)
    return this.line(spot, text, spot.hasComma ? `${text},` : text)
  }

  private startOf(spot: Spot): string {
    const key = this.index.key(spot.node)
    return indentOf(spot) + (key && `${key}: `)
  }

  private line({ path, record }: Spot, compared: string, shown: string): Line {
    const number = ++this.number
    const line = jsonLine(compared, number, compared === shown ? undefined : jsonLine(shown, number))
    line.place = { path: () => path, record: () => recordLine(this.index, record) }
    return line
  }
}

function indentOf({ depth }: Spot): string {
  return '  '.repeat(Math.min(depth, DEEPEST_INDENT))
}

/** `text` has one byte to a character. */
export function jsonLine(text: string, number: number, original?: Line): Line {
  return makeLine(Buffer.from(`${text}\n`, 'latin1'), 0, text.length, number, true, 'json', original)
}
