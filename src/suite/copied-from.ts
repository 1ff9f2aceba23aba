import { resolve } from 'node:path'
import { chunksOf, sizeOf, sliceOf } from '../base/content.js'
import { shownPath } from '../base/paths.js'
import { isFile } from '../base/stat.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { Definition } from './definition.js'
import { warning } from './warning-codes.js'

/**
 * `record` saves a copy of each uncommitted file that a command reads. If that file is really part of the program,
 * such as a template, the test would go on passing with the old copy. So an original gets a warning when no test
 * has an up-to-date copy of it.
 */
export function changedOriginals(definitions: readonly Definition[], root: string): Warning[] {
  const pairs = definitions.flatMap((definition) =>
    Object.entries(definition.settings['copied-from'] ?? {}).map(([copy, original]) => ({
      definition,
      copy: resolve(root, copy),
      original: resolve(root, original),
    })),
  )
  const present = pairs.filter(({ copy, original }) => isFile(copy) && isFile(original))
  const tested = new Set(
    present.filter(({ copy, original }) => isSame(copy, original)).map(({ original }) => original),
  )
  return present
    .filter(({ original }) => !tested.has(original))
    .flatMap(({ definition: { where, settings }, copy, original }) => {
      const text = `${where('copied-from')}: ${shownPath(original)} has changed, but the test uses its old copy ${shownPath(copy)}. If it is part of the program, name it in "copy" in place of the copy. Either way, take it out of "copied-from"`
      return withoutAllowed([warning('original-changed', text)], settings.allow)
    })
}

function isSame(one: string, other: string): boolean {
  if (sizeOf({ path: one }) !== sizeOf({ path: other })) return false
  let offset = 0
  for (const chunk of chunksOf({ path: one })) {
    if (!chunk.equals(sliceOf({ path: other }, offset, chunk.length))) return false
    offset += chunk.length
  }
  return true
}
