import { type Line, makeLine } from '../../lines/line.js'
import type { JsonIndex } from './json-index.js'
import { recordLine } from './json-variable.js'

const DEEPEST_INDENT = 30

/** A value, with what is needed to print it in the laid-out document. */
export interface PrintedNode {
  readonly node: number
  readonly depth: number
  readonly path: string
  /** The top-level value that contains this one. */
  readonly record: number
  readonly hasComma: boolean
}

/** Lays one side out as `JSON.stringify` would with an indent of two, and counts its lines. */
export class JsonLayout {
  /** The number of the last line made or skipped. */
  number: number = 0

  constructor(readonly index: JsonIndex) {}

  /** `parent` is undefined for a top-level value. */
  printedNode(node: number, position: number, parent: PrintedNode | undefined): PrintedNode {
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

  /** Yields the lines of a value. A child whose range of lines `isSkipped` accepts is counted but not printed. */
  *lines(printed: PrintedNode, isSkipped?: (first: number, last: number) => boolean): Generator<Line, void> {
    const { index } = this
    if (!index.hasChildren(printed.node)) {
      yield this.scalar(printed, index.text(printed.node))
      return
    }
    yield this.opening(printed)
    for (const [position, child] of index.children(printed.node).entries()) {
      if (!isSkipped || !this.skips(child, isSkipped))
        yield* this.lines(this.printedNode(child, position, printed), isSkipped)
    }
    yield this.closing(printed)
  }

  skips(node: number, isSkipped: (first: number, last: number) => boolean): boolean {
    const last = this.number + this.lineCount(node)
    if (!isSkipped(this.number + 1, last)) return false
    this.number = last
    return true
  }

  /** Makes the line of a scalar. `compared` is its text after the rules, such as masks, have been applied. */
  scalar(printed: PrintedNode, compared: string): Line {
    const start = this.startOf(printed)
    return this.line(
      printed,
      start + compared,
      start + this.index.text(printed.node) + (printed.hasComma ? ',' : ''),
    )
  }

  opening(printed: PrintedNode): Line {
    const text = this.startOf(printed) + this.index.text(printed.node).charAt(0)
    return this.line(printed, text, text)
  }

  closing(printed: PrintedNode): Line {
    const text = indentOf(printed) + this.index.text(printed.node).charAt(1)
    return this.line(printed, text, printed.hasComma ? `${text},` : text)
  }

  private startOf(printed: PrintedNode): string {
    const key = this.index.key(printed.node)
    return indentOf(printed) + (key && `${key}: `)
  }

  private line({ path, record }: PrintedNode, compared: string, shown: string): Line {
    const number = ++this.number
    const line = jsonLine(compared, number, compared === shown ? undefined : jsonLine(shown, number))
    line.place = { path: () => path, record: () => recordLine(this.index, record) }
    return line
  }
}

function indentOf({ depth }: PrintedNode): string {
  return '  '.repeat(Math.min(depth, DEEPEST_INDENT))
}

/** Makes a line from text that was decoded as Latin-1. */
export function jsonLine(text: string, number: number, original?: Line): Line {
  return makeLine(Buffer.from(`${text}\n`, 'latin1'), 0, text.length, number, true, 'json', original)
}
