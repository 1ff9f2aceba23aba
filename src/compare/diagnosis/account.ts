import { createHash, type Hash } from 'node:crypto'
import { counted, grouped } from '../../base/display.js'
import { reordered, sameWords, whitespace } from '../causes/rearrangements.js'
import { type Clue, cutShort, encoding, finalNewline, maskable, overflow } from '../causes/text-causes.js'
import type { Cause, Comparison, Difference } from '../comparison.js'
import { stepDifference } from '../diff/first-difference.js'
import type { Step } from '../diff/step.js'
import { EXCERPT, FULL, UnifiedDiff } from '../diff/unified.js'
import { bytesOf, lengthOf } from '../lines/line.js'
import { Pair } from '../lines/pair.js'
import type { Job, Sides } from '../lines/sides.js'
import type { Outcome } from '../outcome.js'
import { Survey } from './survey.js'

const CONTEXT_LINES = 3

/** In order of precedence. */
function cluesFor({ as, general }: Sides, { rules }: Job): Clue[] {
  const pair = new Pair(general)
  const masks = maskable(pair, rules.masks ?? [])
  if (as === 'json') return [encoding(pair), masks]
  const ofOrder = rules.unordered ? [] : [cutShort(pair), reordered()]
  return [finalNewline(pair), encoding(pair), whitespace(), ...ofOrder, masks, overflow()]
}

/** Gathers the explanation of a failure from its steps. */
export class Account {
  readonly full: UnifiedDiff
  private readonly excerpt: UnifiedDiff
  private readonly survey: Survey
  private readonly clues: Clue[]
  private readonly signature: Hash = createHash('sha256')
  private readonly lines = { oracle: 0, changed: 0, missing: 0, extra: 0 }
  private lastLine: number = 0
  private first: Difference | undefined
  private inHeading: boolean = false
  /** As in a header whose names have moved with their columns. */
  private onlyWordsMoved: boolean = true

  constructor(
    private readonly sides: Sides,
    job: Job,
    private readonly inStep: Survey | undefined,
  ) {
    const context = job.rules.unordered ? 0 : CONTEXT_LINES
    this.full = new UnifiedDiff(sides, FULL, context)
    this.excerpt = new UnifiedDiff(sides, EXCERPT, context)
    this.survey = inStep ?? new Survey(sides.general)
    this.clues = cluesFor(sides, job)
  }

  add(step: Step): void {
    const { kind, expected, actual } = step
    this.full.add(step)
    this.excerpt.add(step)
    for (const clue of this.clues) clue.see(step)
    const surveys = !this.inStep && this.sides.as !== 'text'
    const inValues = surveys && expected && actual && this.survey.add(expected, actual)
    if (kind !== 'same') {
      if (!inValues) this.noteText(step)
      this.noteChange(step)
    }
    if (expected) {
      this.lines.oracle++
      this.lastLine = expected.number
    }
  }

  get mayBeReordered(): boolean {
    return this.inStep ? this.inStep.imbalance < 0.01 : this.lines.missing === this.lines.extra
  }

  outcome(cause: Cause | undefined): Outcome {
    const { survey, excerpt, full } = this
    const findings = survey.findings()
    const byValue = this.onlyValuesDiffer
    const suggests = byValue || (this.inStep !== undefined && !cause)
    const comparison: Comparison = {
      equal: false,
      as: this.sides.as,
      summary: this.summary(byValue),
      cause,
      ...(survey.differing > 0 && findings),
      first: byValue ? findings.first : this.first,
      suggestion: suggests ? survey.suggestion() : undefined,
      diff: excerpt.finish(),
      diffTruncated: excerpt.overflowed || excerpt.clippedLines,
      signature: full.overflowed ? undefined : this.signature.digest('hex').slice(0, 32),
    }
    const fullDiff =
      full.finish() + (full.overflowed ? '\\ More differences follow; the diff stops here\n' : '')
    return { comparison: JSON.parse(JSON.stringify(comparison)), fullDiff }
  }

  private get onlyValuesDiffer(): boolean {
    const { changed, missing, extra } = this.lines
    return this.inStep ? this.inStep.differing > 0 : changed + missing + extra === 0
  }

  private noteText({ kind, expected, actual }: Step): void {
    if (kind !== 'same') this.lines[kind]++
    this.onlyWordsMoved &&= kind === 'changed' && this.lines.changed === 1 && sameWords(expected, actual)
  }

  private noteChange(step: Step): void {
    if (!this.first) {
      this.first = stepDifference(step, new Pair(this.sides.general), this.lastLine)
      this.inHeading = this.sides.as === 'table' && !(step.expected ?? step.actual).header
    }
    if (this.full.overflowed) return
    for (const line of [step.expected, step.actual]) {
      this.signature.update(line ? `${lengthOf(line)} ${line.terminated} ${line.place?.path()}:` : '-')
      if (line) this.signature.update(bytesOf(line))
    }
  }

  /** `complete` says that every step has been seen. */
  cause(complete: boolean): Cause | undefined {
    for (const clue of complete ? this.clues : []) {
      const cause = clue.cause()
      if (cause) return cause
    }
    const ofColumns = this.survey.columnCause()
    const explainsAll =
      this.onlyValuesDiffer || (this.onlyWordsMoved && ofColumns?.kind === 'columns-swapped')
    return this.survey.nanCause() ?? (explainsAll ? ofColumns : undefined)
  }

  private summary(byValue: boolean): string {
    const { compared, differing } = this.survey
    const { oracle, changed, missing, extra } = this.lines
    const noun = { text: 'line', numeric: 'line', table: 'row', json: 'line' }[this.sides.as]
    const share = (part: number, whole: number, of: string): string =>
      `${grouped(part)} of ${counted(whole, of)} ${part === 1 ? 'differs' : 'differ'}`
    const lone = (count: number, how: string): string =>
      `${counted(count, noun)} ${count === 1 ? 'is' : 'are'} ${how}`
    const ofLines = [
      changed > 0 &&
        `${share(changed, oracle, noun)}${this.sides.as === 'numeric' || this.sides.as === 'table' ? ' in text' : ''}`,
      missing > 0 && lone(missing, 'missing'),
      extra > 0 && lone(extra, 'extra'),
    ]
    const parts = [differing > 0 && share(differing, compared, 'value'), ...(byValue ? [] : ofLines)]
    const heading = this.inHeading && !byValue ? 'the title or header differs; ' : ''
    return heading + parts.filter(Boolean).join(', ')
  }
}
