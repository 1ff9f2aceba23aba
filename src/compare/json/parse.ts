import { grouped } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import { LIMITS } from '../limits.js'
import type { Pace } from '../pace.js'
import { Tape } from './tape.js'

/** Python writes NaN and Infinity. */
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|NaN|-?Infinity/y
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in strings
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y

/** Parses one JSON value, or several that each start on a new line. Gives the offset of a fault instead. */
export async function parseJson(text: string, pace: Pace): Promise<Tape | { readonly faultAt: number }> {
  const parser = new Parser(text)
  while (!parser.atEnd()) {
    if (!parser.step()) return { faultAt: parser.at }
    if (pace.due()) await pace.rest()
  }
  return parser.tape
}

/** Keeps a stack of its own, so that it can pause and no nesting overflows the call stack. */
class Parser {
  readonly tape: Tape
  at: number = 0
  private readonly open: number[] = []
  private newLine: boolean = true

  constructor(private readonly text: string) {
    this.tape = new Tape(text)
  }

  atEnd(): boolean {
    return this.open.length === 0 && this.peek() === ''
  }

  /** Reads the start of one value with its key, or one closing bracket. False at a fault. */
  step(): boolean {
    const parent = this.open.at(-1)
    if (parent === undefined) return this.newLine && this.value(0, 0)
    const inObject = this.tape.isObject(parent)
    if (this.take(inObject ? '}' : ']')) {
      this.tape.close(parent)
      this.open.pop()
      this.newLine = false
      return true
    }
    if (this.tape.count > parent + 1 && !this.take(',')) return false
    if (!inObject) return this.value(0, 0)
    if (this.peek() !== '"') return false
    const keyFrom = this.at
    if (!this.string()) return false
    const keyTo = this.at
    return this.take(':') && this.value(keyFrom, keyTo)
  }

  private value(keyFrom: number, keyTo: number): boolean {
    const first = this.peek()
    const from = this.at
    const opens = first === '{' || first === '['
    if (opens) this.at++
    else if (!(first === '"' ? this.string() : this.skip(SCALAR))) return false
    const value = this.tape.add(keyFrom, keyTo, from, this.at)
    if (opens && this.open.push(value) > LIMITS.jsonDepth)
      throw pastLimit(LIMITS.jsonDepth, 'levels of nesting')
    if (value >= LIMITS.jsonValues) throw pastLimit(LIMITS.jsonValues, 'values')
    this.newLine = false
    return true
  }

  private string(): boolean {
    this.at++
    do this.skip(PLAIN_CHARACTERS)
    while (this.text[this.at] === '\\' && this.skip(ESCAPE))
    if (this.text[this.at] !== '"') return false
    this.at++
    return true
  }

  private peek(): string {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at)
      if (code === 0x0a) this.newLine = true
      else if (code !== 0x20 && code !== 0x09 && code !== 0x0d) return this.text.charAt(this.at)
    }
    return ''
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false
    this.at++
    return true
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return false
    this.at = pattern.lastIndex
    return true
  }
}

function pastLimit(limit: number, what: string): UsageError {
  return new UsageError(
    `"as: json" has a limit of ${grouped(limit)} ${what}. Use "as: numeric" or "as: text" instead.`,
  )
}
