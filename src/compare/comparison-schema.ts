// These schemas are built on demand, because most runs never read a stored report.
import * as v from 'valibot'
import {
  amount,
  count,
  type Entries,
  flag,
  growingList,
  text,
  warningEntries,
} from '../base/record-schema.js'
import type { Cause, Comparison, Difference } from './comparison.js'

export function differenceSchema(): v.GenericSchema<unknown, Difference> {
  return v.object({
    line: v.optional(count),
    column: text,
    label: text,
    row: text,
    path: text,
    variable: text,
    unit: text,
    expected: text,
    actual: text,
    absoluteError: amount,
    relativeError: amount,
  })
}

export function comparisonSchema(): v.GenericSchema<unknown, Comparison> {
  const difference = v.optional(differenceSchema())
  const series = v.array(v.nullable(v.number()))
  const heatMapAxis = v.object({ name: text, length: count, cells: count, worst: count })
  const heatMap = v.object({
    variable: v.string(),
    slice: text,
    unit: text,
    isMagnitude: flag,
    rows: heatMapAxis,
    columns: heatMapAxis,
    worst: difference.wrapped,
    low: v.number(),
    high: v.number(),
    largestError: v.number(),
    expected: v.string(),
    actual: v.string(),
    error: v.string(),
    failing: v.string(),
  })
  const picture = v.object({ width: count, height: count, png: v.string() })
  const images = v.object({
    expected: picture,
    actual: picture,
    difference: text,
    worst: v.optional(v.object({ x: count, y: count })),
  })
  return v.object({
    equal: v.boolean(),
    as: growingList<Comparison['as']>(),
    summary: text,
    cause: v.optional(
      v.object({
        kind: growingList<Cause['kind']>(),
        message: v.string(),
      }),
    ),
    values: v.optional(v.object({ compared: count, differing: count })),
    first: difference,
    worst: difference,
    largest: difference,
    suggestion: v.optional(v.object({ tolerance: amount, relTolerance: amount })),
    advice: v.optional(v.array(v.string())),
    toleranceUsed: amount,
    binary: v.optional(v.object({ expectedSize: count, actualSize: count, offset: count })),
    diff: text,
    diffTruncated: flag,
    diffMarks: v.optional(
      v.array(
        v.object({
          removed: count,
          values: v.array(v.object({ expected: v.string(), actual: v.string() })),
          text: flag,
        }),
      ),
    ),
    signature: text,
    plots: v.optional(
      v.array(
        v.object({
          column: v.string(),
          rows: count,
          axis: text,
          lines: v.array(count),
          expected: series,
          actual: series,
          bound: series,
        }),
      ),
    ),
    heatMaps: v.optional(v.array(heatMap)),
    images: v.optional(images),
    warnings: v.optional(v.array(v.object(warningEntries))),
  } satisfies Entries<Comparison>)
}
