/** How many bytes from the start decide whether content is binary. */
export const HEAD_BYTES = 8000

type ByteOrderMark = 'utf-8' | 'utf-16le' | 'utf-16be'

export function byteOrderMark(head: Uint8Array): ByteOrderMark | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8'
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le'
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be'
  return undefined
}

/** Whether content that starts with these bytes holds a NUL character, as git decides it. */
export function isBinary(head: Uint8Array): boolean {
  const start = head.subarray(0, HEAD_BYTES)
  if (!byteOrderMark(start)?.startsWith('utf-16')) return start.includes(0)
  return start.some((byte, index) => index % 2 === 0 && byte === 0 && start[index + 1] === 0)
}
