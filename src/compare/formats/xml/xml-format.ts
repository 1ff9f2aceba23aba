import { isUtf8 } from 'node:buffer'
import { SaxesParser } from 'saxes'
import { shorten } from '../../../base/display.js'
import type { Format } from '../format.js'
import { treeFormat } from '../json/tree-format.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'
import { elementJson, TEXT, type XmlChild } from './element-json.js'

interface OpenElement {
  readonly attributes: Readonly<Record<string, string>>
  readonly children: XmlChild[]
  readonly keepsBlanks: boolean
}

export const xmlFormat: Format = treeFormat({
  as: 'xml',
  mostBytes: 32 * 2 ** 20,
  toJson: (bytes, isDecoded) => xmlToJson(isDecoded ? decoded(bytes, 'utf-8') : decoded(bytes)),
})

function decoded(bytes: Buffer, encoding: string = declaredEncoding(bytes)): string {
  if (/^utf-?8$/i.test(encoding)) {
    if (!isUtf8(bytes)) throw corrupt('it is not UTF-8, and declares no other encoding')
    return bytes.toString()
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw unsupported(`the encoding "${shorten(encoding, 40)}", or bytes that are not in it`)
  }
}

/** A declaration that can be read as ASCII is not in UTF-16, even if it says so. */
function declaredEncoding(bytes: Buffer): string {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 200))?.[1]
  return declared === undefined || /^utf-?16/i.test(declared) ? 'utf-8' : declared
}

/** Normalises the blanks and quotes of a DOCTYPE, unless it holds declarations, in which they may matter. */
function doctypeText(doctype: string): string {
  return doctype.includes('[')
    ? doctype.trim()
    : (doctype.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^'(.*)'$/s, '"$1"')).join(' ')
}

function xmlToJson(text: string): string {
  const document: OpenElement = { attributes: {}, children: [], keepsBlanks: false }
  const open = [document]
  const current = (): OpenElement => open.at(-1) ?? document
  const addText = (piece: string): void => {
    const { children } = current()
    const before = children.at(-1)?.name === TEXT ? (children.pop()?.value ?? '') : ''
    children.push({ name: TEXT, value: before + piece })
  }
  const addString = (name: string, value: string): void => {
    current().children.push({ name, value: JSON.stringify(value) })
  }
  const parser = new SaxesParser<{ xmlns: false }>()
  let isAtEnd = false
  parser.on('error', ({ message }) => {
    const fault = message.replace(/^(\d+):\d+: (.*?)\.?$/s, 'line $1: $2')
    if (fault.endsWith('undefined entity'))
      throw unsupported(`an entity that XML itself does not define (line ${parser.line})`)
    throw isAtEnd ? cutShort(fault) : corrupt(fault)
  })
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.on('doctype', (doctype) => addString('!DOCTYPE', doctypeText(doctype)))
  parser.on('processinginstruction', ({ target, body }) => addString(`?${target}`, body))
  parser.on('opentag', ({ attributes }) => {
    const space = attributes['xml:space']
    open.push({ attributes, children: [], keepsBlanks: space ? space === 'preserve' : current().keepsBlanks })
    checkLimit(open.length - 1, READ_LIMITS.nesting, 'levels of elements')
  })
  parser.on('closetag', ({ name }) => {
    const { attributes, children, keepsBlanks } = open.pop() ?? document
    current().children.push({ name, value: elementJson(attributes, children, keepsBlanks, open.length) })
  })
  parser.write(text)
  isAtEnd = true
  parser.close()
  return elementJson({}, document.children, false, 0)
}
