import { findSignature } from '../hdf5/signature.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { ArrayFile } from '../reading/reader.js'
import { corrupt, cutShort } from '../reading/unreadable.js'
import { readClassicNetcdf } from './read-classic.js'
import { isClassicNetcdf } from './signature.js'

/** Reads each side by its own signature, because one side may be classic NetCDF and the other NetCDF-4. */
export async function readNetcdfOrHdf5(source: ByteSource): Promise<ArrayFile> {
  if (isClassicNetcdf(source.upTo(0, 4))) return readClassicNetcdf(source)
  const start = findSignature(source.size, (offset, length) => source.upTo(offset, length).toString('latin1'))
  if (start >= 0) return (await import('../hdf5/read-hdf5.js')).readHdf5(source, start)
  if (source.size === 0) throw cutShort('it is empty')
  throw corrupt('it does not start as an HDF5 or NetCDF file does')
}
