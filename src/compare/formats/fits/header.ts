import { corrupt } from '../reading/unreadable.js'
import { heldVariable, type NumberType, type Variable } from '../reading/variable.js'
import type { Card, CardValue } from './cards.js'

const PIXEL_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ['8', 'uint8'],
  ['16', 'int16'],
  ['32', 'int32'],
  ['64', 'int64'],
  ['-32', 'float32'],
  ['-64', 'float64'],
])

/** The cards of one header. Those that describe the layout are taken out, and the rest become attributes. */
export class FitsHeader {
  private readonly byKeyword: Map<string, Card[]> = new Map()
  private readonly taken: Set<Card> = new Set()

  constructor(private readonly cards: readonly Card[]) {
    for (const card of cards) {
      if (!this.byKeyword.get(card.keyword)?.push(card)) this.byKeyword.set(card.keyword, [card])
    }
  }

  /** The first value of a keyword, which is still compared as an attribute. */
  peek(keyword: string): CardValue | undefined {
    return this.first(keyword)?.value
  }

  take(keyword: string): CardValue | undefined {
    const card = this.first(keyword)
    if (card) this.taken.add(card)
    return card?.value
  }

  /** Takes a length or a count. Without `otherwise`, the header must have it. */
  count(keyword: string, otherwise?: number): number {
    const value = this.take(keyword) ?? otherwise
    if (value === undefined) throw corrupt(`a header has no ${keyword}`)
    const count = typeof value === 'bigint' || typeof value === 'number' ? Number(value) : -1
    if (!Number.isSafeInteger(count) || count < 0) throw corrupt(`${keyword} is ${value}, which is no count`)
    return count
  }

  /** Takes a text, which is empty if it is absent. */
  text(keyword: string): string {
    return String(this.take(keyword) ?? '').trim()
  }

  /** Takes BITPIX, or its like. */
  pixelType(keyword: string): NumberType {
    const type = PIXEL_TYPES.get(this.text(keyword))
    if (!type) throw corrupt(`a header has no ${keyword} that names a type`)
    return type
  }

  /** Takes the cards of each column, such as TUNIT3, as attributes that are named without its number. */
  takeByColumn(columns: number): Variable[][] {
    const cardsOf = Array.from({ length: columns }, (): Card[] => [])
    for (const card of this.left()) {
      const [, stem, number] = /^(T[A-Z]{3,4})([1-9]\d*)$/.exec(card.keyword) ?? []
      if (stem && cardsOf[Number(number) - 1]?.push({ ...card, keyword: stem })) this.taken.add(card)
    }
    return cardsOf.map(attributesOf)
  }

  /** The cards that nothing has taken. */
  attributes(): Variable[] {
    return attributesOf(this.left())
  }

  private left(): Card[] {
    return this.cards.filter((card) => !this.taken.has(card))
  }

  private first(keyword: string): Card | undefined {
    return this.byKeyword.get(keyword)?.find((card) => !card.isCommentary)
  }
}

/** The smallest change to one of these changes what the stored values mean. */
const EXACT_KEYWORDS = /^(BLANK|BSCALE|BZERO|TNULL|TSCAL|TZERO|PSCAL\d+|PZERO\d+)$/

/** The lines of commentary with one keyword are one list. A second value of a keyword is called KEYWORD#2. */
function attributesOf(cards: readonly Card[]): Variable[] {
  const [attributes, lines] = [[] as Variable[], new Map<string, string[]>()]
  const uniqueName = numberRepeats()
  for (const { keyword, value, isCommentary } of cards) {
    if (!isCommentary) attributes.push(attributeOf(uniqueName(keyword), value))
    else if (!lines.get(keyword)?.push(String(value))) lines.set(keyword, [String(value)])
  }
  return [...attributes, ...[...lines].map(([keyword, texts]) => heldVariable(uniqueName(keyword), texts))]
}

function attributeOf(name: string, value: CardValue): Variable {
  const about = { isExact: EXACT_KEYWORDS.test(name) }
  if (typeof value === 'boolean') return heldVariable(name, Uint8Array.of(Number(value)), { type: 'bool' })
  if (typeof value === 'number') return heldVariable(name, Float64Array.of(value), about)
  const fits = typeof value === 'bigint' && BigInt.asIntN(64, value) === value
  return fits ? heldVariable(name, BigInt64Array.of(value), about) : heldVariable(name, String(value))
}

/** FITS lets keywords, columns and extensions share a name. */
export function numberRepeats(): (name: string) => string {
  const counts = new Map<string, number>()
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1
    counts.set(name, count)
    return count === 1 ? name : `${name}#${count}`
  }
}
