import { type Attribute, withConventions } from '../netcdf/conventions.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { ArrayFile, VariableGroup } from '../reading/reader.js'
import { type Variable, variableInMemory } from '../reading/variable.js'
import { readAttributes } from './attributes.js'
import { CustomFloats, unlessCustom } from './custom-floats.js'
import { type DescribedDataset, datasetVariables, describeDatasets } from './datasets.js'
import { Hdf5Library } from './hdf5-library.js'
import { dimensionNames, isBareDimension, isBookkeeping, netcdfPath, showsNetcdf } from './netcdf4.js'
import { ObjectHeaderReader } from './object-header.js'
import { listObjects } from './objects.js'
import { recordCounts, withAllRecords } from './records.js'
import { ValueReader } from './values.js'

/** Reads HDF5, which includes NetCDF-4. `start` is the offset of the signature, which follows any user block. */
export async function readHdf5(
  source: ByteSource,
  start: number,
  hdf5: Hdf5Library = new Hdf5Library(source),
): Promise<ArrayFile> {
  const floats = new CustomFloats(source)
  hdf5.onRead = (position, length) => floats.search(position, length)
  const { objects, paths } = await listObjects(hdf5)
  const reader = new ValueReader(hdf5, paths)
  const attributesByPath = await readAttributes(hdf5, reader, objects)
  hdf5.onRead = undefined
  const isNetcdf = [...attributesByPath].some(([path, attributes]) => showsNetcdf(path, attributes))
  const datasets = describeDatasets(objects, new ObjectHeaderReader(source, start), floats)
  const otherFloats = floats.others()
  const context = { source, reader, datasets, otherFloats, isNetcdf }
  const records = recordCounts(isNetcdf ? datasets.values() : [], attributesByPath)

  const [variables, groups]: [Variable[], VariableGroup[]] = [[], []]
  const bookkeeping = new Set(start > 0 ? ['the user block'] : [])
  for (const object of objects) {
    const { path } = object
    const all = (attributesByPath.get(path) ?? []).map((one) => unlessCustom(one, otherFloats))
    const attributes = all.filter((attribute: Attribute) => {
      const [name = ''] = attribute.path.split('/')
      if (!isBookkeeping(name, path, all, isNetcdf)) return true
      bookkeeping.add(`${path === '' ? '' : '*'}@${name}`)
      return false
    })
    if (object.kind === 'link') variables.push(variableInMemory(path, object.target, { typeName: 'link' }))
    else if (object.kind === 'group') groups.push({ path, attributes })
    else if (object.kind !== 'dataset')
      variables.push(variableInMemory(path, [], { typeName: object.kind, attributes }))
    else if (!isBareDimension(all)) {
      const dimensions = dimensionNames(path, object.metadata.shape?.length ?? 0, all)
      const members = await datasetVariables(datasets.get(path) as DescribedDataset, dimensions, context)
      const name = isNetcdf ? netcdfPath(path) : path
      for (const one of members) {
        const whole = one.path === name && withAllRecords(one, records.get(path), attributes)
        variables.push(whole ? withConventions(whole, attributes, isNetcdf) : one)
      }
      // A compound dataset is treated as a group of its members, so the group gets the attributes.
      if (!members.some((one) => one.path === name)) groups.push({ path: name, attributes })
    }
  }
  return { variables, groups, bookkeeping: [...bookkeeping], close: () => hdf5.close() }
}
