import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { escapeRegex } from '../../base/escape-regex.js'
import { statOrNothing } from '../../base/stat.js'
import { mayBeInput, roleByName } from './name-roles.js'
import { type FileLink, inputKindOf } from './pairing.js'

const LARGEST_INPUT_BYTES = 1 << 18

/** A comment that starts with a label, such as `// expect:` or `# =>`. */
const LABEL = /(?<=^|\s)(?:\/\/|#|--|;+|%|!) ?(?:[a-z][a-z _-]{0,20}:|=>)(?= \S)/gim

/** Inputs whose comments say what they expect. */
export function inlineLinks(root: string, files: readonly string[]): FileLink[] {
  return files.filter(mayBeInput).flatMap((input) =>
    [...new Set(smallText(join(root, input)).match(LABEL))].flatMap((label): FileLink[] => {
      const role = label.endsWith('=>') ? 'output' : roleByName(label)
      if (['unknown', 'input', 'leftover'].includes(role)) return []
      const template = `${escapeRegex(label)} ?${role === 'exit' ? '(\\d+)' : '(.*)'}`
      return [{ input, file: input, template, role, shape: 'inline', kind: inputKindOf(input) }]
    }),
  )
}

/** The text of a file, or an empty string if the file is large or cannot be read. */
export function smallText(path: string): string {
  const stats = statOrNothing(path)
  if (!stats?.isFile() || stats.size > LARGEST_INPUT_BYTES) return ''
  try {
    return readFileSync(path, 'latin1')
  } catch {
    return ''
  }
}
