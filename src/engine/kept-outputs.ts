// The Action compares some outputs a second time, under the base commit's rules. A run deletes the output of a test
// that passes, so the Action asks for copies, in a folder that it shares with the command.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Content, sizeOf } from '../base/content.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'

/** The copies must not fill the disk that the tests need. */
const MOST_BYTES = 2 ** 30
const REQUEST = 'ids.json'
const LIST = 'outputs.json'

export interface KeptOutputs {
  readonly wroteStderr: boolean
  readonly capturedOutputs: readonly {
    /** The index of its entry in the test's `outputs`. */
    readonly output: number
    readonly member?: string
    readonly content: Content
    readonly unmasked?: Content
  }[]
}

export function requestOutputs(folder: string, ids: readonly string[]): void {
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, REQUEST), JSON.stringify(ids))
}

/**
 * Gives a listener that copies the outputs of the requested tests. After retries, the last attempt's outputs are
 * kept.
 */
export function outputKeeper(folder: string): (test: TestCase, capture: Capture) => void {
  const folders = foldersById(folder)
  let room = MOST_BYTES
  return (test, capture) => {
    const own = folders.get(test.id)
    if (own === undefined) return
    try {
      rmSync(join(own, LIST), { force: true })
      const contents = capture.capturedOutputs.flatMap(({ content, unmasked }) =>
        [content, unmasked ?? []].flat(),
      )
      const bytes = contents.reduce((sum, content) => sum + sizeOf(content), 0)
      if (bytes > room) return
      room -= bytes
      keep(test, capture, own)
    } catch {
      // A failed copy must never change a verdict. The Action says which tests it could not compare again.
    }
  }
}

/** Gives a function that finds what was kept of a test. */
export function keptOutputsIn(folder: string): (id: string) => KeptOutputs | undefined {
  const folders = foldersById(folder)
  return (id) => {
    const own = folders.get(id)
    return own && existsSync(join(own, LIST)) ? JSON.parse(readFileSync(join(own, LIST), 'utf8')) : undefined
  }
}

function foldersById(folder: string): Map<string, string> {
  const ids: string[] = JSON.parse(readFileSync(join(folder, REQUEST), 'utf8'))
  return new Map(ids.map((id, index) => [id, join(folder, String(index))]))
}

function keep(test: TestCase, capture: Capture, folder: string): void {
  mkdirSync(folder, { recursive: true })
  const copy = (content: Content, name: string): Content => {
    const path = join(folder, name)
    if ('bytes' in content) writeFileSync(path, content.bytes)
    else copyFileSync(content.path, path)
    return { path }
  }
  const kept: KeptOutputs = {
    wroteStderr: sizeOf(capture.stderr) > 0,
    capturedOutputs: capture.capturedOutputs.map(({ spec, member, content, unmasked }, index) => ({
      output: test.outputs.indexOf(spec),
      member,
      content: copy(content, String(index)),
      unmasked: unmasked && copy(unmasked, `${index}.unmasked`),
    })),
  }
  writeFileSync(join(folder, LIST), JSON.stringify(kept))
}
