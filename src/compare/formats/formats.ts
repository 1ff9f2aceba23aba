import type { FormatName, Rules } from '../rules/rules.js'
import { isFits } from './fits/signature.js'
import type { Format } from './format.js'
import { isHdf5 } from './hdf5/signature.js'
import { isNetcdf } from './netcdf/signature.js'
import { isNpy } from './npy/signature.js'
import { isPng } from './png/signature.js'
import type { Reader } from './reading/reader.js'
import { isVtk } from './vtk/signature.js'

/** The rules that only some formats take. */
export type SpecialRule = keyof Pick<Rules, 'fields' | 'sections' | 'columns'>

interface FormatEntry {
  /**
   * Whether content that starts with these bytes has this format. `as: auto` never picks a format with no
   * signature.
   */
  readonly signature?: (head: Buffer) => boolean
  /** Whether the format reads text. Binary content is never given to such a format. */
  readonly isText: boolean
  /** Whether a file with this signature may also be plain text, as a VTK file may. Rules for lines then apply to it. */
  readonly mayBeLines?: boolean
  readonly takes: readonly SpecialRule[]
  /** Loads the format's code. Most outputs are identical to their oracle, so most runs never need it. */
  readonly load: () => Promise<Format>
}

export const FORMATS: Readonly<Record<FormatName, FormatEntry>> = {
  bytes: {
    isText: false,
    takes: [],
    load: async () => (await import('./bytes/bytes-format.js')).bytesFormat,
  },
  text: {
    isText: true,
    takes: ['sections'],
    load: async () => (await import('./text/text-format.js')).textFormat('text'),
  },
  numeric: {
    isText: true,
    takes: ['fields', 'sections'],
    load: async () => (await import('./text/text-format.js')).textFormat('numeric'),
  },
  table: {
    isText: true,
    takes: ['fields', 'sections', 'columns'],
    load: async () => (await import('./text/text-format.js')).textFormat('table'),
  },
  json: {
    isText: true,
    takes: ['fields', 'sections'],
    load: async () => (await import('./json/json-format.js')).jsonFormat,
  },
  netcdf: {
    signature: isNetcdf,
    isText: false,
    takes: ['fields'],
    load: async () =>
      loadArrayFormat('netcdf', (await import('./netcdf/read-netcdf-or-hdf5.js')).readNetcdfOrHdf5),
  },
  hdf5: {
    signature: isHdf5,
    isText: false,
    takes: ['fields'],
    load: async () =>
      loadArrayFormat('hdf5', (await import('./netcdf/read-netcdf-or-hdf5.js')).readNetcdfOrHdf5),
  },
  fits: {
    signature: isFits,
    isText: false,
    takes: ['fields'],
    load: async () => loadArrayFormat('fits', (await import('./fits/read-fits.js')).readFits),
  },
  npy: {
    signature: isNpy,
    isText: false,
    takes: ['fields'],
    load: async () => loadArrayFormat('npy', (await import('./npy/read-npy.js')).readNpy),
  },
  raw: {
    isText: false,
    takes: ['fields'],
    load: async () => loadArrayFormat('raw', (await import('./raw/read-raw.js')).readRaw),
  },
  vtk: {
    signature: isVtk,
    isText: false,
    mayBeLines: true,
    takes: ['fields'],
    load: async () => (await import('./vtk/vtk-format.js')).vtkFormat,
  },
  png: {
    signature: isPng,
    isText: false,
    takes: [],
    load: async () => (await import('./png/png-format.js')).pngFormat,
  },
  xml: {
    isText: true,
    takes: ['fields', 'sections'],
    load: async () => (await import('./xml/xml-format.js')).xmlFormat,
  },
  yaml: {
    isText: true,
    takes: ['fields', 'sections'],
    load: async () => (await import('./yaml/yaml-format.js')).yamlFormat,
  },
}

async function loadArrayFormat(name: FormatName, reader: Reader): Promise<Format> {
  return (await import('./arrays/array-format.js')).arrayFormat(name, reader)
}

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[]

/** The values of `as`. */
export const MODES: readonly NonNullable<Rules['as']>[] = ['auto', ...FORMAT_NAMES]
