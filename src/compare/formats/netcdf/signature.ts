import { isHdf5 } from '../hdf5/signature.js'

/** Recognises CDF-1, CDF-2 and CDF-5. */
export function isClassicNetcdf(head: Buffer): boolean {
  return head.toString('latin1', 0, 3) === 'CDF' && [1, 2, 5].includes(head[3] ?? 0)
}

/** A NetCDF-4 file with no NetCDF marker near its start is reported as HDF5, but it is read in the same way. */
export function isNetcdf(head: Buffer): boolean {
  return isClassicNetcdf(head) || (isHdf5(head) && /_NCProperties|_Netcdf4/.test(head.toString('latin1')))
}
