// This file knows how NetCDF-4 stores its dimensions and characters in HDF5.

import { type Attribute, attributeText, HISTORY } from '../netcdf/conventions.js'
import { stringBlocks } from '../reading/decode.js'
import type { Chunks } from '../reading/streams.js'
import { countOf, type Variable } from '../reading/variable.js'

const MARKS = ['_NCProperties', '_Netcdf4Dimid', '_Netcdf4Coordinates', '_nc3_strict']
const OF_SCALES = ['CLASS', 'NAME']
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable'
/** NetCDF-4 puts this prefix on a variable that shares its name with a dimension but is not its coordinate. */
const NOT_COORDINATE = /(?<=^|\/)_nc4_non_coord_(?=[^/]+$)/

export function isNetcdfMark(attribute: string): boolean {
  return MARKS.includes(attribute)
}

/**
 * Whether an object's attributes show that NetCDF wrote it. Early versions of NetCDF-4 marked only their
 * dimensions.
 */
export function showsNetcdf(path: string, attributes: readonly Attribute[]): boolean {
  const isDimension = isScale(attributes) && attributeText(attributes, 'NAME') === baseName(path)
  return isDimension || isBareDimension(attributes) || attributes.some((one) => isNetcdfMark(one.path))
}

/** Whether a dataset only stands for a dimension that has no variable. */
export function isBareDimension(attributes: readonly Attribute[]): boolean {
  return isScale(attributes) && attributeText(attributes, 'NAME')?.startsWith(BARE_DIMENSION) === true
}

/** Whether the attribute `name` of the object at `path` is one that HDF5 or NetCDF keeps for its own use. */
export function isBookkeeping(
  name: string,
  path: string,
  attributes: readonly Attribute[],
  isNetcdf: boolean,
): boolean {
  // This attribute lists the datasets that use a scale, in the order in which they happened to be written.
  if (name === 'REFERENCE_LIST') return isScale(attributes)
  if (!isNetcdf) return false
  if (name === HISTORY) return path === ''
  return isNetcdfMark(name) || name === 'DIMENSION_LIST' || (isScale(attributes) && OF_SCALES.includes(name))
}

export function netcdfPath(path: string): string {
  return path.replace(NOT_COORDINATE, '')
}

/** Each dimension is named by its label, or else by the first scale that is attached to it. */
export function dimensionNames(
  path: string,
  rank: number,
  attributes: readonly Attribute[],
): (string | undefined)[] {
  const valuesOf = (name: string): ArrayLike<unknown> =>
    attributes.find((one) => one.path === name)?.values ?? []
  const [labels, scales] = [valuesOf('DIMENSION_LABELS'), valuesOf('DIMENSION_LIST')]
  let next = 0
  return Array.from({ length: rank }, (_, axis) => {
    const count = Number(valuesOf('DIMENSION_LIST/lengths')[axis] ?? 0)
    const scale = count > 0 ? scales[next] : axis === 0 && isScale(attributes) ? path : undefined
    next += count
    const name = labels[axis] || (typeof scale === 'string' ? baseName(scale) : undefined)
    return typeof name === 'string' ? name : undefined
  })
}

/** The path, with a "/" in front, of the scale that stands for the first dimension of a NetCDF variable. */
export function firstDimension(path: string, attributes: readonly Attribute[]): string | undefined {
  return attributeText(attributes, 'DIMENSION_LIST') ?? (isScale(attributes) ? `/${path}` : undefined)
}

/** Joins characters into strings along the last dimension, as classic NetCDF does. */
export function asStrings(characters: Variable, bytes: () => Chunks): Variable {
  const [shape, width] = [characters.shape.slice(0, -1), characters.shape.at(-1) ?? 1]
  function* empties(): Generator<string[]> {
    for (let left = countOf(shape); left > 0; left -= 4096) yield Array<string>(Math.min(left, 4096)).fill('')
  }
  return {
    ...{ ...characters, shape, dimensions: characters.dimensions?.slice(0, -1) },
    blocks: () => (width === 0 ? empties() : stringBlocks(bytes(), width)),
  }
}

function isScale(attributes: readonly Attribute[]): boolean {
  return attributeText(attributes, 'CLASS') === 'DIMENSION_SCALE'
}

function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}
