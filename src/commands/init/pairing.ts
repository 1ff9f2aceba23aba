import { posix } from 'node:path'
import { stemOf } from '../../suite/file-names.js'
import { fill } from '../../suite/placeholders.js'
import type { NameRole } from './name-roles.js'

/** An input, and another file whose name or place ties it to that input. Paths are relative to the test folder. */
export interface FileLink {
  readonly input: string
  readonly file: string
  /** Gives `file` for this input, as in `{dir}/{stem}.ref`. For an inline link, a pattern to find in the input. */
  readonly template: string
  readonly role: NameRole
  /** `numbered` is input01 with output01, and `inline` an input that holds what it expects. */
  readonly shape: 'named' | 'case-file' | 'case-folder' | 'numbered' | 'inline'
  /** What the inputs of one suite have in common: a glob of their names, or a template if the shape is `numbered`. */
  readonly kind: string
  /** For `numbered`: the part that the two names share. */
  readonly key?: string
}

/** Inputs of one kind whose files are all named in one way. */
export interface FilePairing extends Pick<FileLink, 'template' | 'role' | 'shape' | 'kind'> {
  readonly links: readonly FileLink[]
}

/** The matrix key of numbered tests. */
export const MATRIX_KEY = 'case'

export function pathFor(template: string, input: string): string {
  const values = { input, name: posix.basename(input), stem: stemOf(input), dir: posix.dirname(input) }
  return posix.normalize(fill(template, values))
}

/** The glob for inputs like this one. Extensions that are numbers, as in t.1 and t.2, all count as one kind. */
export function inputKindOf(input: string): string {
  const ending = posix.extname(input)
  return /^\.\d/.test(ending) ? '*' : `*${ending}`
}
