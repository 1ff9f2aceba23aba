import { statSync } from 'node:fs'
import { basename, extname, posix, resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { Definition, Seed } from './definition.js'
import { CONFIG_NAMES, isFailureFile, stemOf } from './file-names.js'
import { findFiles } from './find-files.js'
import { outputsOf } from './outputs.js'
import { BUILT_IN_PLACEHOLDERS, type Values } from './placeholders.js'
import type { OutputSpec } from './test-case.js'

/** One input with one matrix combination. It becomes a test unless its input proves to be an oracle. */
export interface Candidate {
  readonly id: string
  readonly definition: Definition
  readonly seed: Seed
  /** Absolute. */
  readonly input?: string
  /** The combination, such as "bins=10,threads=2"; empty without a matrix. */
  readonly variant: string
  /** The placeholders as paths see them: relative to the root. */
  readonly values: Values
  readonly outputs: readonly OutputSpec[]
}

export function candidatesOf(definition: Definition, root: string, fallbackName: string): Candidate[] {
  const { name } = definition.settings
  const combinations = combinationsOf(definition)
  return seedsOf(definition, root).flatMap((seed) => {
    const stem =
      [name, seed.label ?? seed.input].filter((part) => part !== undefined).join('/') || fallbackName
    const input = seed.input === undefined ? undefined : resolve(root, seed.input)
    return combinations.map((combination): Candidate => {
      const variant = Object.entries(combination)
        .map((pair) => pair.join('='))
        .join(',')
      const values = { root, ...inputValues(seed.input), ...seed.values, ...combination }
      const id = variant ? `${stem}:${variant}` : stem
      return { id, definition, seed, input, variant, values, outputs: outputsOf(definition, root, values) }
    })
  })
}

function inputValues(input: string | undefined): Values {
  return input === undefined
    ? {}
    : { input, name: basename(input), stem: stemOf(input), dir: posix.dirname(input) }
}

function seedsOf({ settings, preset }: Definition, root: string): readonly Seed[] {
  const ignore = (settings.exclude ?? []).map(fromRoot)
  if (preset?.seeds) {
    const kept = new Set(findFiles(root, (settings.inputs ?? ['Scripts/*']).map(fromRoot), { ignore }))
    return preset.seeds.filter((seed) => kept.has(seed.input ?? ''))
  }
  if (!settings.inputs) return [{}]
  const globs = settings.inputs.map(fromRoot)
  // A file that is named outright is taken as it is, whatever characters its name has.
  const named = globs.filter((glob) => isFile(resolve(root, glob)))
  const found = findFiles(
    root,
    globs.filter((glob) => !named.includes(glob)),
    { ignore },
  )
  const askedFor = new Set(globs.map(extname))
  const inputs = found.filter(
    (path) =>
      !CONFIG_NAMES.some((name) => name === path) && (!isFailureFile(path) || askedFor.has(extname(path))),
  )
  const paths = [...named, ...inputs].map((path) =>
    posix.isAbsolute(path) ? relativePath(root, path) : path,
  )
  return [...new Set(paths)].map((input) => ({ input }))
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

export function fromRoot(glob: string): string {
  return glob.replace(/^(\{root\}|\.)\//, '')
}

function combinationsOf({ settings, where }: Definition): Readonly<Record<string, string>>[] {
  let combinations: Readonly<Record<string, string>>[] = [{}]
  for (const [key, values] of Object.entries(settings.matrix ?? {})) {
    if (BUILT_IN_PLACEHOLDERS.some((name) => name === key)) {
      throw new UsageError(
        `${where('matrix')}: {${key}} is a built-in placeholder. Give the matrix key another name.`,
      )
    }
    combinations = combinations.flatMap((earlier) => values.map((value) => ({ ...earlier, [key]: value })))
  }
  return combinations
}
