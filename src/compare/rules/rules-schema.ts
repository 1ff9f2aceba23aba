import * as v from 'valibot'
import { mapping, validate } from '../../base/validate.js'
import { isRecord } from '../../base/value-kind.js'
import { MODES } from '../formats/formats.js'
import { asPlainRules } from './given-rules.js'
import { rawSchema } from './raw-schema.js'
import { yamlKey } from './rule-names.js'
import type { GivenRules, Rules, Section } from './rules.js'

const AMOUNT = 'a number of 0 or more, such as 1e-6'
const FIELDS = 'a mapping of columns, JSON Pointers or variables to tolerances'
const RESERVED = 'a mapping that gives a column named constructor, prototype or __proto__ by its number'
const POSITIVE = 'a number above 0, such as 360'
const SECTION_LINES = 'a mapping with either "match", or both "from" and "to"'
const SECTION_RULES = 'a mapping in which "ignore: true" stands without "only" and without tolerances'
const LEVELS = 'a number of levels from 0 to below 255, such as 2'
const SHARE = 'a fraction from 0 to below 1, such as 0.001'
const COMMAND = 'a shell command'
const REGEX = 'a valid regular expression'
const MASK = 'timestamp, duration, uuid, address, ansi, { regex: R } or { timestamp: FORMAT }'
const FORMAT = 'a format made of text and %Y %y %m %d %e %j %H %I %M %S %f %p %b %B %a %A %z %Z %F %T %%'

const amount = v.pipe(v.number(AMOUNT), v.minValue(0, AMOUNT), v.maxValue(Number.MAX_VALUE, AMOUNT))
const positive = v.pipe(v.number(POSITIVE), v.gtValue(0, POSITIVE), v.maxValue(Number.MAX_VALUE, POSITIVE))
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

const pixels = mapping({
  tolerance: rule(
    v.pipe(v.number(LEVELS), v.minValue(0, LEVELS), v.ltValue(255, LEVELS)),
    'How many levels of 255 each channel of each pixel may move.',
  ),
  share: rule(
    v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.ltValue(1, SHARE)),
    'The fraction of the pixels that may move further.',
  ),
})

function compiles(source: string): boolean {
  try {
    return Boolean(new RegExp(source))
  } catch {
    return false
  }
}

function namesItsLines({ match, from, to }: Section): boolean {
  return match === undefined ? from !== undefined && to !== undefined : (from ?? to) === undefined
}

function ignoresOrCompares({ match, from, to, ignore, ...others }: Section): boolean {
  return !ignore || Object.values(others).every((value) => value === false)
}

/** A valibot record silently drops these keys, so they are refused. */
function hasReservedKey(given: unknown): boolean {
  return Object.keys(given ?? {}).some((key) => ['constructor', 'prototype', '__proto__'].includes(key))
}

function rule(schema: v.GenericSchema, description: string): v.GenericSchema {
  return v.optional(v.pipe(schema, v.description(description)))
}

/** A mapping whose keys are written as `spell` says, and come out in camel case. */
function mappingSpeltAs(
  spell: (key: string) => string,
  entries: Record<string, v.GenericSchema>,
): v.GenericSchema {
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
    lastDigit: rule(
      amount,
      'How far the last printed digit may move. With 1, 1.234 matches 1.235. It is not for integers.',
    ),
    peakTolerance: rule(
      amount,
      'Error that a number may have, as a fraction of the largest magnitude in its column.',
    ),
    ulps: rule(
      amount,
      'How many steps a float in a data file may move, from one float of its type to the next.',
    ),
    exactIntegers: rule(flag, 'Two values both written as integers must be equal.'),
  }
  const period = rule(
    positive,
    'Measure the error the shorter way round. With 360, the angle 359.9 lies 0.1 from 0.',
  )
  const fieldRules = mappingSpeltAs(spell, {
    ...tolerances,
    period,
    upToSign: rule(
      flag,
      'The whole column or variable may be negated, as an eigenvector may be. Single values may not.',
    ),
    unordered: rule(flag, 'The elements of this JSON array or variable may come in any order.'),
  })
  const field = v.union([v.literal('ignore'), fieldRules], '"ignore" or a mapping of tolerances')
  const section = v.pipe(
    mappingSpeltAs(spell, {
      match: rule(regex, 'The section is each line that this regular expression matches.'),
      from: rule(regex, 'The section starts at each line that this regular expression matches.'),
      to: rule(regex, 'The section ends with the next line that this regular expression matches.'),
      ...tolerances,
      period,
      ignore: rule(flag, 'Drop the lines of this section.'),
      only: rule(flag, 'Compare nothing outside the sections that have this.'),
    }),
    v.check((given) => namesItsLines(given as Section), SECTION_LINES),
    v.check((given) => ignoresOrCompares(given as Section), SECTION_RULES),
  )
  return {
    as: rule(
      v.picklist(MODES, `one of ${MODES.join(', ')}`),
      'How to read the oracle and the output. The default is auto.',
    ),
    ...tolerances,
    fields: rule(
      v.lazy((given) => (hasReservedKey(given) ? v.never(RESERVED) : v.record(v.string(), field, FIELDS))),
      'Rules for one column, JSON key or variable, such as { cpu: ignore }. Its tolerances replace all the general ones.',
    ),
    sections: rule(
      v.array(section, 'a list of sections'),
      'Lines and blocks with rules of their own. The first entry that fits a line wins.',
    ),
    columns: rule(
      v.picklist(['in-order', 'by-name'], 'in-order or by-name'),
      "With by-name, a table's columns may come in any order, and an ignored one may be absent or extra.",
    ),
    raw: rule(rawSchema, 'How to read a binary file that has no header. It implies "as: raw".'),
    pixels: rule(pixels, 'How far the pixels of a PNG image may move.'),
    masks: rule(v.array(mask, 'a list of masks'), 'Kinds of text that may vary, such as timestamps.'),
    ignoreLines: rule(regexes, 'Lines that match any of these regular expressions are dropped.'),
    maskLines: rule(
      regexes,
      'Lines that match any of these regular expressions must be there, but may hold anything.',
    ),
    onlyLines: rule(regexes, 'Only lines that match one of these regular expressions are compared.'),
    unordered: rule(
      flag,
      'Lines may come in any order. A line that the oracle has twice must still come twice.',
    ),
    filter: rule(
      command,
      'A shell command that converts the oracle and the output first. It gets each on stdin.',
    ),
    checker: rule(
      command,
      'A shell command that compares the files {expected} and {actual}. The output passes if it exits with 0.',
    ),
  }
}

type RulesSchema = v.GenericSchema<unknown, Rules>

const YAML_ENTRIES = entriesFor(yamlKey)

export const RULE_NAMES: readonly string[] = Object.keys(YAML_ENTRIES)

/** Converts the rules of oracle.yml to `Rules`. Absent keys stay absent, so that rules can be merged with a spread. */
export const rulesSchema = mappingSpeltAs(yamlKey, YAML_ENTRIES) as RulesSchema

export const YAML_RULE_NAMES: readonly string[] = Object.keys(YAML_ENTRIES).map(yamlKey)

/** It is built on demand, because most runs of the command are given no rule as an option. */
let librarySchema: RulesSchema | undefined

/** Validates a library caller's rules, and drops those that are undefined. */
export function checkRules(given: GivenRules): Rules {
  const rules = asPlainRules(given)
  const isAbsent = ([key, value]: [string, unknown]): boolean =>
    value === undefined && RULE_NAMES.includes(key)
  if (isRecord(rules) && Object.entries(rules).every(isAbsent)) return {}
  librarySchema ??= mappingSpeltAs(String, entriesFor(String)) as RulesSchema
  return validate(librarySchema, rules, () => 'Options')
}
