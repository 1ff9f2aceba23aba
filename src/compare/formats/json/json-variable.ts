import { shorten } from '../../../base/display.js'
import type { Difference } from '../../comparison.js'
import { type JsonIndex, ROOT } from './json-index.js'
import { KeyCache } from './key-cache.js'

/** A variable in JSON: the values at the same place in every record, or in every element of the outermost array. */
export class JsonVariable {
  /** The largest finite magnitude in the oracle, once `measurePeaks` has run. */
  peak: number = 0
  private members: KeyCache<JsonVariable> | undefined
  private children: Map<string | number, JsonVariable> | undefined

  /** `family` is the path with "*" in place of every array index. */
  private constructor(
    readonly path: string,
    readonly family: string,
    private readonly level: 'root' | 'outside' | 'in array',
  ) {}

  static root(): JsonVariable {
    return new JsonVariable('', '', 'root')
  }

  child(index: JsonIndex, node: number, position: number): JsonVariable {
    if (index.keyAt(node) < 0) return this.childAt(this.level === 'in array' ? position : -1)
    this.members ??= new KeyCache((step) => this.childAt(step))
    return this.members.get(index, node, position)
  }

  private childAt(step: string | number): JsonVariable {
    this.children ??= new Map()
    let child = this.children.get(step)
    if (child) return child
    const { path, family, level } = this
    if (level === 'root') child = new JsonVariable('', '', 'outside')
    else if (typeof step === 'string') child = new JsonVariable(`${path}/${step}`, `${family}/${step}`, level)
    else child = new JsonVariable(`${path}/${step < 0 ? '*' : step}`, `${family}/*`, 'in array')
    this.children.set(step, child)
    return child
  }
}

export function measurePeaks(index: JsonIndex, node: number, variable: JsonVariable): void {
  if (index.kind(node) === 'number') {
    const size = Math.abs(Number(index.text(node)))
    if (Number.isFinite(size) && size > variable.peak) variable.peak = size
  }
  let position = 0
  for (let child = node + 1; child < index.after(node); child = index.after(child)) {
    measurePeaks(index, child, variable.child(index, child, position++))
  }
}

/** The line on which a record starts, or undefined if the file has only one record. */
export function recordLine(index: JsonIndex, record: number): number | undefined {
  return index.after(ROOT + 1) < index.after(ROOT) ? index.lineAt(index.from(record)) : undefined
}

/** Says where a node is. It searches from the top, which is slow, so use it only for the few values that are shown. */
export function jsonPlaceOf(index: JsonIndex, node: number): Pick<Difference, 'line' | 'path' | 'row'> {
  let path = ''
  let line: number | undefined
  let row: string | undefined
  for (let parent = ROOT; parent !== node; ) {
    let [child, position] = [parent + 1, 0]
    for (; index.after(child) <= node; position++) child = index.after(child)
    if (parent === ROOT) line = recordLine(index, child)
    else path += `/${index.step(child, position)}`
    const isRecord =
      index.kind(child) === 'object' && (parent === ROOT ? line : index.kind(parent) === 'array')
    if (isRecord && child + 1 < node && !index.hasChildren(child + 1)) {
      const first = Buffer.from(index.text(child + 1), 'latin1').toString()
      row = shorten(`${index.step(child + 1, 0)} = ${first.replace(/^"(.*)"$/s, '$1')}`, 80)
    }
    parent = child
  }
  return { line, path: shorten(path, 300), row }
}
