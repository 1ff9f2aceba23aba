import { decode, type LineSource } from '../../lines/line.js'
import { withoutAnsi } from '../../masks/masks.js'
import type { Rules, Section } from '../../rules/rules.js'
import { userPattern } from '../../rules/user-pattern.js'

interface TrackedSection {
  readonly section: Section
  readonly start: RegExp
  readonly end: RegExp | undefined
  /** The line on which the open block began, or 0 if no block is open. */
  openedAt: number
}

export interface UnendedBlock {
  readonly section: Section
  readonly line: number
}

/** Follows one side from line to line, and says which section each is in. */
export class SectionTracker {
  /** The first section that contains the line that was read last. */
  section: Section | undefined
  /** The sections with `only: true` that contain that line. */
  readonly onlySections: Section[] = []
  private readonly entries: readonly TrackedSection[]
  private readonly hasOnly: boolean

  constructor(sections: readonly Section[]) {
    this.hasOnly = sections.some(({ only }) => only)
    this.entries = sections.map((section) => ({
      section,
      start: userPattern(section.match ?? section.from ?? '', 's'),
      end: section.to === undefined ? undefined : userPattern(section.to, 's'),
      openedAt: 0,
    }))
  }

  get isKept(): boolean {
    return !this.section?.ignore && (!this.hasOnly || this.onlySections.length > 0)
  }

  get unended(): UnendedBlock | undefined {
    const entry = this.entries.find(({ openedAt }) => openedAt > 0)
    return entry && { section: entry.section, line: entry.openedAt }
  }

  read(text: string, number: number): void {
    this.section = undefined
    this.onlySections.length = 0
    for (const entry of this.entries) {
      if (entry.openedAt > 0) {
        if (entry.end?.test(text)) entry.openedAt = 0
      } else if (!entry.start.test(text)) continue
      else if (entry.end) entry.openedAt = number
      this.section ??= entry.section
      if (entry.section.only) this.onlySections.push(entry.section)
    }
  }
}

/** Drops the lines that `sections` leave out, and sets `section` on the others. */
export function withSections(
  source: LineSource,
  rules: Rules,
): LineSource & { readonly tracker: SectionTracker } {
  const tracker = new SectionTracker(rules.sections ?? [])
  const stripsAnsi = rules.masks?.includes('ansi')
  const next: LineSource = () => {
    for (let line = source(); line; line = source()) {
      const { text } = decode(line)
      tracker.read(stripsAnsi ? withoutAnsi(text) : text, line.number)
      line.section = tracker.section
      if (tracker.isKept) return line
    }
    return undefined
  }
  return Object.assign(next, { tracker })
}
