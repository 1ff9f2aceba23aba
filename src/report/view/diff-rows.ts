import type { Comparison, DiffMark } from '../../compare/index.js'
import type { Diff } from '../read-diff.js'

export interface NumberedLine {
  readonly number: number
  readonly text: string
}

export type DiffRow =
  | { readonly kind: 'gap' }
  | { readonly kind: 'note'; readonly text: string }
  | {
      readonly kind: 'same' | 'changed'
      readonly expected?: NumberedLine
      readonly actual?: NumberedLine
      readonly mark?: DiffMark
    }

/** Whether padding and the spelling of numbers make no difference to this comparison. */
export function comparesByValue({ as }: Comparison): boolean {
  return ['numeric', 'table', 'json', 'xml', 'yaml'].includes(as)
}

/**
 * Sets a diff side by side: the nth line removed stands beside the nth line added. A diff that is `byValue`
 * prints each removed line right above its partner, so the removed lines before the last have no partner.
 */
export function diffRows(
  { lines }: Diff,
  byValue: boolean = false,
  marks: readonly DiffMark[] = [],
): DiffRow[] {
  const rows: DiffRow[] = []
  const removed: NumberedLine[] = []
  const added: NumberedLine[] = []
  const notes: DiffRow[] = []
  let removedBefore = 0
  const endBlock = (): void => {
    const unpartnered = byValue ? Math.max(0, removed.length - 1) : 0
    for (let index = 0; index < Math.max(removed.length, unpartnered + added.length); index++) {
      const expected = removed[index]
      const mark = expected && marks.find((each) => each.removed === removedBefore + index)
      rows.push({ kind: 'changed', expected, actual: added[index - unpartnered], mark })
    }
    removedBefore += removed.length
    rows.push(...notes)
    removed.length = added.length = notes.length = 0
  }
  let lastSide = 'Both'
  for (const { kind, text, expectedNumber, actualNumber } of lines) {
    const expected = { number: expectedNumber, text }
    const actual = { number: actualNumber, text }
    if (kind === 'removed') {
      if (added.length > 0) endBlock()
      removed.push(expected)
      lastSide = 'Oracle'
    } else if (kind === 'added') {
      added.push(actual)
      lastSide = 'Output'
    } else if (kind === 'remark') {
      notes.push({ kind: 'note', text: `${lastSide}:${text}` })
    } else {
      endBlock()
      lastSide = 'Both'
      if (kind === 'same') rows.push({ kind, expected, actual })
      else if (kind === 'plain') rows.push({ kind: 'note', text })
      else if (rows.length > 0) rows.push({ kind: 'gap' })
    }
  }
  endBlock()
  return rows
}
