import * as v from 'valibot'
import { mapping } from '../../base/validate.js'
import type { RawType } from './rules.js'

const TYPES: readonly RawType[] = [
  ...([
    'float64',
    'float32',
    'float16',
    'complex128',
    'complex64',
    'int64',
    'int32',
    'int16',
    'int8',
  ] as const),
  ...(['uint64', 'uint32', 'uint16', 'uint8', 'string'] as const),
]
const TYPE = `one of ${TYPES.join(', ')}, or a list of them`
const SKIP = 'a whole number of bytes'
const SHAPE = 'a list of lengths, such as [180, 360]'
const LIST = 'a mapping that has "fortran: true", as its "type" is a list'

const type = v.picklist(TYPES, TYPE)
const length = v.pipe(v.number(SHAPE), v.integer(SHAPE), v.minValue(1, SHAPE))

function entry<Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.OptionalSchema<v.GenericSchema, undefined> {
  return v.optional(v.pipe(schema, v.description(description)))
}

export const rawSchema: v.GenericSchema = v.pipe(
  mapping({
    type: entry(
      v.union([type, v.pipe(v.array(type, TYPE), v.minLength(1, TYPE))], TYPE),
      'The type of the values, by default float64. With fortran, it may list one type for each record. The last type serves the remaining records.',
    ),
    endian: entry(v.picklist(['little', 'big'], 'little or big'), 'The byte order, by default little.'),
    skip: entry(
      v.pipe(v.number(SKIP), v.integer(SKIP), v.minValue(0, SKIP)),
      'How many bytes at the start are not compared.',
    ),
    fortran: entry(
      v.boolean('true or false'),
      'The file is the sequential unformatted records of a Fortran program.',
    ),
    shape: entry(v.array(length, SHAPE), 'The lengths of the dimensions, as the program declares them.'),
  }),
  v.check((given) => !Array.isArray(given.type) || given.fortran === true, LIST),
)
