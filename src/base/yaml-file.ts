import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
} from 'yaml'
import { grouped } from './display.js'
import { shownPath } from './paths.js'
import { plainCause } from './system-error.js'
import { readTextFile } from './text-file.js'
import { UsageError } from './usage-error.js'
import type { KeyPath, Locate } from './validate.js'

const MOST_VALUES = 2_000_000

/** What to do about a syntax error, by the parser's code for it. */
const FIXES: Readonly<Record<string, string>> = {
  DUPLICATE_KEY: 'The key on this line is already set above, so merge the two',
  BAD_DQ_ESCAPE: 'Put single quotes around text that has a backslash',
}

interface YamlFile {
  /** An empty file is an empty mapping. */
  readonly value: unknown
  readonly locate: Locate
}

/**
 * Reads YAML or JSON. `adjust` may edit the parsed document first. Import this lazily, as the parser is slow to
 * load.
 */
export function readYamlFile(path: string, adjust?: (document: Document) => void): YamlFile {
  const name = shownPath(path)
  const lineCounter = new LineCounter()
  const document = parseDocument(readTextFile(path), { lineCounter, merge: true, prettyErrors: false })
  const at = (offset: number): string => `${name}:${Math.max(1, lineCounter.linePos(offset).line)}`
  const [fault] = document.errors
  if (fault) {
    const fix =
      FIXES[fault.code] ?? 'Check the indentation, and quote a value that starts with { or * or holds ": "'
    throw new UsageError(`${at(fault.pos[0])}: this is not valid YAML: ${fault.message}. ${fix}.`)
  }
  refuseAliasExplosion(document, name)
  adjust?.(document)
  try {
    return {
      value: document.toJS({ maxAliasCount: -1 }) ?? {},
      locate: (keys) => at(offsetOf(document, keys)),
    }
  } catch (error) {
    throw new UsageError(
      `${name}: this is not valid YAML: ${plainCause(error)}. Quote a value that starts with *.`,
    )
  }
}

/** Anchors that repeat each other can make a short file stand for billions of values. */
function refuseAliasExplosion(document: Document, name: string): void {
  const sizes = new Map<string, number>()
  const sizeOf = (node: unknown): number => {
    if (isAlias(node)) return sizes.get(node.source) ?? 1
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value)
    const anchor = isNode(node) ? node.anchor : undefined
    // An alias inside its own anchor would repeat for ever, so the size is infinite until the anchor ends.
    if (anchor !== undefined) sizes.set(anchor, Number.POSITIVE_INFINITY)
    const items: readonly unknown[] = isCollection(node) ? node.items : []
    const size = items.reduce((sum: number, item) => sum + sizeOf(item), 1)
    if (anchor !== undefined) sizes.set(anchor, size)
    return size
  }
  if (sizeOf(document.contents) <= MOST_VALUES) return
  throw new UsageError(
    `${name}: its aliases stand for more than ${grouped(MOST_VALUES)} values. Check for anchors that repeat each other, or one that holds itself.`,
  )
}

function offsetOf(document: Document, keys: KeyPath): number {
  let node: unknown = document.contents
  let offset = 0
  for (const key of keys) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined
    const next: unknown = isSeq(node) ? node.items[Number(key)] : pair?.value
    const start = pair?.key ?? next
    if (!isNode(start)) break
    offset = start.range?.[0] ?? offset
    node = next
  }
  return offset
}
