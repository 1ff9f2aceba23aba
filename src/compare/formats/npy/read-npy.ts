import type { Reader } from '../arrays/reading/reader.js'
import { npyVariables } from './npy-array.js'

export const readNpy: Reader = async (source) => ({
  variables: await npyVariables('', {
    size: source.size,
    head: async (length) => source.upTo(0, length),
    from: (offset) => source.chunks(offset, source.size - offset),
  }),
})
