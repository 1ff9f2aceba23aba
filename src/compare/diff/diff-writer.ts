import { createHash, type Hash } from 'node:crypto'
import type { Comparison } from '../comparison.js'
import { bytesOf, lengthOf } from '../lines/line.js'
import type { LineSides } from '../lines/sides.js'
import type { DiffStep } from './step.js'
import { EXCERPT, FULL, UnifiedDiff } from './unified.js'

const CONTEXT_LINES = 3

type DiffProperties = Pick<Comparison, 'diff' | 'diffTruncated' | 'diffMarks' | 'signature'>

/** Turns the steps of a failure into the report's excerpt, the full diff and the signature of the change. */
export class DiffWriter {
  private readonly full: UnifiedDiff
  private readonly excerpt: UnifiedDiff
  private readonly signature: Hash = createHash('sha256')

  constructor(sides: Pick<LineSides, 'as' | 'general'>, showsContext: boolean) {
    this.full = new UnifiedDiff(sides, FULL, showsContext ? CONTEXT_LINES : 0)
    this.excerpt = new UnifiedDiff(sides, EXCERPT, showsContext ? CONTEXT_LINES : 0)
  }

  get isFull(): boolean {
    return this.full.overflowed
  }

  add(step: DiffStep): void {
    this.full.add(step)
    this.excerpt.add(step)
    if (step.kind === 'same' || this.isFull) return
    for (const line of [step.expected, step.actual]) {
      this.signature.update(line ? `${lengthOf(line)} ${line.terminated} ${line.place?.path()}:` : '-')
      if (line) this.signature.update(bytesOf(line))
    }
  }

  finish(): { fields: DiffProperties; fullDiff: string } {
    const { excerpt, full, isFull } = this
    const fields = {
      diff: excerpt.finish(),
      diffTruncated: excerpt.overflowed || excerpt.clippedLines,
      diffMarks: excerpt.marks.length > 0 ? excerpt.marks : undefined,
      signature: isFull ? undefined : this.signature.digest('hex').slice(0, 32),
    }
    return {
      fields,
      fullDiff: full.finish() + (isFull ? '\\ More differences follow; the diff stops here\n' : ''),
    }
  }
}
