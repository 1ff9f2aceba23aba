import { numberRepeats } from '../reading/unique-names.js'
import { corrupt } from '../reading/unreadable.js'
import { type NumberType, type Variable, variableInMemory } from '../reading/variable.js'
import type { Card, CardValue } from './cards.js'

const PIXEL_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ['8', 'uint8'],
  ['16', 'int16'],
  ['32', 'int32'],
  ['64', 'int64'],
  ['-32', 'float32'],
  ['-64', 'float64'],
])

/**
 * The cards of one header. The reader "takes" those that describe the layout, and the rest are compared as
 * attributes.
 */
export class FitsHeader {
  private readonly byKeyword: Map<string, Card[]> = new Map()
  private readonly taken: Set<Card> = new Set()

  constructor(private readonly cards: readonly Card[]) {
    for (const card of cards) {
      if (!this.byKeyword.get(card.keyword)?.push(card)) this.byKeyword.set(card.keyword, [card])
    }
  }

  /** Returns the first value of a keyword without taking its card, so that the card is still compared. */
  peek(keyword: string): CardValue | undefined {
    return this.first(keyword)?.value
  }

  take(keyword: string): CardValue | undefined {
    const card = this.first(keyword)
    if (card) this.taken.add(card)
    return card?.value
  }

  /** Takes a length or a count. The keyword is required unless `otherwise` is given. */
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

  /** Takes a keyword that names a type, such as BITPIX. */
  pixelType(keyword: string): NumberType {
    const type = PIXEL_TYPES.get(this.text(keyword))
    if (!type) throw corrupt(`a header has no ${keyword} that names a type`)
    return type
  }

  /** Takes the cards of each column as its attributes. Each loses its number, so that TUNIT3 becomes TUNIT. */
  takeByColumn(columns: number): Variable[][] {
    const cardsOf = Array.from({ length: columns }, (): Card[] => [])
    for (const card of this.left()) {
      const [, stem, number] = /^(T[A-Z]{3,4})([1-9]\d*)$/.exec(card.keyword) ?? []
      if (stem && cardsOf[Number(number) - 1]?.push({ ...card, keyword: stem })) this.taken.add(card)
    }
    return cardsOf.map(attributesOf)
  }

  /** Returns the cards that were not taken, as attributes. */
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

/** These keywords are compared exactly, because the smallest change to one alters what the stored values mean. */
const EXACT_KEYWORDS = /^(BLANK|BSCALE|BZERO|TNULL|TSCAL|TZERO|PSCAL\d+|PZERO\d+)$/

/** Commentary cards with the same keyword form one list. A second value of any other keyword is named KEYWORD#2. */
function attributesOf(cards: readonly Card[]): Variable[] {
  const [attributes, lines] = [[] as Variable[], new Map<string, string[]>()]
  const uniqueName = numberRepeats()
  for (const { keyword, value, isCommentary } of cards) {
    if (!isCommentary) attributes.push(attributeOf(uniqueName(keyword), value))
    else if (!lines.get(keyword)?.push(String(value))) lines.set(keyword, [String(value)])
  }
  return [
    ...attributes,
    ...[...lines].map(([keyword, texts]) => variableInMemory(uniqueName(keyword), texts)),
  ]
}

function attributeOf(name: string, value: CardValue): Variable {
  const about = { isExact: EXACT_KEYWORDS.test(name) }
  if (typeof value === 'boolean')
    return variableInMemory(name, Uint8Array.of(Number(value)), { type: 'bool' })
  if (typeof value === 'number') return variableInMemory(name, Float64Array.of(value), about)
  const fits = typeof value === 'bigint' && BigInt.asIntN(64, value) === value
  return fits ? variableInMemory(name, BigInt64Array.of(value), about) : variableInMemory(name, String(value))
}
