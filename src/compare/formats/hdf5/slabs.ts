/** The library opens a dataset again for each slab, which takes little time compared with reading this many bytes. */
const USUAL_BYTES = 4 << 20
/** A slab may grow to this size to hold a layer of chunks. Beyond it, some chunks are unpacked more than once. */
const MOST_BYTES = 48 << 20
/** The number of chunks in a slab is limited, because the library needs some kilobytes for each. */
const USUAL_CHUNKS = 2000

/** A box in a dataset, whose values follow each other in row-major order. */
export interface Slab {
  readonly start: readonly number[]
  readonly count: readonly number[]
}

export function productOf(lengths: readonly number[]): number {
  return lengths.reduce((all, length) => all * length, 1)
}

/** Cuts a dataset into slabs of bounded size, in order, and at the edges of its chunks where it can. */
export function* slabsOf(
  shape: readonly number[],
  chunks: readonly number[] | null,
  valueBytes: number,
): Generator<Slab, void> {
  if (shape.includes(0)) return
  if (shape.length === 0) return yield { start: [], count: [] }
  const { axis, step } = cutOf(shape, chunks, valueBytes)
  const [length, inner] = [shape[axis] as number, shape.slice(axis + 1)]
  const outer = shape.slice(0, axis)
  for (let row = 0; row < productOf(outer); row++) {
    const indices = outer.map((size, at) => Math.floor(row / productOf(outer.slice(at + 1))) % size)
    for (let from = 0; from < length; from += step) {
      yield {
        start: [...indices, from, ...inner.map(() => 0)],
        count: [...outer.map(() => 1), Math.min(step, length - from), ...inner],
      }
    }
  }
}

/**
 * Chooses the shape of the slabs. They have length 1 before `axis`, length `step` along it, and full length
 * after it.
 */
function cutOf(
  shape: readonly number[],
  chunks: readonly number[] | null,
  valueBytes: number,
): { axis: number; step: number } {
  const depthOf = (axis: number): number => Math.min(chunks?.[axis] || 1, shape[axis] as number)
  const mostBytes = Math.max(MOST_BYTES, productOf(chunks ?? []) * valueBytes)
  for (let axis = 0; ; axis++) {
    const [depth, inner] = [depthOf(axis), shape.slice(axis + 1)]
    const rowBytes = productOf(inner) * valueBytes
    const chunksInLayer = chunks
      ? productOf(inner.map((size, at) => Math.ceil(size / depthOf(axis + 1 + at))))
      : 0
    const layers = Math.floor(Math.min(USUAL_BYTES / (depth * rowBytes), USUAL_CHUNKS / chunksInLayer))
    if (layers >= 1) return { axis, step: layers * depth }
    const rowsThatFit = Math.floor(mostBytes / rowBytes)
    if (inner.length === 0 || (depth > 1 && rowsThatFit >= 1 && chunksInLayer <= 10 * USUAL_CHUNKS)) {
      return { axis, step: Math.ceil(depth / Math.ceil(depth / Math.max(1, rowsThatFit))) }
    }
  }
}
