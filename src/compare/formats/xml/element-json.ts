import { jsonBlock, jsonNumeral } from '../json/json-text.js'

export const TEXT = '#text'

/** A child element with its value in JSON, or a piece of plain text under the name `TEXT`. */
export interface XmlChild {
  readonly name: string
  readonly value: string
}

/** Translates an element to JSON. One that holds only text becomes that text, and any other becomes an object. */
export function elementJson(
  attributes: Readonly<Record<string, string>>,
  given: readonly XmlChild[],
  keepsBlanks: boolean,
  depth: number,
): string {
  const hasText = keepsBlanks || given.some(({ name, value }) => name === TEXT && /[^ \t\r\n]/.test(value))
  const children = hasText ? given : given.filter(({ name }) => name !== TEXT)
  const entries = Object.entries(attributes).map(([name, text]) => entry(`@${name}`, textJson(text)))
  if (entries.length === 0 && children.every(({ name }) => name === TEXT))
    return textJson(children[0]?.value ?? '')
  const byName = new Map<string, string[]>()
  for (const { name, value } of children) {
    const values = byName.get(name) ?? []
    values.push(name === TEXT ? textJson(value) : value)
    byName.set(name, values)
  }
  for (const [name, values] of byName)
    entries.push(
      entry(name, values.length === 1 ? (values[0] as string) : jsonBlock('[]', values, depth + 1)),
    )
  if (children.length > 1) entries.push(entry('#order', JSON.stringify(orderOf(children))))
  return jsonBlock('{}', entries, depth)
}

function entry(name: string, json: string): string {
  return `${JSON.stringify(name)}: ${json}`
}

/**
 * Writes the order of the children, such as "title, step*3, total", because the keys of a JSON object have no
 * order.
 */
function orderOf(children: readonly XmlChild[]): string {
  const runs: { name: string; length: number }[] = []
  for (const { name } of children) {
    const last = runs.at(-1)
    if (last?.name === name) last.length++
    else runs.push({ name, length: 1 })
  }
  return runs.map(({ name, length }) => (length > 1 ? `${name}*${length}` : name)).join(', ')
}

/** Translates text to a number, to an array if it is numbers between blanks, or else to a string. */
function textJson(text: string): string {
  const numbers = (text.match(/[^ \t\r\n]+/g) ?? []).map(numberJson)
  if (numbers.length === 0 || numbers.includes(undefined)) return JSON.stringify(text)
  return numbers.length === 1 ? (numbers[0] as string) : `[${numbers.join(', ')}]`
}

/** Words such as "007" and "12e4567" stay text, because they are more likely names than numbers. */
function numberJson(word: string): string | undefined {
  if (/^[-+]?nan$/i.test(word)) return 'NaN'
  if (/^[-+]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? '-Infinity' : 'Infinity'
  return /^(0\d+|\d+d\d+|\d+e\d{3,})$/i.test(word) ? undefined : jsonNumeral(word)
}
