import type { NumberArray } from '../../tolerance/arrays.js'
import { corrupt } from '../reading/unreadable.js'
import type { ValueBlock } from '../reading/variable.js'
import { asIndices } from './dataset.js'
import type { LegacyValues } from './legacy-values.js'
import type { VtkValues } from './values.js'

/**
 * Cells in the form that XML files use: the points of all cells in one list, and the offset at which each cell
 * ends.
 */
interface MeshCells {
  readonly connectivity: VtkValues
  readonly offsets: VtkValues
}

export function readCells(reader: LegacyValues): MeshCells {
  const [first, second] = [reader.count('the number of cells'), reader.count('the size of the cells')]
  const indices = (count: number): VtkValues => {
    const values = reader.values(reader.word(), count)
    if (values.type === 'string') throw corrupt('it gives cells as strings')
    reader.metadata(1)
    return values
  }
  if (!reader.cursor.takes('OFFSETS')) return fromList(reader.values('int', second), first)
  const offsets = withoutFirst(indices(first))
  if (!reader.cursor.takes('CONNECTIVITY')) throw corrupt('no CONNECTIVITY follows the OFFSETS')
  return { offsets, connectivity: indices(second) }
}

/** Drops the leading 0 that legacy files have in their offsets since version 5, and that XML files lack. */
function withoutFirst({ type, count, blocks }: VtkValues): VtkValues {
  return {
    type,
    count: Math.max(0, count - 1),
    async *blocks(): AsyncGenerator<ValueBlock, void> {
      let isFirst = true
      for await (const block of blocks()) {
        if (isFirst && block.length > 0 && Number(block[0]) !== 0) throw corrupt('the first offset is not 0')
        yield isFirst ? block.slice(1) : block
        isFirst &&= block.length === 0
      }
    },
  }
}

/** Reads the cells of a file before version 5, in which each cell is a count followed by that many points. */
function fromList(list: VtkValues, cells: number): MeshCells {
  const misfit = (): Error => corrupt('the cells do not have the declared number or size')
  if (cells > list.count || (cells === 0 && list.count > 0)) throw misfit()
  async function* part(wanted: keyof MeshCells): AsyncGenerator<ValueBlock, void> {
    let [left, end, seen] = [0, 0, 0]
    for await (const block of list.blocks()) {
      const numbers = asIndices(block as NumberArray)
      let kept = 0
      for (const number of numbers) {
        if (left > 0) {
          left--
          if (wanted === 'connectivity') numbers[kept++] = number
          continue
        }
        left = number
        end += number
        if (number < 0 || ++seen > cells || end > list.count - cells) throw misfit()
        if (wanted === 'offsets') numbers[kept++] = end
      }
      yield numbers.subarray(0, kept)
    }
    if (left > 0 || seen < cells) throw misfit()
  }
  return {
    connectivity: { type: 'float64', count: list.count - cells, blocks: () => part('connectivity') },
    offsets: { type: 'float64', count: cells, blocks: () => part('offsets') },
  }
}
