import { basename, posix, resolve } from 'node:path'
import { grouped } from '../base/display.js'
import { UsageError } from '../base/usage-error.js'
import type { Definition, TestSource } from './definition.js'
import { exitSourceOf } from './expected-exit.js'
import { ERRORS_FOLDER, fileNamePart, stemOf } from './file-names.js'
import { exclusionOf, findInputs } from './find-inputs.js'
import { outputsOf } from './outputs.js'
import { overriding } from './overrides.js'
import { BUILT_IN_PLACEHOLDERS, fill, type PlaceholderValues } from './placeholders.js'
import type { OutputSpec } from './test-case.js'

/** This limit is far above real use, and so many tests still fit in Node's default memory. */
const MOST_TESTS = 200_000

/** One input with one matrix combination. It becomes a test unless it is excluded or has another role. */
export interface Candidate {
  readonly id: string
  /** Its suite, with the overrides that name this candidate applied. */
  readonly definition: Definition
  readonly source: TestSource
  /** An absolute path. */
  readonly input?: string
  readonly isFolder?: boolean
  /** The combination, such as "bins=10,threads=2"; empty without a matrix. */
  readonly variant: string
  /** The values of the placeholders. `{input}` and `{dir}` are relative to the test folder. */
  readonly values: PlaceholderValues
  readonly outputs: readonly OutputSpec[]
  /** The file that would hold its expected exit status. The file need not exist. */
  readonly exitFile?: string
  readonly errFile: string
  readonly backup: boolean
  readonly isExcluded: boolean
}

export function findCandidates(definitions: readonly Definition[], root: string): Candidate[] {
  const found = definitions.map((definition) => ({ definition, sources: findInputs(definition, root) }))
  let total = 0
  for (const { definition, sources } of found) {
    const combinations = Object.values(definition.settings.matrix ?? {}).reduce(
      (product, { length }) => product * length,
      1,
    )
    total += Math.max(1, sources.length) * combinations
    if (total > MOST_TESTS) throw tooManyTests(definition, combinations, total)
  }
  return withFiles(
    found.flatMap(({ definition, sources }) => basesOf(sources, definition, root)),
    root,
  )
}

function tooManyTests({ where }: Definition, combinations: number, total: number): UsageError {
  const [key, cause] =
    combinations > 1
      ? (['matrix', `the matrix has ${grouped(combinations)} combinations, which makes`] as const)
      : (['inputs', 'the inputs make'] as const)
  return new UsageError(
    `${where(key)}: ${cause} ${grouped(total)} tests. A test folder may have ${grouped(MOST_TESTS)}. Narrow "${key}", or split the folder.`,
  )
}

export function candidatesOf(definition: Definition, root: string, fallbackName: string): Candidate[] {
  return candidatesFrom(findInputs(definition, root), { ...definition, fallbackName }, root)
}

export function candidatesFrom(
  sources: readonly TestSource[],
  definition: Definition,
  root: string,
): Candidate[] {
  return withFiles(basesOf(sources, definition, root), root)
}

/** What is known of a candidate before overrides apply. Overrides are matched by id, so the ids must come first. */
type CandidateBase = Omit<Candidate, 'outputs' | 'exitFile' | 'errFile'>

function basesOf(sources: readonly TestSource[], definition: Definition, root: string): CandidateBase[] {
  const { settings, preset } = definition
  const combinations = combinationsOf(definition)
  const excludes = exclusionOf(definition)
  return sources.flatMap((source) => {
    const { isFolder } = source
    const parts = [settings.name, source.label ?? source.input].filter((part) => part !== undefined)
    const stem = parts.join('/') || (definition.fallbackName ?? '')
    const input = source.input === undefined ? undefined : resolve(root, source.input)
    const isExcluded =
      source.input !== undefined &&
      (excludes(source.input) || (isFolder === true && excludes(`${source.input}/`)))
    return combinations.map((combination): CandidateBase => {
      const variant = Object.entries(combination)
        .map((pair) => pair.join('='))
        .join(',')
      const values = { root, ...inputValues(source.input), ...source.values, ...combination }
      const id = variant ? `${stem}:${variant}` : stem
      return {
        id,
        definition,
        source,
        input,
        isFolder,
        variant,
        values,
        isExcluded,
        backup: preset?.backup ?? false,
      }
    })
  })
}

function withFiles(bases: readonly CandidateBase[], root: string): Candidate[] {
  const definitionOf = overriding(bases)
  return bases.map((base) => {
    const { id, variant, values } = base
    const definition = definitionOf(base)
    const template = variant === '' ? definition.preset?.errFile : undefined
    const errFile = resolve(root, template === undefined ? errFileOf(id) : fill(template, values))
    const exitTemplate = exitSourceOf(definition.settings)?.file
    const exitFile = exitTemplate && resolve(root, fill(exitTemplate, values))
    return { exitFile, errFile, outputs: outputsOf(definition, root, values, errFile), ...base, definition }
  })
}

function inputValues(input: string | undefined): PlaceholderValues {
  return input === undefined
    ? {}
    : { input, name: basename(input), stem: stemOf(input), dir: posix.dirname(input) }
}

function errFileOf(id: string): string {
  const steps = id.split('/').map((step) => (step === '..' ? '%2e.' : fileNamePart(step.replace(':', '.'))))
  return `${ERRORS_FOLDER}/${steps.join('/')}.err`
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
