import { isUtf8 } from 'node:buffer'
import { isAlias, isMap, isPair, isScalar, isSeq, LineCounter, parseAllDocuments, type Scalar } from 'yaml'
import { shorten } from '../../../base/display.js'
import type { Format } from '../format.js'
import { jsonBlock, jsonNumeral } from '../json/json-text.js'
import { treeFormat } from '../json/tree-format.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'

const MOST_BYTES = 8 * 2 ** 20
const MOST_REPEATED_BYTES = 32 * 2 ** 20
const PLAIN_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/

export const yamlFormat: Format = treeFormat({ as: 'yaml', mostBytes: MOST_BYTES, toJson: yamlToJson })

/**
 * Each document becomes a record, as in JSON Lines. It stays on the line where it starts, so that messages give
 * that line.
 */
function yamlToJson(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw corrupt('it is not UTF-8')
  const text = bytes.toString()
  const lines = new LineCounter()
  const documents = parsed(text, lines)
  if (documents.length === 0) throw cutShort('it holds no document')
  const writer = new JsonWriter()
  let [json, line] = ['', 1]
  for (const { errors, contents, range } of documents) {
    for (const { message, pos } of errors) {
      const fault = `line ${lines.linePos(pos[0]).line}: ${message}`
      throw pos[0] >= text.trimEnd().length ? cutShort(fault) : corrupt(fault)
    }
    const record = writer.document(contents)
    if (documents.length === 1) return record
    const feeds = Math.max(json ? 1 : 0, lines.linePos(range?.[0] ?? 0).line - line)
    json += '\n'.repeat(feeds) + record.replace(/\n */g, ' ')
    line += feeds
  }
  return json
}

function parsed(text: string, lineCounter: LineCounter): ReturnType<typeof parseAllDocuments> {
  try {
    // These options keep repeated keys, and leave dates, sets and binary data as they are written.
    const options = { schema: 'core', resolveKnownTags: false, merge: false, uniqueKeys: false }
    return parseAllDocuments(text, { ...options, lineCounter, intAsBigInt: true, prettyErrors: false })
  } catch (error) {
    throw corrupt(`it cannot be parsed (${(error as Error).message})`)
  }
}

class JsonWriter {
  private readonly anchors: Map<string, { readonly json: string; readonly height: number }> = new Map()
  private repeatedBytes: number = 0
  private deepest: number = 0

  document(node: unknown): string {
    this.anchors.clear()
    return this.value(node, 0)
  }

  private value(node: unknown, depth: number): string {
    this.reach(depth)
    if (isAlias(node)) return this.repeated(node.source, depth)
    if (!(isScalar(node) || isMap(node) || isSeq(node))) return 'null'
    const { anchor, tag } = node
    const deepestBefore = this.deepest
    this.deepest = depth
    if (anchor) this.anchors.delete(anchor)
    const plain = isScalar(node) ? scalarJson(node) : this.collection(isMap(node), node.items, depth)
    const json = tag && !PLAIN_TAG.test(tag) ? `{${JSON.stringify(tagName(tag))}: ${plain}}` : plain
    if (anchor) this.anchors.set(anchor, { json, height: this.deepest - depth })
    this.reach(deepestBefore)
    return json
  }

  private collection(hasKeys: boolean, items: readonly unknown[], depth: number): string {
    const entries = items.map((item) => {
      if (!isPair(item)) return this.value(item, depth + 1)
      const key = this.value(item.key, depth + 1)
      const entry = `${key.startsWith('"') ? key : JSON.stringify(key.replace(/\n */g, ''))}: ${this.value(item.value, depth + 1)}`
      return hasKeys ? entry : `{${entry}}`
    })
    return jsonBlock(hasKeys ? '{}' : '[]', entries, depth)
  }

  private repeated(anchor: string, depth: number): string {
    const known = this.anchors.get(anchor)
    if (!known) throw unsupported(`the alias *${shorten(anchor, 40)}, which has no anchor or lies within it`)
    this.repeatedBytes += known.json.length
    checkLimit(this.repeatedBytes, MOST_REPEATED_BYTES, 'bytes repeated by aliases')
    this.reach(depth + known.height)
    return known.json
  }

  private reach(depth: number): void {
    checkLimit(depth, READ_LIMITS.nesting, 'levels of nesting')
    this.deepest = Math.max(this.deepest, depth)
  }
}

function tagName(tag: string): string {
  return tag.startsWith('!') ? tag : `!${tag.replace('tag:yaml.org,2002:', '!')}`
}

/** A number keeps its printed digits. "010" stays text, because it is 8 in one version of YAML and 10 in another. */
function scalarJson({ value, source = '' }: Scalar): string {
  if (typeof value === 'bigint') return /^[-+]?0\d/.test(source) ? JSON.stringify(source) : String(value)
  return typeof value === 'number' ? (jsonNumeral(source) ?? String(value)) : JSON.stringify(value ?? null)
}
