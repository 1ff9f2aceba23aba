import { type Line, type LineSource, lengthOf } from '../lines/line.js'

const WINDOW_BYTES = 1 << 22

/** Wraps a source of lines, so that upcoming lines can be read before they are consumed. */
export class Lookahead {
  private held: Line[] = []
  private head: number = 0

  constructor(private readonly source: LineSource) {}

  peek(offset: number): Line | undefined {
    while (this.head + offset >= this.held.length) {
      const line = this.source()
      if (!line) return undefined
      this.held.push(line)
    }
    return this.held[this.head + offset]
  }

  /** Up to `count` of the next lines, and fewer if they are long. */
  window(count: number): Line[] {
    const lines: Line[] = []
    for (let bytes = 0; lines.length < count && bytes < WINDOW_BYTES; ) {
      const line = this.peek(lines.length)
      if (!line) break
      lines.push(line)
      bytes += lengthOf(line)
    }
    return lines
  }

  drop(): void {
    if (++this.head < 64 || this.head * 2 < this.held.length) return
    this.held = this.held.slice(this.head)
    this.head = 0
  }
}
