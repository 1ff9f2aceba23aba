import { numberBlocks } from '../reading/decode.js'
import type { Reader } from '../reading/reader.js'
import { skipping } from '../reading/streams.js'
import { Unreadable } from '../reading/unreadable.js'
import { unreadableVariable, type Variable } from '../reading/variable.js'
import { npyVariables } from './npy-array.js'
import { type ZipMember, zipMembers } from './zip.js'

/** Reads .npy, and .npz, which is a zip archive of them. */
export const readNpy: Reader = async (source) => {
  if (source.upTo(0, 2).toString('latin1') !== 'PK') {
    const variables = await npyVariables('', {
      size: source.size,
      head: async (length) => source.upTo(0, length),
      from: (offset) => source.chunks(offset, source.size - offset),
    })
    return { variables }
  }
  const lists: Variable[][] = []
  for (const member of zipMembers(source)) lists.push(await memberVariables(member))
  return { variables: lists.flat() }
}

async function memberVariables({ name, size, chunks }: ZipMember): Promise<Variable[]> {
  if (!name.endsWith('.npy')) {
    const blocks: Variable['blocks'] = () => numberBlocks(chunks(), 'uint8', 'little')
    return [{ path: name, shape: [size], type: 'uint8', typeName: 'file', isExact: true, blocks }]
  }
  const path = name.slice(0, -'.npy'.length)
  async function head(length: number): Promise<Buffer> {
    let bytes = Buffer.alloc(0)
    for await (const chunk of chunks()) {
      bytes = Buffer.concat([bytes, chunk.subarray(0, length - bytes.length)])
      if (bytes.length === length) break
    }
    return bytes
  }
  try {
    return await npyVariables(path, { size, head, from: (offset) => skipping(chunks(), offset) })
  } catch (error) {
    if (error instanceof Unreadable && error.kind === 'unsupported')
      return [unreadableVariable(path, [], error)]
    throw error
  }
}
