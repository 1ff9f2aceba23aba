import { isDeepStrictEqual } from 'node:util'
import {
  Document,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import { UsageError } from '../../base/usage-error.js'
import type { KeyPath } from '../../base/validate.js'

type Branch = Record<string | number, unknown>

const SHORT_LIST = 60

/** YAML as a person would write it: blocks, with short lists on one line. */
export function toYaml(value: unknown, style: 'block' | 'flow' = 'block'): string {
  const document = new Document(value, { aliasDuplicateObjects: false })
  visit(document, {
    Seq(_, list): void {
      list.flow = list.items.every(isScalar) && list.items.join(', ').length < SHORT_LIST
    },
    Scalar(_, scalar): void {
      if (typeof scalar.value === 'string' && scalar.value.includes('\n')) scalar.type = 'QUOTE_DOUBLE'
      if (typeof scalar.value === 'number' && scalar.value > 0 && scalar.value < 1e-2) scalar.format = 'EXP'
    },
  })
  return document.toString({
    lineWidth: 0,
    flowCollectionPadding: false,
    doubleQuotedAsJSON: true,
    collectionStyle: style === 'flow' ? 'flow' : 'any',
  })
}

/**
 * Sets the value at `path`. An index one past the end of a list appends to the list. Only that part of the text is
 * replaced, so the user's comments, layout and spelling of other values are kept.
 */
export function withValue(text: string, path: KeyPath, value: unknown): string {
  const ended = text === '' || text.endsWith('\n') ? text : `${text}\n`
  const wanted = changed(dataOf(ended), path, value)
  const edited = splice(ended, path, wanted)
  if (isDeepStrictEqual(dataOf(edited), wanted)) return edited
  throw new UsageError(
    `Cannot set ${path.join('.')} in oracle.yml without changing something else, as happens with an anchor. Write that part out in full.`,
  )
}

/** The value at `path`, with aliases and merges resolved. */
export function yamlValueAt(text: string, path: KeyPath): unknown {
  return below(dataOf(text), path)
}

function dataOf(text: string): unknown {
  const document = parseDocument(text, { merge: true })
  try {
    return document.errors.length > 0 ? undefined : JSON.parse(JSON.stringify(document.toJS() ?? {}))
  } catch {
    return undefined
  }
}

function below(data: unknown, path: KeyPath): unknown {
  return path.reduce((branch, key) => (branch as Branch | undefined)?.[key], data)
}

function changed(data: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return JSON.parse(JSON.stringify(value))
  const branch = (data ?? (typeof key === 'number' ? [] : {})) as Branch
  branch[key] = changed(branch[key], rest, value)
  return branch
}

function splice(text: string, path: KeyPath, wanted: unknown): string {
  let node: unknown = parseDocument(text, { merge: true }).contents
  if (!isCollection(node)) return text + toYaml(wanted)
  let depth = 0
  let parent: unknown
  for (const key of path) {
    if (!isMap(node) && !isSeq(node)) break
    const child: unknown = node.get(key, true)
    const value = below(wanted, path.slice(0, ++depth))
    if (!isNode(child)) return added(text, node, isSeq(node) ? [value] : { [key]: value })
    parent = node
    node = child
  }
  return replaced(text, node as Node, parent, below(wanted, path.slice(0, depth)))
}

function replaced(text: string, node: Node, parent: unknown, value: unknown): string {
  const [start, end] = rangeOf(node)
  if (isScalar(node) && isMap(parent) && !parent.flow && typeof value === 'object') {
    // A scalar that becomes a block moves below its key, and its comment stays on the key's line.
    const at = text.indexOf('\n', end - 1) + 1
    const block = indented(toYaml(value), columnOf(text, rangeOf(parent)[0]) + 2)
    return text.slice(0, start).trimEnd() + (text.slice(end, at) || '\n') + block + text.slice(at)
  }
  const tail = /\s*$/.exec(text.slice(start, end))?.[0] ?? ''
  return text.slice(0, start) + toYaml(value, 'flow').trim() + tail + text.slice(end)
}

function added(text: string, collection: YAMLMap | YAMLSeq, entry: unknown): string {
  const [start, end] = rangeOf(collection)
  const last: unknown = isMap(collection) ? collection.items.at(-1)?.value : collection.items.at(-1)
  if (collection.flow) {
    const at = isNode(last) ? rangeOf(last)[1] : start + 1
    const inner = toYaml(entry, 'flow').trim().slice(1, -1)
    return text.slice(0, at) + (isNode(last) ? ', ' : '') + inner + text.slice(at)
  }
  const at = text.indexOf('\n', end - 1) + 1
  return text.slice(0, at) + indented(toYaml(entry), columnOf(text, start)) + text.slice(at)
}

function rangeOf({ range }: Node): readonly [start: number, end: number] {
  return [range?.[0] ?? 0, range?.[1] ?? 0]
}

function columnOf(text: string, offset: number): number {
  return offset - text.lastIndexOf('\n', offset - 1) - 1
}

export function indented(lines: string, width: number): string {
  return lines.replace(/[^\n]*\n/g, `${' '.repeat(width)}$&`)
}
