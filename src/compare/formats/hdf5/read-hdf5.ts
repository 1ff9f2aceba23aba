import type { ByteSource } from '../arrays/reading/byte-source.js'
import type { ArrayFile, Group } from '../arrays/reading/reader.js'
import { heldVariable, type Variable } from '../arrays/reading/variable.js'
import { type Attribute, withConventions } from '../netcdf/conventions.js'
import { readAttributes } from './attributes.js'
import { datasetVariables } from './datasets.js'
import { dimensionNames, isBareDimension, isBookkeeping, netcdfPath, showsNetcdf } from './netcdf4.js'
import { listObjects } from './objects.js'
import { Sandbox } from './sandbox.js'
import { ValueReader } from './values.js'

/** Reads HDF5, and so NetCDF-4. `hasUserBlock` says that other bytes come before the HDF5 signature. */
export async function readHdf5(
  source: ByteSource,
  hasUserBlock: boolean,
  sandbox: Sandbox = new Sandbox(source),
): Promise<ArrayFile> {
  const { objects, paths } = await listObjects(sandbox)
  const reader = new ValueReader(sandbox, paths)
  const attributesByPath = await readAttributes(sandbox, reader, objects)
  const isNetcdf = [...attributesByPath].some(([path, attributes]) => showsNetcdf(path, attributes))
  const datasets = new Map(
    objects.flatMap((one) => (one.kind === 'dataset' ? [[one.path, one] as const] : [])),
  )

  const [variables, groups]: [Variable[], Group[]] = [[], []]
  const bookkeeping = new Set(hasUserBlock ? ['the user block'] : [])
  for (const object of objects) {
    const { path } = object
    const all = attributesByPath.get(path) ?? []
    const attributes = all.filter((attribute: Attribute) => {
      const [name = ''] = attribute.path.split('/')
      if (!isBookkeeping(name, path, all, isNetcdf)) return true
      bookkeeping.add(`${path === '' ? '' : '*'}@${name}`)
      return false
    })
    if (object.kind === 'link') variables.push(heldVariable(path, object.target, { typeName: 'link' }))
    else if (object.kind === 'group') groups.push({ path, attributes })
    else if (object.kind !== 'dataset')
      variables.push(heldVariable(path, [], { typeName: object.kind, attributes }))
    else if (!isBareDimension(all)) {
      const dimensions = dimensionNames(path, object.metadata.shape?.length ?? 0, all)
      const members = await datasetVariables(object, dimensions, { reader, datasets, isNetcdf })
      const name = isNetcdf ? netcdfPath(path) : path
      for (const one of members)
        variables.push(one.path === name ? withConventions(one, attributes, isNetcdf) : one)
      // A compound is like a group of its members.
      if (!members.some((one) => one.path === name)) groups.push({ path: name, attributes })
    }
  }
  return { variables, groups, bookkeeping: [...bookkeeping], close: () => sandbox.close() }
}
