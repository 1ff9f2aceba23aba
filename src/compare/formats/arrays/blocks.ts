import type { Pauser } from '../../pauser.js'
import { corrupt, Unreadable } from '../reading/unreadable.js'
import { countOf, type ValueBlock, type Variable } from '../reading/variable.js'

export type SideName = 'oracle' | 'output'

/** An `Unreadable` error, together with the side in which it was met. */
export class UnreadableSide extends Error {
  constructor(
    readonly side: SideName,
    readonly reason: Unreadable,
  ) {
    super(reason.message)
  }
}

/** How many entries of a block one value takes. A complex number takes two. */
export function widthOf({ type }: Variable): 1 | 2 {
  return type.startsWith('complex') ? 2 : 1
}

export function partOf(block: ValueBlock, from: number, to: number = block.length): ValueBlock {
  if (from === 0 && to === block.length) return block
  return 'subarray' in block ? block.subarray(from, to) : block.slice(from, to)
}

/** Yields the blocks of a variable that are not empty, and checks that they hold as many values as its shape says. */
export async function* checkedBlocks(
  variable: Variable,
  side: SideName,
  pauser: Pauser,
): AsyncGenerator<ValueBlock, void> {
  let left = countOf(variable.shape) * widthOf(variable)
  try {
    for await (const block of variable.blocks()) {
      left -= block.length
      if (left < 0) throw corrupt('there are more values than its shape holds')
      if (block.length > 0) yield block
      if (pauser.isDue(block.length)) await pauser.pause()
    }
    if (left > 0) throw corrupt('there are fewer values than its shape holds')
  } catch (error) {
    throw error instanceof Unreadable ? new UnreadableSide(side, error) : error
  }
}

interface PairedBlocks {
  readonly expected: ValueBlock
  readonly actual: ValueBlock
  /** How many values of the variable came before these blocks. */
  readonly start: number
}

/**
 * Yields equally long blocks of two variables of one shape and type. Both are read to the end, where a checksum
 * may be.
 */
export async function* pairedBlocks(
  expected: Variable,
  actual: Variable,
  pauser: Pauser,
): AsyncGenerator<PairedBlocks, void> {
  const others = checkedBlocks(actual, 'output', pauser)
  let [other, taken, start]: [ValueBlock, number, number] = [[], 0, 0]
  try {
    for await (const block of checkedBlocks(expected, 'oracle', pauser)) {
      for (let done = 0; done < block.length; ) {
        // Both sides declare the same count, so the output either has another block or throws.
        if (taken === other.length) [other, taken] = [(await others.next()).value as ValueBlock, 0]
        const length = Math.min(block.length - done, other.length - taken)
        yield {
          expected: partOf(block, done, done + length),
          actual: partOf(other, taken, taken + length),
          start,
        }
        done += length
        taken += length
        start += length / widthOf(expected)
      }
    }
    await others.next()
  } finally {
    await others.return()
  }
}
