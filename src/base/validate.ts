import * as v from 'valibot'
import { shorten, visibleLine } from './display.js'
import { nearest } from './nearest.js'
import { UsageError } from './usage-error.js'
import { isRecord, kindOf } from './value-kind.js'

export type KeyPath = readonly (string | number)[]

/** Gives the file and line of a key for a message, such as "oracle.yml:12". */
export type Locate = (path: KeyPath) => string

interface SchemaProblem {
  readonly path: KeyPath
  readonly issue: v.BaseIssue<unknown>
}

/**
 * A mapping that refuses unknown keys and names the nearest valid one.
 * Every other schema's message says what is expected, worded to follow "must be".
 */
export function mapping<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) => {
    if (issue.expected !== 'never') return 'a mapping of keys to values'
    const keys = Object.keys(entries).filter((key) => !isForbidden(entries[key]))
    const guess = nearest(String(issue.input), keys)
    return guess ? `Did you mean "${guess}"?` : `The keys here are ${keys.join(', ')}.`
  })
}

/** Whether a key is in the schema only so that a message can say why it is not allowed there. */
function isForbidden(schema: v.ObjectEntries[string] | undefined): boolean {
  return schema !== undefined && 'wrapped' in schema && (schema.wrapped as v.GenericSchema).type === 'never'
}

/** valibot silently drops these keys from a record. */
const RESERVED_KEYS: readonly string[] = ['__proto__', 'constructor', 'prototype']

/**
 * A mapping whose keys the user chooses. Unlike `v.record`, it refuses a list, and refuses keys that would be
 * dropped.
 */
export function dictionary<Value>(
  key: v.GenericSchema<string>,
  value: v.GenericSchema<unknown, Value>,
  form: string,
): v.GenericSchema<unknown, Record<string, Value>> {
  return v.lazy((given) => {
    const reserved = Object.keys(given ?? {}).find((name) => RESERVED_KEYS.includes(name))
    if (reserved !== undefined) return v.never(`a mapping without the key "${reserved}"`)
    return Array.isArray(given) ? v.never(form) : v.record(key, value, form)
  })
}

/** Returns the parsed value, or throws a UsageError about the problem that most likely caused the others. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  locate: Locate,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value)
  if (result.success) return result.output
  const problems = result.issues.map((issue) => deepest(issue, []))
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const problem = problems.find(isUnknownKey) ?? deepest(result.issues[0], [])
  // valibot reads a list as a mapping whose keys are "0", "1" and the names of an array's methods.
  const steps = problem.issue.path ?? []
  const list = steps.findIndex(({ type, input }) => type === 'object' && Array.isArray(input))
  if (list >= 0) {
    const path = problem.path.slice(0, problem.path.length - steps.length + list)
    throw new UsageError(
      `${locate(path)}: ${subjectOf(path)} must be a mapping of keys to values, not a list.`,
    )
  }
  throw new UsageError(`${locate(problem.path)}: ${describe(problem)}`)
}

function isUnknownKey({ issue }: SchemaProblem): boolean {
  return issue.type === 'strict_object' && issue.expected === 'never'
}

/** Of a union's branches, the one that matched furthest is most likely what the user meant. */
function deepest(issue: v.BaseIssue<unknown>, above: KeyPath): SchemaProblem {
  const path = [...above, ...(issue.path ?? []).map((step) => step.key as string | number)]
  const inner = (issue.issues ?? [])
    .map((branch) => deepest(branch, path))
    .filter((problem) => problem.path.length > path.length)
    .sort((a, b) => b.path.length - a.path.length || Number(isUnknownKey(b)) - Number(isUnknownKey(a)))
  return inner[0] ?? { path, issue }
}

function subjectOf(path: KeyPath): string {
  const key = path.findLast((step) => typeof step === 'string')
  return key === undefined ? 'the content' : `"${visibleLine(key)}"`
}

function describe(problem: SchemaProblem): string {
  const { path, issue } = problem
  const subject = subjectOf(path)
  if (isUnknownKey(problem)) return `unknown key ${subject}. ${issue.message}`
  if (issue.input === undefined) return `${subject} is missing. Add it.`
  const place = typeof path.at(-1) === 'number' ? `each entry of ${subject}` : subject
  const expected = issue.message.startsWith('Invalid ') ? issue.expected : issue.message
  const hint = isBarePlaceholder(issue.input) ? ' Put quotes around a value that starts with {.' : ''
  const given = shown(issue.input)
  // "A mapping with …, not a mapping" would contradict itself.
  const contrast = given === 'a mapping' && expected?.startsWith(given) ? '' : `, not ${given}`
  return `${place} must be ${expected}${contrast}.${hint}`
}

/** YAML reads `cwd: {work}` as a mapping with one empty key. */
function isBarePlaceholder(value: unknown): boolean {
  return typeof value === 'object' && JSON.stringify(Object.values(value ?? {})) === '[null]'
}

function shown(value: unknown): string {
  if (value === null) return 'empty'
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list'
  if (typeof value === 'object') return isRecord(value) ? 'a mapping' : kindOf(value)
  return typeof value === 'string' ? `"${shorten(visibleLine(value), 80)}"` : String(value)
}
