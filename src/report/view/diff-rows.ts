import type { DiffMark } from '../../compare/index.js'

export interface DiffLine {
  readonly number: number
  readonly text: string
}

export type DiffRow =
  | { readonly kind: 'gap' }
  | { readonly kind: 'note'; readonly text: string }
  | {
      readonly kind: 'same' | 'changed'
      readonly expected?: DiffLine
      readonly actual?: DiffLine
      readonly mark?: DiffMark
    }

const HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@/

/**
 * Lays unified hunks out side by side: the nth line removed stands beside the nth line added.
 * A diff that is `byValue` has each line right above its partner, so the lines before that one are missing.
 */
export function diffRows(diff: string, byValue: boolean = false, marks: readonly DiffMark[] = []): DiffRow[] {
  const rows: DiffRow[] = []
  const next = { expected: 1, actual: 1 }
  const removed: DiffLine[] = []
  const added: DiffLine[] = []
  const notes: DiffRow[] = []
  let removedBefore = 0
  const flush = (): void => {
    const missing = byValue ? Math.max(0, removed.length - 1) : 0
    for (let index = 0; index < Math.max(removed.length, missing + added.length); index++) {
      const expected = removed[index]
      const mark = expected && marks.find((each) => each.removed === removedBefore + index)
      rows.push({ kind: 'changed', expected, actual: added[index - missing], mark })
    }
    removedBefore += removed.length
    rows.push(...notes)
    removed.length = added.length = notes.length = 0
  }
  let lastSide = 'Both'
  for (const line of diff.replace(/\n$/, '').split('\n')) {
    const text = line.slice(1)
    const hunk = HUNK.exec(line)
    if (line.startsWith('-')) {
      if (added.length > 0) flush()
      removed.push({ number: next.expected++, text })
      lastSide = 'Oracle'
    } else if (line.startsWith('+')) {
      added.push({ number: next.actual++, text })
      lastSide = 'Output'
    } else if (line.startsWith('\\')) {
      notes.push({ kind: 'note', text: `${lastSide}:${text}` })
    } else {
      flush()
      lastSide = 'Both'
      if (hunk) {
        if (rows.length > 0) rows.push({ kind: 'gap' })
        next.expected = Number(hunk[1])
        next.actual = Number(hunk[2])
      } else if (line.startsWith(' ')) {
        const expected = { number: next.expected++, text }
        rows.push({ kind: 'same', expected, actual: { number: next.actual++, text } })
      } else rows.push({ kind: 'note', text: line })
    }
  }
  flush()
  return rows
}
