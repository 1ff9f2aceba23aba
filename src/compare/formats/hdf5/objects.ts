import type { Metadata } from 'h5wasm'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt } from '../reading/unreadable.js'
import type { Hdf5Library, OpenFile } from './hdf5-library.js'

/** Each step starts a thread for its time limit, so one step lists many objects. */
const OBJECTS_PER_STEP = 50

interface Filter {
  readonly id: number
  readonly name: string
}

export interface Hdf5Dataset {
  readonly kind: 'dataset'
  readonly path: string
  readonly address: bigint
  readonly metadata: Metadata
  readonly filters: readonly Filter[]
}

/** An object in the file. Its path has no leading "/". */
export type Hdf5Object =
  | Hdf5Dataset
  | { readonly kind: 'group' | 'named type'; readonly path: string }
  | { readonly kind: 'link'; readonly path: string; readonly target: string }

export interface Hdf5Listing {
  readonly objects: readonly Hdf5Object[]
  /** The path of each object by its address, which is what an object reference holds. */
  readonly paths: ReadonlyMap<bigint, string>
}

/** Lists every object. It follows no soft or external link, and enters no group twice. */
export async function listObjects(hdf5: Hdf5Library): Promise<Hdf5Listing> {
  const objects: Hdf5Object[] = []
  const paths = new Map<bigint, string>()
  const found = ['']
  const listSome = (file: OpenFile): void => {
    for (let done = 0; done < OBJECTS_PER_STEP && objects.length < found.length; done++) {
      const object = describe(file, found[objects.length] as string, paths)
      objects.push(object)
      if (object.kind === 'group') for (const path of childrenOf(file, object.path)) found.push(path)
      checkLimit(found.length, READ_LIMITS.variables, 'groups and datasets')
    }
  }
  while (objects.length < found.length) await hdf5.run(listSome)
  return { objects, paths }
}

/** The children are sorted, so that the first path found for an object does not depend on the order of writing. */
function childrenOf({ library, id }: OpenFile, path: string): string[] {
  checkLimit(path.split('/').length, READ_LIMITS.nesting, 'levels of groups')
  const names = library.get_names(id, `/${path}`, false).sort()
  if (names.some((name) => /^\.?$|\//.test(name)))
    throw corrupt('a group holds a name that HDF5 does not allow')
  return names.map((name) => (path === '' ? name : `${path}/${name}`))
}

function describe(file: OpenFile, path: string, paths: Map<bigint, string>): Hdf5Object {
  const { library, id } = file
  const rooted = `/${path}`
  const target = path === '' ? undefined : linkTarget(file, rooted)
  if (target !== undefined) return { kind: 'link', path, target }
  const kind = library.get_type(id, rooted)
  const address = Buffer.from(library.create_object_reference(id, rooted)).readBigUInt64LE()
  const earlier = paths.get(address)
  if (earlier === undefined) paths.set(address, path)
  if (kind === library.H5G_TYPE) return { kind: 'named type', path }
  if (kind === library.H5G_GROUP) {
    return earlier === undefined ? { kind: 'group', path } : { kind: 'link', path, target: `/${earlier}` }
  }
  const metadata = library.get_dataset_metadata(id, rooted)
  return {
    kind: 'dataset',
    path,
    address,
    metadata,
    filters: metadata.chunks ? library.get_dataset_filters(id, rooted) : [],
  }
}

function linkTarget({ library, id }: OpenFile, path: string): string | undefined {
  const soft: string | null = library.get_symbolic_link(id, path)
  if (soft !== null) return soft
  const { filename, obj_path: within } = library.get_external_link(id, path)
  return filename === undefined ? undefined : `${filename}:${within}`
}
