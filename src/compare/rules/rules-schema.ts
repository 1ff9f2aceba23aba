import * as v from 'valibot'
import { mapping, validate } from '../../base/validate.js'
import { MODES } from '../mode.js'
import type { Rules } from './rules.js'

const AMOUNT = 'a number of 0 or more, such as 1e-6'
const FIELDS = 'a mapping of columns or JSON Pointers to tolerances'
const RESERVED = 'a mapping that gives a column named constructor, prototype or __proto__ by its number'
const COMMAND = 'a shell command'
const REGEX = 'a valid regular expression'
const MASK = 'timestamp, duration, uuid, address, ansi, { regex: R } or { timestamp: FORMAT }'
const FORMAT = 'a format made of text and %Y %y %m %d %e %j %H %I %M %S %f %p %b %B %a %A %z %Z %F %T %%'

const amount = v.pipe(v.number(AMOUNT), v.minValue(0, AMOUNT), v.maxValue(Number.MAX_VALUE, AMOUNT))
const flag = v.boolean('true or false')
const command = v.pipe(v.string(COMMAND), v.regex(/\S/, COMMAND))
const regex = v.pipe(v.string(REGEX), v.minLength(1, REGEX), v.check(compiles, REGEX))
const regexes = v.array(regex, 'a list of regular expressions')
const format = v.pipe(v.string(FORMAT), v.regex(/^(?=.*%[^%])([^%]|%[YymdejHIMSfpbBaAzZFT%])+$/, FORMAT))
const mask = v.union(
  [
    v.picklist(['timestamp', 'duration', 'uuid', 'address', 'ansi']),
    mapping({ regex }),
    mapping({ timestamp: format }),
  ],
  MASK,
)

function compiles(source: string): boolean {
  try {
    return Boolean(new RegExp(source))
  } catch {
    return false
  }
}

/** A valibot record drops these keys without a word. */
function hasReservedKey(given: unknown): boolean {
  return Object.keys(given ?? {}).some((key) => ['constructor', 'prototype', '__proto__'].includes(key))
}

function rule(schema: v.GenericSchema, description: string): v.GenericSchema {
  return v.optional(v.pipe(schema, v.description(description)))
}

/** A mapping whose keys are written as `spell` says, and come out in camel case. */
function spelt(spell: (key: string) => string, entries: Record<string, v.GenericSchema>): v.GenericSchema {
  const keys = Object.keys(entries)
  return v.pipe(
    mapping(Object.fromEntries(Object.entries(entries).map(([key, schema]) => [spell(key), schema]))),
    v.transform((given) =>
      Object.fromEntries(
        keys.filter((key) => given[spell(key)] !== undefined).map((key) => [key, given[spell(key)]]),
      ),
    ),
  )
}

function entriesFor(spell: (key: string) => string): Record<keyof Rules, v.GenericSchema> {
  const tolerances = {
    tolerance: rule(amount, 'Absolute error that a number may have.'),
    relTolerance: rule(amount, "Error that a number may have, as a fraction of the oracle's value."),
    lastDigit: rule(amount, "Also pass within this many units of the oracle number's last printed digit."),
    peakTolerance: rule(amount, 'Also pass within this fraction of the largest magnitude in the column.'),
    exactIntegers: rule(flag, 'Two values both written as integers must be equal.'),
  }
  const field = v.union(
    [v.literal('ignore'), spelt(spell, tolerances)],
    '"ignore" or a mapping of tolerances',
  )
  return {
    as: rule(v.picklist(MODES, `one of ${MODES.join(', ')}`), 'How to read both sides.'),
    ...tolerances,
    fields: rule(
      v.lazy((given) => (hasReservedKey(given) ? v.never(RESERVED) : v.record(v.string(), field, FIELDS))),
      'Column name, column number or JSON Pointer, mapped to its own tolerances or to ignore.',
    ),
    masks: rule(v.array(mask, 'a list of masks'), 'Kinds of text that may vary, such as timestamps.'),
    ignoreLines: rule(regexes, 'Lines that match any of these regular expressions are dropped.'),
    maskLines: rule(regexes, 'Lines that match are counted, but their content is ignored.'),
    onlyLines: rule(regexes, 'Only lines that match one of these regular expressions are compared.'),
    unordered: rule(flag, 'Lines may come in any order. Duplicates are counted.'),
    filter: rule(command, 'A shell command that turns each side, given on stdin, into text first.'),
    checker: rule(command, 'A shell command given {expected} and {actual}. Exit status 0 passes.'),
  }
}

function schemaFor(spell: (key: string) => string): v.GenericSchema<unknown, Rules> {
  return spelt(spell, entriesFor(spell)) as v.GenericSchema<unknown, Rules>
}

export const RULE_NAMES: readonly string[] = Object.keys(entriesFor(String))

/** From the keys of oracle.yml to `Rules`. Absent keys stay absent, so that rules merge by spreading. */
export const rulesSchema: v.GenericSchema<unknown, Rules> = schemaFor((key) =>
  key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
)

const librarySchema = schemaFor((key) => key)

/** Validates a library caller's rules, and drops those that are undefined. */
export function checkRules(rules: Rules): Rules {
  return validate(librarySchema, rules, () => 'Options')
}
