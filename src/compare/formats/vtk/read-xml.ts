import { shorten } from '../../../base/display.js'
import type { ByteSource } from '../reading/byte-source.js'
import type { ArrayFile } from '../reading/reader.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { type Variable, variableInMemory } from '../reading/variable.js'
import { type Axes, DERIVED_KEYS, gridAxes, tuplesOf, type VtkDataset } from './dataset.js'
import { floatOf } from './printed-numbers.js'
import { XML_DATASETS } from './signature.js'
import { checkValueCount, countIn } from './values.js'
import { readOutline, type XmlElement } from './xml-outline.js'
import { XmlValues } from './xml-values.js'

const CELL_GROUPS: readonly string[] = ['Cells', 'Verts', 'Lines', 'Polys', 'Strips']
const GEOMETRY: Readonly<Record<string, string>> = {
  Origin: 'origin',
  Spacing: 'spacing',
  Direction: 'direction',
}
const UNROTATED = '1,0,0,0,1,0,0,0,1'
/** These attributes of an array only say how it is stored, so they are not compared. */
const LAYOUT = /^(type|Name|NumberOfComponents|NumberOfTuples|format|offset|IdType)$/

export function readXml(source: ByteSource, dataset: VtkDataset): ArrayFile {
  const outline = readOutline(source)
  const { root } = outline
  const { type = '' } = root.attributes
  if (root.name !== 'VTKFile') throw corrupt('it does not start as a VTK file does')
  if (!XML_DATASETS.includes(type))
    throw unsupported(
      `the kind of file "${shorten(type, 40)}", as only a file that holds its own data is read`,
    )
  const elements = new XmlDatasetReader(new XmlValues(source, outline), dataset)
  for (const child of childrenOf(root)) {
    if (child.name === type) elements.readDataset(child)
    else if (child.name === 'FieldData') elements.readData(child, 'field_data')
    else if (child.name !== 'AppendedData' || childrenOf(child).length > 0) throw unknown(child)
  }
  return dataset.finish(type)
}

function unknown({ name }: XmlElement): Error {
  return unsupported(`the element <${shorten(name, 40)}> in that place`)
}

function childrenOf({ name, text, children }: XmlElement): XmlElement[] {
  if (text.length > 0) throw corrupt(`<${shorten(name, 40)}> holds text outside any array`)
  return children
}

function numbersIn(text: string): number[] {
  return text.trim().split(/\s+/).map(floatOf)
}

class XmlDatasetReader {
  constructor(
    private readonly values: XmlValues,
    private readonly dataset: VtkDataset,
  ) {}

  readDataset(element: XmlElement): void {
    const { dataset } = this
    const pieces = childrenOf(element).filter(({ name }) => name === 'Piece')
    for (const [name, text = ''] of Object.entries(element.attributes)) {
      if (name === 'WholeExtent') dataset.addNumbers('extent', numbersIn(text), true)
      else if (!Object.hasOwn(GEOMETRY, name)) dataset.attributes.push(variableInMemory(name, text))
      else if (String(numbersIn(text)) !== UNROTATED)
        dataset.addNumbers(GEOMETRY[name] as string, numbersIn(text))
    }
    for (const child of element.children) {
      if (child.name === 'FieldData') this.readData(child, 'field_data')
      else if (child.name !== 'Piece') throw unknown(child)
    }
    for (const [at, piece] of pieces.entries())
      this.readPiece(piece, pieces.length > 1 ? `piece${at + 1}/` : '', element.attributes.WholeExtent)
  }

  readData(element: XmlElement, group: string, axes?: Axes): void {
    for (const role of Object.keys(element.attributes)) this.dataset.bookkeeping.add(`${group}@${role}`)
    for (const array of childrenOf(element))
      this.readArray(array, `${group}/${array.attributes.Name || 'unnamed'}`, axes)
  }

  private readPiece(piece: XmlElement, prefix: string, wholeExtent: string = '0'): void {
    const { attributes } = piece
    const extent = attributes.Extent === undefined ? undefined : numbersIn(attributes.Extent)
    if (extent && extent.length !== 6) throw corrupt('an extent does not have six numbers')
    if (extent && (prefix || String(extent) !== String(numbersIn(wholeExtent))))
      this.dataset.addNumbers(`${prefix}piece_extent`, extent, true)
    const grid = extent && [0, 2, 4].map((at) => (extent[at + 1] as number) - (extent[at] as number) + 1)
    const number = (of: string): number => countIn(attributes[`NumberOf${of}`] ?? '0', `NumberOf${of}`)
    const points = grid ? gridAxes(grid, 'points') : [{ length: number('Points') }]
    const cells = grid
      ? gridAxes(grid, 'cells')
      : [{ length: CELL_GROUPS.reduce((sum, of) => sum + number(of), 0) }]
    for (const child of childrenOf(piece)) {
      const { name } = child
      if (name === 'PointData') this.readData(child, `${prefix}point_data`, points)
      else if (name === 'CellData') this.readData(child, `${prefix}cell_data`, cells)
      else if (name === 'RowData') this.readData(child, `${prefix}row_data`, [{ length: number('Rows') }])
      else if (name === 'FieldData') this.readData(child, `${prefix}field_data`)
      else if (name === 'Points')
        for (const array of childrenOf(child)) this.readArray(array, `${prefix}points`, points)
      else if (name === 'Coordinates') {
        for (const [axis, array] of childrenOf(child).entries())
          this.readArray(array, `${prefix}coordinates/${'xyz'[axis] ?? axis}`)
      } else if (CELL_GROUPS.includes(name)) this.readCells(child, prefix + name.toLowerCase(), number(name))
      else throw unknown(child)
    }
  }

  private readCells(element: XmlElement, group: string, cells: number): void {
    for (const array of childrenOf(element)) {
      const { Name: name = 'unnamed' } = array.attributes
      if (array.name !== 'DataArray') throw unknown(array)
      const values = this.values.of(array, undefined)
      if (name === 'offsets' || name === 'types') checkValueCount(values, cells, `${group}/${name}`)
      this.dataset.addIndices(`${group}/${name}`, values)
    }
  }

  private readArray(array: XmlElement, path: string, ownerAxes?: Axes): void {
    if (array.name !== 'DataArray' && array.name !== 'Array') throw unknown(array)
    const { NumberOfComponents: width, NumberOfTuples: length } = array.attributes
    const components = countIn(width || '1', 'NumberOfComponents')
    const declared =
      ownerAxes ?? (length === undefined ? undefined : [{ length: countIn(length, 'NumberOfTuples') }])
    const values = this.values.of(array, declared && tuplesOf(declared) * components)
    const axes = declared ?? [{ length: Math.floor(values.count / (components || 1)) }]
    checkValueCount(values, tuplesOf(axes) * components, path)
    this.dataset.addArray(path, values, axes, components, this.attributesOf(array))
  }

  private attributesOf(array: XmlElement): Variable[] {
    const keys = array.children.map((key): [string, string] => {
      if (key.name !== 'InformationKey') throw unknown(key)
      const items = key.children.map((item) => this.values.textOf(item))
      return [
        key.attributes.name ?? '',
        items.length > 0 ? [items.length, ...items].join(' ') : this.values.textOf(key),
      ]
    })
    return [...Object.entries(array.attributes), ...keys].flatMap(([name, text = '']) => {
      const isDerived = name === 'RangeMin' || name === 'RangeMax' || DERIVED_KEYS.includes(name)
      if (isDerived) this.dataset.bookkeeping.add(`@${name}`)
      return isDerived || LAYOUT.test(name) ? [] : [variableInMemory(name, text)]
    })
  }
}
