// The formats that formats.mjs times, and how a large file of each is written.
import { execFileSync } from 'node:child_process'
import { appendFileSync, writeFileSync } from 'node:fs'
import { PYTHON, peer } from './comparing.mjs'
import { works } from './measure.mjs'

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

/** CDF-2, with the dimensions y and x and the one variable t. */
function writeNetcdf(path, field) {
  const name = (letter) => [1, letter.charCodeAt(0) << 24]
  const dimensions = [10, 2, ...name('y'), field.rows, ...name('x'), field.columns]
  const variables = [11, 1, ...name('t'), 2, 0, 1, 0, 0, 6, 8 * field.rows * field.columns]
  const words = [0x43444602, 0, ...dimensions, 0, 0, ...variables, 0]
  writeFileSync(path, Buffer.from(Uint32Array.of(...words, 4 * (words.length + 1)).buffer).swap32())
  appendDoubles(path, field, 'big')
}

const NPY_TO_HDF5 = `import sys, os, h5py, numpy
path, is_packed = sys.argv[1], sys.argv[2] == "true"
options = dict(compression="gzip", compression_opts=1, shuffle=True) if is_packed else {}
with h5py.File(path, "w") as file:
    file.create_dataset("t", data=numpy.load(path + ".npy", mmap_mode="r"), **options)
os.remove(path + ".npy")`

function hdf5(key, name, isPacked) {
  return {
    ...{ key, name, extension: 'h5' },
    write(path, field) {
      writeNpy(`${path}.npy`, field)
      execFileSync(PYTHON, ['-c', NPY_TO_HDF5, path, String(isPacked)])
    },
    peers: (files) => peer('h5diff', ['h5diff', '--version'], ['h5diff', '--relative=1e-6', ...files]),
    isAvailable: () => works([PYTHON, '-c', 'import h5py']),
  }
}

function writeVtk(path, field) {
  const { rows, columns } = field
  const grid = `DATASET STRUCTURED_POINTS\nDIMENSIONS ${columns} ${rows} 1\nPOINT_DATA ${rows * columns}`
  writeFileSync(
    path,
    `# vtk DataFile Version 3.0\nwave\nBINARY\n${grid}\nSCALARS u double\nLOOKUP_TABLE default\n`,
  )
  appendDoubles(path, field, 'big')
}

/**
 * `write(path, { rows, columns, error })` makes one file. `peers(files)` gives the tools to race, by default
 * numpy on the same values. `isAvailable()` says whether the writer is installed.
 */
export const FORMATS = [
  { key: 'npy', name: 'NumPy .npy', extension: 'npy', write: writeNpy },
  { key: 'vtk', name: 'VTK, legacy binary', extension: 'vtk', write: writeVtk },
  { key: 'netcdf', name: 'Classic NetCDF', extension: 'nc', write: writeNetcdf },
  hdf5('hdf5', 'HDF5', false),
  hdf5('hdf5-gzip', 'HDF5 with gzip and shuffle', true),
]
