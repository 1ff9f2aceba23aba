export const UNCHECKED_MARKS = { open: '⟦', close: '⟧' } as const

/** Marked text with every line unchecked from end to end. */
export function wholeLinesMarked(marked: string): string {
  const { open, close } = UNCHECKED_MARKS
  return marked.replaceAll(open, '').replaceAll(close, '').replace(/.+/g, `${open}$&${close}`)
}
