import { shorten } from '../../../base/display.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { ArrayFile } from '../reading/reader.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { type ValueBlock, type Variable, variableInMemory } from '../reading/variable.js'
import { Cursor } from './cursor.js'
import { type Axes, gridAxes, tuplesOf, type VtkDataset } from './dataset.js'
import { readCells } from './legacy-cells.js'
import { LegacyValues, unescaped } from './legacy-values.js'
import { floatOf } from './printed-numbers.js'
import { countIn, type VtkValues } from './values.js'

const DATASETS: ReadonlyMap<string, string> = new Map([
  ['STRUCTURED_POINTS', 'ImageData'],
  ['RECTILINEAR_GRID', 'RectilinearGrid'],
  ['STRUCTURED_GRID', 'StructuredGrid'],
  ['POLYDATA', 'PolyData'],
  ['UNSTRUCTURED_GRID', 'UnstructuredGrid'],
  ['TABLE', 'Table'],
])

const CELL_GROUPS: ReadonlyMap<string, string> = new Map([
  ['CELLS', 'cells'],
  ['VERTICES', 'verts'],
  ['LINES', 'lines'],
  ['POLYGONS', 'polys'],
  ['TRIANGLE_STRIPS', 'strips'],
])

/** The number of components for each section whose heading gives only a name and a type. */
const COMPONENTS: ReadonlyMap<string, number> = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
  ['EDGE_FLAGS', 1],
])

export function readLegacy(source: ByteSource, dataset: VtkDataset): ArrayFile {
  const cursor = new Cursor(source)
  cursor.skipBlanks()
  cursor.line()
  dataset.attributes.push(...titleAttributes(cursor.line().trim()))
  const isBinary = cursor.takes('BINARY')
  if (!isBinary && !cursor.takes('ASCII')) throw corrupt('its third line is neither ASCII nor BINARY')
  const reader = new LegacyValues(cursor, isBinary, dataset.bookkeeping)
  const kind = cursor.takes('DATASET') ? reader.word().toUpperCase() : undefined
  const type = kind === undefined ? 'FieldData' : DATASETS.get(kind)
  if (!type) throw unsupported(`the kind of dataset "${shorten(kind ?? '', 40)}"`)
  const sections = new LegacySections(reader, dataset)
  for (let word = cursor.word(); word !== ''; word = cursor.word()) sections.read(word.toUpperCase())
  return dataset.finish(type)
}

/** A title often gives the time of a step, so its real numbers are split off to take the tolerances. */
function titleAttributes(title: string): Variable[] {
  if (title === '' || title === 'vtk output') return []
  const real = /(?<![\w.])[-+]?\d+\.\d+(?:e[-+]?\d{1,2})?(?![\w.])/gi
  const numbers = Float64Array.from(title.match(real) ?? [], Number)
  const text = variableInMemory('title', title.replace(real, '#'))
  return numbers.length > 0 ? [text, variableInMemory('title_numbers', numbers)] : [text]
}

class LegacySections {
  /** The number of points along x, y and z. */
  private grid: number[] | undefined
  /** The points, cells or rows that the following arrays belong to. */
  private owner: { readonly group: string; readonly axes: Axes } | undefined

  constructor(
    private readonly reader: LegacyValues,
    private readonly dataset: VtkDataset,
  ) {}

  read(keyword: string): void {
    if (!this.geometry(keyword) && !this.data(keyword))
      throw corrupt(`"${shorten(keyword, 40)}" stands where a section should start`)
  }

  private geometry(keyword: string): boolean {
    const { reader, dataset } = this
    const numbers = (length: number): number[] => Array.from({ length }, () => floatOf(reader.word()))
    const cellGroup = CELL_GROUPS.get(keyword)
    if (cellGroup) {
      const { connectivity, offsets } = readCells(reader)
      dataset.addIndices(`${cellGroup}/connectivity`, connectivity)
      dataset.addIndices(`${cellGroup}/offsets`, offsets)
    } else if (keyword === 'CELL_TYPES') {
      dataset.addIndices('cells/types', reader.values('int', reader.count('the number of cells')))
    } else if (keyword === 'DIMENSIONS') {
      this.grid = [0, 1, 2].map(() => reader.count('a dimension'))
      dataset.addNumbers(
        'extent',
        this.grid.flatMap((length) => [0, length - 1]),
        true,
      )
    } else if (keyword === 'EXTENT') {
      const extent = numbers(6)
      this.grid = [0, 2, 4].map((at) => (extent[at + 1] as number) - (extent[at] as number) + 1)
      dataset.addNumbers('extent', extent, true)
    } else if (keyword === 'ORIGIN') dataset.addNumbers('origin', numbers(3))
    else if (keyword === 'SPACING' || keyword === 'ASPECT_RATIO') dataset.addNumbers('spacing', numbers(3))
    else if (keyword === 'POINTS') {
      this.array('points', this.axes(reader.count('the number of points'), 'points'), 3, reader.word())
    } else if (/^[XYZ]_COORDINATES$/.test(keyword)) {
      const axes = [{ length: reader.count('the number of coordinates') }]
      this.array(`coordinates/${keyword.charAt(0).toLowerCase()}`, axes, 1, reader.word())
    } else return false
    return true
  }

  private data(keyword: string): boolean {
    const { reader, owner } = this
    if (/^(POINT|CELL|ROW)_DATA$/.test(keyword)) {
      const axes = this.axes(
        reader.count(`the size of ${keyword}`),
        keyword === 'CELL_DATA' ? 'cells' : 'points',
      )
      this.owner = { group: keyword.toLowerCase(), axes }
      return true
    }
    if (keyword === 'FIELD') return this.field()
    if (!owner) return false
    const path = (group: string = owner.group): string => `${group}/${unescaped(reader.word())}`
    const components = COMPONENTS.get(keyword)
    if (components) this.array(path(), owner.axes, components, reader.word())
    else if (keyword === 'SCALARS') this.scalars(path(), owner.axes)
    else if (keyword === 'TEXTURE_COORDINATES') {
      this.array(path(), owner.axes, reader.count('the number of components'), reader.word())
    } else if (keyword === 'COLOR_SCALARS') {
      this.colours(path(), owner.axes, reader.count('the number of components'))
    } else if (keyword === 'LOOKUP_TABLE') {
      this.colours(path('lookup_tables'), [{ length: reader.count('the size of a table') }], 4)
    } else return false
    return true
  }

  private scalars(path: string, axes: Axes): void {
    const { reader } = this
    const { cursor } = reader
    const type = reader.word()
    const afterType = cursor.position
    const rest = cursor.line().trim()
    // The heading may go on with the number of components, with the lookup table, or with both.
    cursor.position = afterType
    const components = /^\d/.test(rest) ? countIn(reader.word(), 'the number of components') : 1
    const table = cursor.takes('LOOKUP_TABLE') ? reader.word() : 'default'
    this.array(
      path,
      axes,
      components,
      type,
      table === 'default' ? [] : [variableInMemory('lookup_table', table)],
    )
  }

  private field(): true {
    const { reader, owner } = this
    reader.word()
    for (let left = reader.count('the number of arrays'); left > 0; left--) {
      const name = unescaped(reader.word())
      if (name === 'NULL_ARRAY') continue
      const [components, length] = [
        reader.count('the number of components'),
        reader.count('the number of tuples'),
      ]
      const axes = owner && tuplesOf(owner.axes) === length ? owner.axes : [{ length }]
      this.array(`${owner?.group ?? 'field_data'}/${name}`, axes, components, reader.word())
    }
    return true
  }

  private array(
    path: string,
    axes: Axes,
    components: number,
    type: string,
    attributes: Variable[] = [],
  ): void {
    const values = this.reader.values(type, tuplesOf(axes) * components)
    this.dataset.addArray(path, values, axes, components, [
      ...attributes,
      ...this.reader.metadata(components),
    ])
  }

  /** Reads colours as bytes. A text file prints them as fractions from 0 to 1. */
  private colours(path: string, axes: Axes, components: number): void {
    const { reader } = this
    const values = reader.values(reader.isBinary ? 'unsigned_char' : 'double', tuplesOf(axes) * components)
    const bytes = reader.isBinary ? values : asColourBytes(values)
    this.dataset.addArray(path, bytes, axes, components, reader.metadata(components))
  }

  private axes(count: number, of: 'points' | 'cells'): Axes {
    const axes = this.grid && gridAxes(this.grid, of)
    return axes && tuplesOf(axes) === count ? axes : [{ length: count }]
  }
}

function asColourBytes({ count, blocks }: VtkValues): VtkValues {
  const byteOf = (fraction: number): number => {
    if (!(fraction >= 0 && fraction <= 1)) throw corrupt(`the colour ${fraction} is not between 0 and 1`)
    return Math.round(255 * fraction)
  }
  return {
    type: 'uint8',
    count,
    async *blocks(): AsyncGenerator<ValueBlock, void> {
      for await (const block of blocks()) yield Uint8Array.from(block as Float64Array, byteOf)
    },
  }
}
