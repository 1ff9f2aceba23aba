export const UNCHECKED_MARKS = { open: '⟦', close: '⟧' } as const

/** Marks every line of an already marked text as unchecked from start to end. */
export function wholeLinesMarked(marked: string): string {
  const { open, close } = UNCHECKED_MARKS
  return marked.replaceAll(open, '').replaceAll(close, '').replace(/.+/g, `${open}$&${close}`)
}
