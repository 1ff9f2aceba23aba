import type { NumberArray } from '../../tolerance/arrays.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import type { ArrayFile } from '../reading/reader.js'
import { numberRepeats } from '../reading/unique-names.js'
import { corrupt } from '../reading/unreadable.js'
import { type ValueBlock, type Variable, variableInMemory } from '../reading/variable.js'
import type { VtkValues } from './values.js'

/** VTK computes these keys from an array's values, so they are not compared. */
export const DERIVED_KEYS: readonly string[] = ['L2_NORM_RANGE', 'L2_NORM_FINITE_RANGE']

/** The axes of the points or cells. A grid has up to three, with the slowest first, and any other dataset has one. */
export type Axes = readonly { readonly name?: string; readonly length: number }[]

/**
 * Returns the axes of a grid with the given numbers of points along x, y and z. An axis with a single point is
 * left out.
 */
export function gridAxes(points: readonly number[], of: 'points' | 'cells'): Axes {
  if (points.includes(0)) return [{ length: 0 }]
  const axes = points
    .map((length, axis) => ({ name: 'xyz'[axis], length }))
    .filter(({ length }) => length > 1)
  const counted = axes.map(({ name, length }) => ({ name, length: of === 'cells' ? length - 1 : length }))
  return counted.length > 0 ? counted.reverse() : [{ length: 1 }]
}

export function tuplesOf(axes: Axes): number {
  return axes.reduce((product, { length }) => product * length, 1)
}

/**
 * How the values of an array are read. With 'as declared' each value is what VTK would read. With 'printed floats'
 * a float32 keeps every printed digit, and with 'printed numbers' an integer keeps its fraction too.
 */
export type VtkPrecision = 'as declared' | 'printed floats' | 'printed numbers'

/** Gathers the variables of a file, so that the legacy and XML readers name and shape them alike. */
export class VtkDataset {
  readonly attributes: Variable[] = []
  readonly bookkeeping: Set<string> = new Set()
  private readonly variables: Variable[] = []
  private readonly uniqueName: (name: string) => string = numberRepeats()

  constructor(private readonly precision: VtkPrecision) {}

  addArray(
    path: string,
    values: VtkValues,
    axes: Axes,
    components: number,
    attributes: Variable[] = [],
  ): void {
    const all = components === 1 ? axes : [...axes, { name: 'component', length: components }]
    const [shape, dimensions] = [all.map(({ length }) => length), all.map(({ name }) => name)]
    const { type, blocks } = values
    const variable: Variable = { path, shape, dimensions, attributes, type, blocks }
    if (this.precision === 'printed numbers' && values.doubles && type.includes('int')) {
      const doubles = converted({ ...values, blocks: values.doubles }, withEveryDigit)
      this.add({ ...variable, type: 'float64', typeName: type, blocks: doubles })
    } else if (type !== 'float32') this.add(variable)
    else if (this.precision === 'as declared')
      this.add({ ...variable, blocks: converted(values, (all) => new Float32Array(all)) })
    else {
      const doubles = converted(values, (all) => new Float64Array(all))
      this.add({ ...variable, type: 'float64', typeName: 'float32', blocks: doubles })
    }
  }

  /** Adds indices or cell types, which are exact and may have any integer type. An empty list is left out. */
  addIndices(path: string, values: VtkValues): void {
    if (values.count === 0) return
    const blocks = converted(values, asIndices)
    this.add({ path, shape: [values.count], type: 'float64', typeName: 'index', isExact: true, blocks })
  }

  addNumbers(path: string, numbers: readonly number[], isExact: boolean = false): void {
    this.add(variableInMemory(path, Float64Array.from(numbers), { isExact }))
  }

  finish(type: string): ArrayFile {
    const attributes = [variableInMemory('type', type), ...this.attributes]
    return {
      variables: this.variables,
      groups: [{ path: '', attributes }],
      bookkeeping: [...this.bookkeeping],
    }
  }

  private add(variable: Variable): void {
    this.variables.push({ ...variable, path: this.uniqueName(variable.path) })
    checkLimit(this.variables.length, READ_LIMITS.variables, 'variables')
  }
}

function converted(
  { type, blocks }: VtkValues,
  convert: (block: Float64Array) => ValueBlock,
): Variable['blocks'] {
  if (type === 'string') throw corrupt('it gives cells as strings')
  return async function* () {
    for await (const block of blocks()) yield convert(block as Float64Array)
  }
}

/** Refuses an integer that is too large for a double to hold exactly, since a change to it could go unseen. */
function withEveryDigit(block: Float64Array): Float64Array {
  if (block.every((value) => Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return block
  throw corrupt('an array of integers holds a value that is too large to compare as a float')
}

export function asIndices(block: NumberArray): Float64Array {
  const indices = new Float64Array(block.length)
  for (let at = 0; at < block.length; at++) {
    indices[at] = Number(block[at])
    if (!Number.isSafeInteger(indices[at])) throw corrupt(`${block[at]} is no index`)
  }
  return indices
}
