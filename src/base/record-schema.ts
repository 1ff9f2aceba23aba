import * as v from 'valibot'
import type { Warning } from './warning.js'

/** Every key of `Shape` must be described, so that a schema cannot fall behind its type. */
export type Entries<Shape> = { readonly [Key in keyof Required<Shape>]: v.GenericSchema<unknown, Shape[Key]> }

export const text = v.optional(v.string())
export const flag = v.optional(v.boolean())
export const count = v.pipe(v.number(), v.integer(), v.minValue(0))
export const amount = v.optional(v.pipe(v.number(), v.finite()))

export const warningEntries = { code: v.string(), message: v.string() } satisfies Entries<Warning>

/** A name from a list that a later release may extend. An unknown name is kept as it is. */
export function growingList<Name extends string>(): v.GenericSchema<unknown, Name> {
  return v.string() as unknown as v.GenericSchema<unknown, Name>
}
