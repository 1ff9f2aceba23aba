import { diffArrays } from 'diff'
import { type Line, lengthOf } from '../lines/line.js'
import { isUnchangedLine, LinePair, type LinesEqual, lineEquality, scanLine } from '../lines/line-pair.js'
import type { LineSides } from '../lines/sides.js'
import type { NumberRow } from '../numbers/number-row.js'
import { Lookahead } from './lookahead.js'
import { type DiffStep, pairedOff } from './step.js'

/**
 * The time that the `diff` package takes grows with the square of the edits, so it is only given a window of
 * each side.
 */
const WIDE = { lines: 2000, edits: 400 }
const NARROW_LINES = 100
const LONGEST_RUN = 20_000
/**
 * How much searching to do, in comparisons of two short lines. Limiting work, and not time, gives the same
 * diff on every machine.
 */
export const BUDGET = { realigning: 1_000_000, inStep: 100_000 }
/**
 * Each matching line adds this to the budget, so a search that succeeds can continue while the total work
 * stays linear.
 */
const EARNED_PER_MATCH = 25

type LineTest = (expected: Line, actual: Line) => boolean

/**
 * Pairs the lines of the two sides for a diff, and brings them back in step after lines that only one side
 * has.
 */
export class Aligner {
  private readonly expected: Lookahead
  private readonly actual: Lookahead
  private readonly pair: LinePair
  private readonly equal: LinesEqual
  private readonly rows: Map<Line, NumberRow> = new Map()
  private wideAgainAt: number = 0

  constructor(
    sides: LineSides,
    private budget: number,
  ) {
    this.expected = new Lookahead(sides.expected())
    this.actual = new Lookahead(sides.actual())
    this.equal = lineEquality(sides.general)
    this.pair = new LinePair(sides.general)
  }

  *steps(): Generator<DiffStep, void> {
    for (let planned = this.plan(); planned.length > 0; planned = this.plan()) {
      for (const step of planned) {
        if (step.expected) this.expected.drop()
        if (step.actual) this.actual.drop()
        if (step.kind === 'same' && this.budget < BUDGET.realigning) this.budget += EARNED_PER_MATCH
        yield step
      }
    }
  }

  private plan(): DiffStep[] {
    const expected = this.expected.peek(0)
    const actual = this.actual.peek(0)
    if (!expected || !actual) return pairedOff(expected ? [expected] : [], actual ? [actual] : [])
    if (this.equal(expected, actual)) return [{ kind: 'same', expected, actual }]
    if (this.budget <= 0 || this.changedInPlace()) return [{ kind: 'changed', expected, actual }]
    const steps = this.widePlan(expected.number) ?? this.narrowPlan()
    this.rows.clear()
    return steps
  }

  private equalAt(expectedOffset: number, actualOffset: number): boolean {
    const expected = this.expected.peek(expectedOffset)
    const actual = this.actual.peek(actualOffset)
    return expected && actual ? this.equal(expected, actual) : expected === actual
  }

  /** Whether just this one line has changed, which is the commonest difference and needs no search. */
  private changedInPlace(): boolean {
    return this.equalAt(1, 1) && this.equalAt(2, 2) && !this.equalAt(0, 1) && !this.equalAt(1, 0)
  }

  private widePlan(lineNumber: number): DiffStep[] | undefined {
    if (lineNumber < this.wideAgainAt) return undefined
    const [expected, actual] = [this.expected.window(WIDE.lines), this.actual.window(WIDE.lines)]
    const steps = this.editScript(expected, actual, WIDE.edits)
    const plan = steps ? this.upToLastMatch(steps, expected.length, actual.length) : this.longRun()
    if (!plan) this.wideAgainAt = lineNumber + WIDE.lines
    return plan
  }

  private narrowPlan(): DiffStep[] {
    const [expected, actual] = [this.expected.window(NARROW_LINES), this.actual.window(NARROW_LINES)]
    const steps = this.editScript(expected, actual, 2 * NARROW_LINES) ?? pairedOff(expected, actual)
    return this.upToLastMatch(steps, expected.length, actual.length)
  }

  /** Looks for a long run of lines that only one side has. */
  private longRun(): DiffStep[] | undefined {
    if (this.budget < 5 * LONGEST_RUN) return undefined
    const resumes = (e: number, a: number): boolean =>
      [0, 1, 2].every((next) => this.equalAt(e + next, a + next))
    const [expected, actual] = [this.expected.window(LONGEST_RUN), this.actual.window(LONGEST_RUN)]
    this.budget -= 2 * (expected.length + actual.length)
    for (let run = WIDE.edits / 2; run < Math.max(expected.length, actual.length); run++) {
      if (run < actual.length && resumes(0, run)) return pairedOff([], actual.slice(0, run))
      if (run < expected.length && resumes(run, 0)) return pairedOff(expected.slice(0, run), [])
    }
    return undefined
  }

  /**
   * Drops the steps after the last match. They may only be an effect of where the window ends, so the next
   * plan decides them.
   */
  private upToLastMatch(steps: DiffStep[], expectedLines: number, actualLines: number): DiffStep[] {
    if (!this.expected.peek(expectedLines) && !this.actual.peek(actualLines)) return steps
    const same = steps.findLastIndex((step) => step.kind === 'same')
    const last = same >= 0 ? same : steps.findLastIndex((step) => step.kind === 'changed')
    return last < 0 ? steps : steps.slice(0, last + 1)
  }

  private editScript(expected: Line[], actual: Line[], edits: number): DiffStep[] | undefined {
    this.budget -= expected.length + actual.length
    const equal: LineTest = (e, a) =>
      isUnchangedLine(e, a) || (e.reading !== 'text' && this.loaded(e, a).toleranceUsed() <= 1)
    return this.aligned(expected, actual, edits, equal, 'same', (missing, extra) =>
      this.pairUp(missing, extra),
    )
  }

  /** Among lines that differ, those with the same text around their numbers belong together. */
  private pairUp(expected: Line[], actual: Line[]): DiffStep[] {
    const ambiguous = expected.length * actual.length > 1 && expected[0]?.reading !== 'text'
    const alike: LineTest = (e, a) => this.loaded(e, a).alike()
    const steps = ambiguous
      ? this.aligned(expected, actual, WIDE.edits, alike, 'changed', pairedOff)
      : undefined
    // A search that ran out of budget may have missed lines that are equal.
    return (steps ?? pairedOff(expected, actual)).map((step) =>
      step.kind === 'changed' && this.equal(step.expected, step.actual) ? { ...step, kind: 'same' } : step,
    )
  }

  private aligned(
    expected: Line[],
    actual: Line[],
    maxEditLength: number,
    like: LineTest,
    kind: 'same' | 'changed',
    between: (expected: Line[], actual: Line[]) => DiffStep[],
  ): DiffStep[] | undefined {
    const comparator: LineTest = (e, a) => {
      this.budget -= 1 + (lengthOf(e) >> 8)
      return this.budget > -BUDGET.realigning && like(e, a)
    }
    const changes = diffArrays(expected, actual, { comparator, maxEditLength })
    if (!changes) return undefined
    const steps: DiffStep[] = []
    let [e, a, doneE, doneA] = [0, 0, 0, 0]
    for (const { added, removed, count } of changes) {
      if (added) a += count
      else if (removed) e += count
      else {
        steps.push(...between(expected.slice(doneE, e), actual.slice(doneA, a)))
        for (let left = count; left > 0; left--) {
          steps.push({ kind, expected: expected[e++] as Line, actual: actual[a++] as Line })
        }
        doneE = e
        doneA = a
      }
    }
    return steps.concat(between(expected.slice(doneE), actual.slice(doneA)))
  }

  private loaded(expected: Line, actual: Line): LinePair {
    return this.pair.use(expected, this.rowOf(expected), actual, this.rowOf(actual))
  }

  private rowOf(line: Line): NumberRow {
    const known = this.rows.get(line)
    if (known) return known
    const row = scanLine(line)
    this.rows.set(line, row)
    this.budget -= 8
    return row
  }
}
