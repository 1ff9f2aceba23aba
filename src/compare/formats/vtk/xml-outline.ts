import { SaxesParser } from 'saxes'
import type { ByteSource } from '../reading/byte-source.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'
import { Cursor, LONGEST_TEXT, type VtkRange } from './cursor.js'

export interface XmlElement {
  readonly name: string
  readonly attributes: Readonly<Record<string, string | undefined>>
  readonly children: XmlElement[]
  /** Where the element's own text lies, without leading blanks. */
  readonly text: VtkRange[]
}

export interface XmlOutline {
  readonly root: XmlElement
  /** The bytes after the "_" of AppendedData. */
  readonly appended?: VtkRange & { readonly encoding: string | undefined }
}

const [OPEN, CLOSE, UNDERSCORE] = [0x3c, 0x3e, 0x5f]
const ENDING = /<\/AppendedData>\s*<\/VTKFile>\s*(?:<!--(?:(?!-->)[\s\S])*-->\s*)*$/

/**
 * Reads the tree of elements. The XML parser gets only the tags, because the text between them may be larger
 * than memory and appended bytes are not XML.
 */
export function readOutline(source: ByteSource): XmlOutline {
  const top: XmlElement = { name: '', attributes: {}, children: [], text: [] }
  const open = [top]
  const current = (): XmlElement => open.at(-1) ?? top
  const parser = new SaxesParser<{ xmlns?: false; position: false }>({ position: false })
  let elements = 0
  parser.on('error', ({ message }) => {
    throw corrupt(`its XML is not well formed (${message.replace(/\.$/, '')})`)
  })
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: [] }
    current().children.push(element)
    checkLimit(open.push(element) - 1, READ_LIMITS.nesting, 'levels of elements')
    checkLimit(++elements, READ_LIMITS.variables, 'elements')
  })
  parser.on('closetag', () => void open.pop())

  const cursor = new Cursor(source, source.upTo(0, 3).toString('hex') === 'efbbbf' ? 3 : 0)
  let appended: XmlOutline['appended']
  for (cursor.skipBlanks(); !cursor.isAtEnd; cursor.skipBlanks()) {
    if (current().name === 'AppendedData' && open.length === 3 && cursor.peek() === UNDERSCORE) {
      appended = { ...appendedRange(source, cursor.position + 1), encoding: current().attributes.encoding }
      break
    }
    if (cursor.peek() === OPEN) parser.write(nextTag(cursor))
    else if (current() === top) throw corrupt('it does not hold VTK data alone')
    else current().text.push(cursor.skipTo(OPEN))
  }
  const [root] = top.children
  if (!root || (!appended && open.length > 1)) throw cutShort('it ends before </VTKFile>')
  return { root, appended }
}

function nextTag(cursor: Cursor): string {
  let tag = ''
  do {
    const { start, end } = cursor.skipTo(CLOSE)
    if (cursor.isAtEnd) throw cutShort('it ends within a tag')
    cursor.position++
    tag += cursor.text({ start, end: end + 1 })
    checkLimit(tag.length, tag.startsWith('<!--') ? LONGEST_TEXT : LONGEST_TEXT / 16, 'bytes in one tag')
  } while (!isWhole(tag))
  if (/^<!(?!--)/.test(tag)) throw unsupported('CDATA or a DOCTYPE')
  return tag
}

/** Whether the last ">" really ends the tag. It may also stand in a comment or between quotes. */
function isWhole(tag: string): boolean {
  return tag.startsWith('<!--') ? tag.endsWith('-->') : !/["']/.test(tag.replace(/"[^"]*"|'[^']*'/g, ''))
}

function appendedRange(source: ByteSource, start: number): VtkRange {
  const tailStart = Math.max(start, source.size - 4096)
  const ending = ENDING.exec(source.upTo(tailStart, 4096).toString('latin1'))
  if (!ending) throw cutShort('it ends before </VTKFile>')
  return { start, end: tailStart + ending.index }
}
