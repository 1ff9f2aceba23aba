import { shorten } from '../../base/display.js'
import { decode, type Line } from '../lines/line.js'

const QUOTED_POINTER = /^"(?:[^"\\]|\\.)*"/
const EXCERPT_LENGTH = 80

/** What `calibrate` may know of one compared line. A JSON value counts as a line of the form `"POINTER": VALUE`. */
export class OutputLine {
  constructor(private readonly line: Line) {}

  get isJson(): boolean {
    return this.line.reading === 'json'
  }

  get isTableRow(): boolean {
    return this.line.reading === 'cells'
  }

  get isInSection(): boolean {
    return (this.line.original ?? this.line).section !== undefined
  }

  /** The text that is compared, with its masks applied. */
  get maskedText(): string {
    return decode(this.line).text
  }

  /** The text as the program wrote it, which is what the pattern of a section sees. */
  get text(): string {
    return decode(this.line.original ?? this.line).text
  }

  get excerpt(): string {
    return shorten(this.text.trim(), EXCERPT_LENGTH)
  }

  get location(): string {
    const { place, number } = this.line
    return place ? place.path() || 'the top level' : `line ${number}`
  }

  /** The key of `fields` for a JSON value: its pointer, with a star for each index of an array. */
  get jsonField(): string | undefined {
    const quoted = this.isJson ? QUOTED_POINTER.exec(this.maskedText)?.[0] : undefined
    return (quoted && JSON.parse(quoted).replace(/\/\d+(?=\/|$)/g, '/*')) || undefined
  }

  /** The text of a JSON value without its pointer. */
  get jsonValue(): string {
    return this.maskedText.replace(QUOTED_POINTER, '').replace(/^: /, '')
  }
}
