import { UsageError } from './usage-error.js'

/**
 * The name of a value's built-in class. `instanceof` fails in Jest, which gives each test file classes of its own.
 */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1)
}

/** An object with keys, and not a list, a Map, a Promise or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return ['Object', 'Module'].includes(classOf(value))
}

/** Words a value's type for a message, as in "a number", "a Map" or "null". */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  const name = typeof value === 'object' ? value.constructor?.name || classOf(value) : typeof value
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`
}

export function requireOptions(options: unknown): void {
  if (!isRecord(options)) throw new UsageError(`Options must be an object, not ${kindOf(options)}.`)
}
