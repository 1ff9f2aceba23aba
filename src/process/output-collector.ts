import { closeSync, openSync, writeFileSync } from 'node:fs'
import type { Content } from '../base/content.js'

const MEMORY_BYTES = 1 << 20

/** Collects a stream: in memory while it is small, then in a file. */
export class OutputCollector {
  size = 0
  readonly #newPath: () => string
  #chunks: Buffer[] = []
  #file: { readonly path: string; readonly descriptor: number } | undefined

  constructor(newPath: () => string) {
    this.#newPath = newPath
  }

  write(chunk: Buffer): void {
    this.size += chunk.length
    this.#chunks.push(chunk)
    if (this.size <= MEMORY_BYTES) return
    if (!this.#file) {
      const path = this.#newPath()
      this.#file = { path, descriptor: openSync(path, 'w') }
    }
    for (const waiting of this.#chunks.splice(0)) writeFileSync(this.#file.descriptor, waiting)
  }

  end(): Content {
    if (!this.#file) return { bytes: Buffer.concat(this.#chunks) }
    closeSync(this.#file.descriptor)
    return { path: this.#file.path }
  }
}
