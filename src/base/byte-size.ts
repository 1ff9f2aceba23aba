const UNITS: Readonly<Record<string, number>> = {
  b: 1,
  kb: 1e3,
  mb: 1e6,
  gb: 1e9,
  kib: 2 ** 10,
  mib: 2 ** 20,
  gib: 2 ** 30,
}

export const BYTE_SIZE_FORM = 'a number of bytes or a size such as 50MB or 2GiB'

/** The bytes in "50MB", "2 GiB" or "4096"; undefined for anything else. */
export function parseByteSize(text: string): number | undefined {
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/i.exec(text.trim()) ?? []
  const bytes = Math.floor(Number(digits) * (UNITS[unit?.toLowerCase() || 'b'] ?? Number.NaN))
  return bytes >= 1 ? bytes : undefined
}

/** A size in the largest unit that states it exactly. */
export function formatByteSize(bytes: number): string {
  const unit = ['GiB', 'GB', 'MiB', 'MB', 'KiB', 'kB'].find((name) => bytes % sizeOfUnit(name) === 0)
  return unit && bytes > 0 ? `${bytes / sizeOfUnit(unit)} ${unit}` : `${bytes} bytes`
}

function sizeOfUnit(name: string): number {
  return UNITS[name.toLowerCase()] ?? 1
}
