import { grouped } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import { LIMITS } from '../limits.js'
import type { Pace } from '../pace.js'

/**
 * A scalar is its text, one byte to a character, so that no digit and no invalid byte is lost.
 * An object's entries are sorted by key. A repeated key stays repeated.
 */
export type JsonValue = string | JsonContainer

export interface JsonContainer {
  /** Quoted. Undefined for an array. */
  keys: string[] | undefined
  values: JsonValue[]
}

export interface JsonRecord {
  readonly value: JsonValue
  readonly offset: number
}

export type Parsed = { readonly records: readonly JsonRecord[] } | { readonly faultAt: number }

/** Python writes NaN and Infinity. */
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|NaN|-?Infinity/y
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in strings
const STRING_PART = /[^"\\\x00-\x1f]*(?:"|\\["\\/bfnrt]|\\u[\da-fA-F]{4})/y

const ESCAPE = /\\ud[89ab]..\\ud[c-f]..|\\u....|\\./gi

/** Parses one JSON value, or several that each start on a new line. */
export async function parseJson(text: string, pace: Pace): Promise<Parsed> {
  const parser = new Parser(text)
  while (!parser.atEnd()) {
    if (!parser.step()) return { faultAt: parser.at }
    if (pace.due(100)) await pace.rest()
  }
  return { records: parser.records }
}

/** Keeps a stack of its own, so that it can pause and no nesting overflows the call stack. */
class Parser {
  readonly records: JsonRecord[] = []
  at: number = 0
  private readonly open: JsonContainer[] = []
  private count: number = 0
  private newLine: boolean = true

  constructor(private readonly text: string) {}

  atEnd(): boolean {
    return this.open.length === 0 && this.peek() === ''
  }

  /** Reads one value's start, or one closing bracket. False at a fault. */
  step(): boolean {
    const parent = this.open.at(-1)
    if (parent && this.take(parent.keys ? '}' : ']')) {
      sortEntries(parent)
      this.open.pop()
      this.newLine = false
      return true
    }
    if (parent ? parent.values.length > 0 && !this.take(',') : !this.newLine) return false
    if (parent?.keys) {
      const key = this.peek() === '"' ? this.string() : undefined
      if (key === undefined || !this.take(':')) return false
      parent.keys.push(key)
    }
    const offset = this.at
    const value = this.value()
    if (value === undefined) return false
    if (parent) parent.values.push(value)
    else this.records.push({ value, offset })
    if (typeof value !== 'string') this.open.push(value)
    this.newLine = false
    this.checkLimits()
    return true
  }

  private checkLimits(): void {
    const passed =
      (this.open.length > LIMITS.jsonDepth && `${grouped(LIMITS.jsonDepth)} levels of nesting`) ||
      (++this.count > LIMITS.jsonValues && `${grouped(LIMITS.jsonValues)} values`)
    if (passed)
      throw new UsageError(`"as: json" has a limit of ${passed}. Use "as: numeric" or "as: text" instead.`)
  }

  private peek(): string {
    for (let code = this.text.charCodeAt(this.at); ; code = this.text.charCodeAt(++this.at)) {
      if (code === 0x0a) this.newLine = true
      else if (code !== 0x20 && code !== 0x09 && code !== 0x0d) return this.text.charAt(this.at)
    }
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false
    this.at++
    return true
  }

  private value(): JsonValue | undefined {
    if (this.take('{')) return { keys: [], values: [] }
    if (this.take('[')) return { keys: undefined, values: [] }
    if (this.peek() === '"') return this.string()
    const start = this.at
    return this.skip(SCALAR) ? this.text.slice(start, this.at) : undefined
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return false
    this.at = pattern.lastIndex
    return true
  }

  private string(): string | undefined {
    const start = this.at++
    for (let escapes = false; ; escapes = true) {
      const part = this.at
      if (!this.skip(STRING_PART)) return undefined
      if (this.text[this.at - 1] !== '"' || (this.at - 2 >= part && this.text[this.at - 2] === '\\')) continue
      const written = this.text.slice(start, this.at)
      return escapes ? written.replace(ESCAPE, respell) : written
    }
  }
}

/** Spells escapes one way only: "\u00e9" as the bytes of é, "\/" as a slash. */
function respell(escapes: string): string {
  return Buffer.from(JSON.stringify(JSON.parse(`"${escapes}"`)).slice(1, -1)).toString('latin1')
}

function sortEntries(container: JsonContainer): void {
  const { keys, values } = container
  if (!keys || keys.every((key, at) => at === 0 || (keys[at - 1] as string) <= key)) return
  const keyAt = (at: number): string => keys[at] as string
  const order = [...keys.keys()].sort((a, b) => (keyAt(a) < keyAt(b) ? -1 : Number(keyAt(a) > keyAt(b))))
  container.keys = order.map(keyAt)
  container.values = order.map((at) => values[at] as JsonValue)
}
