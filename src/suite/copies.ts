import { statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { Definition } from './definition.js'
import type { FileRoles } from './file-roles.js'
import { findFiles } from './find-files.js'
import { fillGlob, type PlaceholderValues, placeholdersIn } from './placeholders.js'

/** One file that `copy` puts in the scratch folder. */
export interface Copy {
  readonly from: string
  /** Relative to the scratch folder. */
  readonly to: string
  /** `copy` names this very file, and not a wildcard or a folder that holds it. */
  readonly isNamed?: boolean
}

/** What `copy` puts in the scratch folder. As with `cp -r`, `data/*` lands at its top and `data` as a folder. */
export function copiesOf({ settings, where }: Definition, root: string, values: PlaceholderValues): Copy[] {
  const sources = new Map<string, Copy>()
  for (const template of settings.copy ?? []) {
    const copies = copyMatches(template, root, values)
    if (copies.length === 0 && placeholdersIn(template).length === 0) {
      throw new UsageError(
        `${where('copy')}: "${template}" matches no file in ${shownPath(root)}. Fix the path.`,
      )
    }
    for (const copy of copies) {
      const { from, to } = copy
      const earlierSource = sources.get(to)?.from ?? from
      if (earlierSource !== from) {
        throw new UsageError(
          `${where('copy')}: ${shownPath(earlierSource)} and ${shownPath(from)} would both be copied to ${to}. Copy their folders instead.`,
        )
      }
      if (!sources.get(to)?.isNamed) sources.set(to, copy)
    }
  }
  return [...sources.values()]
}

export function copyMatches(template: string, root: string, values: PlaceholderValues): Copy[] {
  const { base, pattern } = fillGlob(template, values)
  const start = resolve(root, base)
  if (pattern !== undefined) {
    return findFiles(start, [pattern, `${pattern}/**`]).map((to) => ({ from: join(start, to), to }))
  }
  const stats = statSync(start, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats ? [{ from: start, to: basename(start), isNamed: true }] : []
  return findFiles(start, ['**'], { dot: true }).map((path) => ({
    from: join(start, path),
    to: start === root ? path : `${basename(start)}/${path}`,
  }))
}

/** Leaves failure files out of a test's copies, as they are deleted before the test runs. */
export function withoutFailureFiles<Test extends { readonly copies: readonly Copy[] }>(
  test: Test,
  roles: FileRoles,
): Test {
  const copies = test.copies.filter(({ from }) => !roles.isFailureFile(from))
  return copies.length === test.copies.length ? test : { ...test, copies }
}
