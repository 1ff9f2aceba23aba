export const BLOCK_BYTES = 2880

/** A header that was dumped as text starts the same way, but it has line breaks or does not fill a block. */
export function isFits(head: Buffer): boolean {
  const block = head.toString('latin1', 0, BLOCK_BYTES)
  return (
    block.length === BLOCK_BYTES && /^SIMPLE {2}= +[TF]/.test(block) && !block.slice(0, 240).includes('\n')
  )
}
