/** Recognises a .npy file, or a zip archive whose first file is a .npy file. */
export function isNpy(head: Buffer): boolean {
  const start = head.toString('latin1', 0, 6)
  if (!start.startsWith('PK\x03\x04') || head.length < 30) return start === '\x93NUMPY'
  return head.toString('latin1', 30, 30 + head.readUInt16LE(26)).endsWith('.npy')
}
