import { basename, extname, isAbsolute, posix, resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { isFile } from '../base/stat.js'
import { UsageError } from '../base/usage-error.js'
import type { Definition, Seed } from './definition.js'
import { CONFIG_NAMES, isFailureFile, stemOf } from './file-names.js'
import { findFiles, globMatcher, isGlob } from './find-files.js'
import { outputsOf } from './outputs.js'
import { BUILT_IN_PLACEHOLDERS, type Values } from './placeholders.js'
import type { OutputSpec } from './test-case.js'

/** One input with one matrix combination. It becomes a test unless it is excluded or is an oracle. */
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
  readonly isExcluded: boolean
}

export function candidatesOf(definition: Definition, root: string, fallbackName: string): Candidate[] {
  const { name } = definition.settings
  const combinations = combinationsOf(definition)
  const excludes = exclusionOf(definition)
  return seedsOf(definition, root).flatMap((seed) => {
    const stem =
      [name, seed.label ?? seed.input].filter((part) => part !== undefined).join('/') || fallbackName
    const input = seed.input === undefined ? undefined : resolve(root, seed.input)
    const isExcluded = seed.input !== undefined && excludes(seed.input)
    return combinations.map((combination): Candidate => {
      const variant = Object.entries(combination)
        .map((pair) => pair.join('='))
        .join(',')
      const values = { root, ...inputValues(seed.input), ...seed.values, ...combination }
      const id = variant ? `${stem}:${variant}` : stem
      return {
        id,
        definition,
        seed,
        input,
        variant,
        values,
        isExcluded,
        outputs: outputsOf(definition, root, values),
      }
    })
  })
}

function inputValues(input: string | undefined): Values {
  return input === undefined
    ? {}
    : { input, name: basename(input), stem: stemOf(input), dir: posix.dirname(input) }
}

function seedsOf(definition: Definition, root: string): readonly Seed[] {
  const { settings, preset } = definition
  if (preset?.seeds) return preset.seeds
  if (!settings.inputs) return [{}]
  const globs = settings.inputs.map(fromRoot)
  // A file that is named outright counts even if its name, read as a glob, would not match it.
  const named = globs.filter((glob) => isFile(resolve(root, glob)))
  const absent = globs.find((glob) => !isGlob(glob) && !named.includes(glob))
  if (absent !== undefined) {
    throw new UsageError(
      `${definition.where('inputs')}: the input ${absent} is not a file. Mend the path, or write a glob such as cases/*.dat.`,
    )
  }
  const askedFor = new Set(globs.map(extname))
  const found = findFiles(root, globs.filter(isGlob)).filter(
    (path) =>
      !CONFIG_NAMES.some((name) => name === path) && (!isFailureFile(path) || askedFor.has(extname(path))),
  )
  const paths = [...named, ...found].map((path) => (isAbsolute(path) ? relativePath(root, path) : path))
  return [...new Set(paths)].map((input) => ({ input }))
}

/** `exclude` may name a file, a folder or a glob. In the tree layout, `inputs` narrows the scripts. */
function exclusionOf({ settings, preset }: Definition): (input: string) => boolean {
  const anyOf = (globs: readonly string[]): ((path: string) => boolean) => {
    const plain = globs.map(fromRoot)
    const matches = globMatcher([...plain, ...plain.map((glob) => posix.join(glob, '**'))], {
      dot: true,
      nonegate: true,
    })
    return (path) => plain.includes(path) || matches(path)
  }
  const isExcluded = anyOf(settings.exclude ?? [])
  const isWanted = preset?.seeds && settings.inputs && anyOf(settings.inputs)
  return (input) => isExcluded(input) || isWanted?.(input) === false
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
