import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml'
import { shownPath } from './paths.js'
import { plainCause } from './system-error.js'
import { readTextFile } from './text-file.js'
import { UsageError } from './usage-error.js'
import type { KeyPath, Locate } from './validate.js'

interface YamlFile {
  /** An empty file is an empty mapping. */
  readonly value: unknown
  readonly locate: Locate
}

/** Reads YAML or JSON, after `adjust` has had its say. Import this lazily: the parser is slow to load. */
export function readYamlFile(path: string, adjust?: (document: Document) => void): YamlFile {
  const name = shownPath(path)
  const lineCounter = new LineCounter()
  const document = parseDocument(readTextFile(path), { lineCounter, merge: true, prettyErrors: false })
  const at = (offset: number): string => `${name}:${Math.max(1, lineCounter.linePos(offset).line)}`
  const [fault] = document.errors
  if (fault) {
    throw new UsageError(
      `${at(fault.pos[0])}: this is not valid YAML: ${fault.message}. Check the indentation, and quote a value that starts with { or * or holds ": ".`,
    )
  }
  adjust?.(document)
  try {
    return { value: document.toJS() ?? {}, locate: (keys) => at(offsetOf(document, keys)) }
  } catch (error) {
    throw new UsageError(
      `${name}: this is not valid YAML: ${plainCause(error)}. Quote a value that starts with *.`,
    )
  }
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
