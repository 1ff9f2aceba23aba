import type { DiffMark } from '../comparison.js'
import { type Line, lengthOf } from '../lines/line.js'
import { LinePair } from '../lines/line-pair.js'
import type { LineSides } from '../lines/sides.js'
import { diffMarkOf } from './failing-numbers.js'
import { asWritten, clipped, differsInBlanks, focusOf } from './show-line.js'
import type { DiffStep } from './step.js'

interface DiffSize {
  readonly lines: number
  readonly bytes: number
  /** Longer lines are clipped around their difference. */
  readonly width: number
}

export const EXCERPT: DiffSize = { lines: 76, bytes: 7500, width: 200 }
export const FULL: DiffSize = { lines: Number.POSITIVE_INFINITY, bytes: 1_000_000, width: 2000 }

const NO_NEWLINE = '\\ No newline at end of file'

/** Writes steps as the hunks of a unified diff, until it is full. Lines equal under the rules are context. */
export class UnifiedDiff {
  /** Whether a difference came after the diff was full. */
  overflowed: boolean = false
  clippedLines: boolean = false
  /** The failing numbers in each changed line. They are collected only for the excerpt. */
  readonly marks: DiffMark[] = []
  private removedLines: number = 0
  private readonly pair: LinePair
  /** Numbers are easiest to compare with each line right above its partner. */
  private readonly pairsPerBlock: number
  private text: string = ''
  private used: { lines: number; bytes: number } = { lines: 0, bytes: 0 }
  private hunk: Hunk | undefined
  private unchanged: DiffStep[] = []
  private passed: { expected: number; actual: number } = { expected: 0, actual: 0 }

  constructor(
    sides: Pick<LineSides, 'as' | 'general'>,
    private readonly size: DiffSize,
    private readonly context: number,
  ) {
    this.pair = new LinePair(sides.general)
    this.pairsPerBlock = sides.as === 'text' ? 20 : 1
  }

  add(step: DiffStep): void {
    if (this.overflowed) return
    if (step.kind === 'same') this.addUnchanged(step)
    else this.addChange(step)
  }

  finish(): string {
    this.closeHunk()
    return this.text
  }

  private addUnchanged(step: DiffStep): void {
    this.unchanged.push(step)
    if (this.unchanged.length <= 2 * this.context) return
    this.closeHunk()
    const dropped = this.unchanged.shift()
    if (dropped) this.pass(dropped)
  }

  private addChange(step: DiffStep): void {
    const before = this.hunk
      ? this.unchanged
      : this.unchanged.slice(Math.max(0, this.unchanged.length - this.context))
    const context = before.flatMap((same) => this.contextLines(same))
    const { removed, added } = this.changedLines(step)
    // The first change always shows, or a failure could have an empty diff.
    if (!this.spend([...context, ...removed, ...added]) && (this.hunk || this.text)) {
      this.overflowed = true
      return
    }
    if (!this.hunk) {
      const start = before[0] ?? step
      this.hunk = new Hunk(
        start.expected?.number ?? this.passed.expected + 1,
        start.actual?.number ?? this.passed.actual + 1,
        (step.expected ?? step.actual).place?.path(),
      )
      this.spend([' '.repeat(60)])
    }
    if (this.size === EXCERPT) this.mark(step)
    this.hunk.addContext(context, before.length)
    this.hunk.addChange(removed, added, this.pairsPerBlock)
    for (const done of [...before, step]) this.pass(done)
    this.unchanged = []
  }

  private mark({ expected, actual }: DiffStep): void {
    const mark = expected && actual && diffMarkOf(this.pair.load(expected, actual), this.removedLines)
    if (mark) this.marks.push(mark)
    if (expected) this.removedLines++
  }

  private closeHunk(): void {
    if (!this.hunk) return
    const after = this.unchanged.slice(0, this.context)
    const context = after.flatMap((same) => this.contextLines(same))
    if (this.spend(context)) this.hunk.addContext(context, after.length)
    this.text += this.hunk.toString()
    this.hunk = undefined
  }

  private pass({ expected, actual }: DiffStep): void {
    if (expected) this.passed.expected = expected.number
    if (actual) this.passed.actual = actual.number
  }

  private spend(lines: readonly string[]): boolean {
    this.used.lines += lines.length
    for (const line of lines) this.used.bytes += Buffer.byteLength(line) + 1
    return this.used.lines <= this.size.lines && this.used.bytes <= this.size.bytes
  }

  private contextLines({ expected }: DiffStep): string[] {
    return expected ? this.shown(' ', expected, 0, false) : []
  }

  private changedLines({ expected, actual }: DiffStep): { removed: string[]; added: string[] } {
    const long = [expected, actual].some((line) => line && lengthOf(line.original ?? line) > this.size.width)
    this.clippedLines ||= long
    const focus = long && expected && actual ? focusOf(this.pair.load(expected, actual)) : undefined
    const blanks =
      expected && actual
        ? expected.reading === 'text' && differsInBlanks(asWritten(expected), asWritten(actual))
        : [expected, actual].some((line) => line && asWritten(line).every((byte) => byte <= 0x20))
    return {
      removed: expected ? this.shown('-', expected, focus?.expected ?? 0, blanks) : [],
      added: actual ? this.shown('+', actual, focus?.actual ?? 0, blanks) : [],
    }
  }

  private shown(sign: string, line: Line, focus: number, blanks: boolean): string[] {
    const text = sign + clipped(asWritten(line), focus, this.size.width, blanks)
    return line.terminated ? [text] : [text, NO_NEWLINE]
  }
}

class Hunk {
  private readonly lines: string[] = []
  /** Added lines wait here, so that a block shows its removed lines first. */
  private added: string[] = []
  private expectedCount: number = 0
  private actualCount: number = 0

  constructor(
    private readonly expectedStart: number,
    private readonly actualStart: number,
    private readonly title: string | undefined,
  ) {}

  addContext(lines: readonly string[], count: number): void {
    if (count === 0) return
    this.endBlock()
    this.lines.push(...lines)
    this.expectedCount += count
    this.actualCount += count
  }

  addChange(removed: readonly string[], added: readonly string[], pairsPerBlock: number): void {
    this.lines.push(...removed)
    this.added.push(...added)
    if (removed.length > 0) this.expectedCount++
    if (added.length > 0) this.actualCount++
    if (this.added.length >= pairsPerBlock) this.endBlock()
  }

  toString(): string {
    this.endBlock()
    const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`
    const ranges = `-${range(this.expectedStart, this.expectedCount)} +${range(this.actualStart, this.actualCount)}`
    const title = this.title ? ` ${clipped(Buffer.from(this.title), 0, 80)}` : ''
    return `@@ ${ranges} @@${title}\n${this.lines.join('\n')}\n`
  }

  private endBlock(): void {
    this.lines.push(...this.added)
    this.added = []
  }
}
