// The formats that formats.mjs times, and how a large file of each is written.
import { appendFileSync, writeFileSync } from 'node:fs'

/** Appends a smooth field of doubles, each times about `1 + error`, row by row. */
export function appendDoubles(path, { rows, columns, error }, endian = 'little') {
  const wave = Float64Array.from({ length: columns }, (_, column) => Math.sin(column / 200))
  for (let first = 0; first < rows; first += 100) {
    const values = new Float64Array(Math.min(100, rows - first) * columns)
    for (let at = 0; at < values.length; at++) {
      const value = 280 + wave[at % columns] * (1 + (first + Math.floor(at / columns)) / 500)
      values[at] = value * (1 + error * (1 + (at % 7) / 7))
    }
    const bytes = Buffer.from(values.buffer)
    appendFileSync(path, endian === 'big' ? bytes.swap64() : bytes)
  }
}

export function writeNpy(path, field) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${field.rows}, ${field.columns}), }`
  writeFileSync(path, `\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1')
  appendDoubles(path, field)
}

/**
 * `write(path, { rows, columns, error })` makes one file. `peers(files)` gives the tools to race, by default
 * numpy on the same values. `isAvailable()` says whether the writer is installed.
 */
export const FORMATS = [{ key: 'npy', name: 'NumPy .npy', extension: 'npy', write: writeNpy }]
