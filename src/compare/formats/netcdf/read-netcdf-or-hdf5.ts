import { findSignature } from '../hdf5/signature.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { ArrayFile } from '../reading/reader.js'
import { corrupt, cutShort } from '../reading/unreadable.js'
import { readClassicNetcdf } from './read-classic.js'
import { isClassicNetcdf } from './signature.js'

/** Each side is read by its own signature, as the same data may be classic NetCDF on one and NetCDF-4 on the other. */
export async function readNetcdfOrHdf5(source: ByteSource): Promise<ArrayFile> {
  if (isClassicNetcdf(source.upTo(0, 4))) return readClassicNetcdf(source)
  const start = findSignature(source.size, (offset, length) => source.upTo(offset, length).toString('latin1'))
  if (start >= 0) return (await import('../hdf5/read-hdf5.js')).readHdf5(source, start)
  if (source.size === 0) throw cutShort('it is empty')
  throw corrupt('it does not start as an HDF5 or NetCDF file does')
}
