import type { Metadata } from 'h5wasm'
import { type Attribute, textAttribute } from '../netcdf/conventions.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { countOf, unreadableVariable } from '../reading/variable.js'
import type { Hdf5Library, OpenFile } from './hdf5-library.js'
import { membersOf } from './members.js'
import { isNetcdfMark } from './netcdf4.js'
import type { Hdf5Object } from './objects.js'
import { CLASSES, PADDINGS } from './scalars.js'
import type { ValueReader } from './values.js'

const ATTRIBUTES_PER_STEP = 200

/** Reads the attributes of every object, and returns them by the object's path. */
export async function readAttributes(
  hdf5: Hdf5Library,
  reader: ValueReader,
  objects: readonly Hdf5Object[],
): Promise<Map<string, Attribute[]>> {
  const owners = objects.filter(({ kind }) => kind !== 'link').map(({ path }) => path)
  const attributes = new Map(owners.map((path): [string, Attribute[]] => [path, []]))
  const waiting: { path: string; name: string }[] = []
  await inSteps(hdf5, owners, ({ library, id }, path) => {
    for (const name of library.get_attribute_names(id, `/${path}`)) waiting.push({ path, name })
    checkLimit(waiting.length, READ_LIMITS.variables, 'attributes')
  })
  const isNetcdf = waiting.some(({ name }) => isNetcdfMark(name))
  let bytesInMemory = 0
  await inSteps(hdf5, waiting, (file, { path, name }) => {
    const type = file.library.get_attribute_metadata(file.id, `/${path}`, name)
    bytesInMemory += type.size * countOf(type.shape ?? [0])
    checkLimit(bytesInMemory, READ_LIMITS.bytesInMemory, 'bytes in attributes')
    attributes.get(path)?.push(...readAttribute(file, reader, path, name, type, isNetcdf))
  })
  return attributes
}

async function inSteps<Item>(
  hdf5: Hdf5Library,
  items: readonly Item[],
  use: (file: OpenFile, item: Item) => void,
): Promise<void> {
  for (let from = 0; from < items.length; from += ATTRIBUTES_PER_STEP) {
    await hdf5.run((file) => {
      for (const item of items.slice(from, from + ATTRIBUTES_PER_STEP)) use(file, item)
    })
  }
}

/** Reads one HDF5 attribute, which gives an `Attribute` for each member of its type. */
function readAttribute(
  file: OpenFile,
  reader: ValueReader,
  owner: string,
  name: string,
  type: Metadata,
  isNetcdf: boolean,
): Attribute[] {
  // NetCDF stores an empty text with no shape, and lets a text continue after a NUL.
  if (type.shape === null && type.type === CLASSES.string) return [textAttribute(name, '')]
  const members = membersOf(
    isNetcdf && type.strpad === PADDINGS.endsAtNul ? { ...type, strpad: PADDINGS.nuls } : type,
  )
  const blocks = reader.attribute(file, owner, name, type, members)
  return members.map(({ names, scalar, lengths, shape: inner }, index): Attribute => {
    const [path, values = []] = [[name, ...names].join('/'), blocks[index]]
    if ('fault' in scalar) return unreadableVariable(path, [], scalar.fault)
    const counts = lengths && (blocks[members.indexOf(lengths)] as Uint32Array)
    const shape = [
      ...(counts ? [counts.reduce((sum, count) => sum + count, 0)] : (type.shape ?? [0])),
      ...inner,
    ]
    const { decode: _, ...about } = scalar
    // Some writers store a single value as a list of one, so both forms are read as a scalar.
    return { ...about, path, shape: String(shape) === '1' ? [] : shape, values, blocks: () => [values] }
  })
}
