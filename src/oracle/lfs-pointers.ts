import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { relativePath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import type { TestCase } from '../suite/test-case.js'

const POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:.+\r?\n)*?oid sha256:[0-9a-f]{64}\r?\nsize \d+\s*$/
/** The shortest pointer has 126 bytes, and the format allows no more than 1,024. */
const POINTER_BYTES = { least: 125, most: 1024 }

export const LFS_FIX = 'run "git lfs pull", or give actions/checkout "lfs: true"'

export function describePointer(path: string, root: string): string {
  return `${relativePath(root, path)} is a Git LFS pointer, not the file itself; ${LFS_FIX}`
}

/** A clone made without Git LFS holds a short pointer in place of each large file. */
export function isLfsPointer(content: Content): boolean {
  return holdsPointer(content, sizeOf(content))
}

function holdsPointer(content: Content, size: number): boolean {
  const hasPointerSize = size >= POINTER_BYTES.least && size <= POINTER_BYTES.most
  return hasPointerSize && POINTER.test(sliceOf(content, 0, size).toString('latin1'))
}

/** The files that a test reads and that are still pointers. */
export function pointerInputs({ input, stdin, copies }: TestCase): string[] {
  return [...new Set([input, stdin, ...copies.map(({ from }) => from)])].filter((path): path is string => {
    const stats = path === undefined ? undefined : statOrNothing(path)
    try {
      return path !== undefined && stats?.isFile() === true && holdsPointer({ path }, stats.size)
    } catch {
      // The test itself reports a file that cannot be read.
      return false
    }
  })
}
