import { UsageError } from '../base/usage-error.js'
import type { OutputSettings, Settings } from './config-schema.js'
import { type Definition, outputEntries } from './definition.js'
import { exitSourceOf } from './expected-exit.js'
import { isFolderGlob, wantedGlobs } from './find-inputs.js'
import { fillGlob, placeholdersIn } from './placeholders.js'

const INPUT_PLACEHOLDERS: readonly string[] = ['input', 'name', 'stem', 'dir']

/** Refuses settings that are each valid, but together would check nothing or the wrong thing. */
export function checkDefinition(definition: Definition): void {
  const { settings, where } = definition
  const refuse = (key: keyof Settings, problem: string): never => {
    throw new UsageError(`${where(key)}: ${problem}`)
  }
  const outputs = Object.keys(settings.outputs ?? {})
  const stream = outputs.find((name) => name === 'stdout' || name === 'stderr')
  const hasInput = settings.inputs !== undefined || definition.preset?.sources !== undefined

  if (settings.command === undefined && outputs.length === 0) {
    refuse('outputs', 'this suite has neither "command" nor "outputs", so it would check nothing. Add one.')
  }
  if (settings.command === undefined && stream) {
    refuse('outputs', `there is no ${stream} without a "command". Add one, or name existing files.`)
  }
  if (settings.stderr === 'merge' && outputs.includes('stderr')) {
    refuse('stderr', 'stderr cannot be both merged into stdout and an output of its own. Remove one.')
  }
  const exit = exitSourceOf(settings)
  if (exit && (exit.file === undefined) === (exit.pattern === undefined)) {
    refuse('exit', '"exit" takes either "file" or "pattern". Give just one.')
  }
  for (const [name, output] of outputEntries(settings)) {
    const problem = problemOfOutput(name, output)
    if (problem) refuse('outputs', `the output "${name}" ${problem}`)
  }
  for (const key of ['requires', 'setup'] as const) {
    if (placeholdersIn(settings[key] ?? '').includes('work'))
      refuse(
        key,
        `"${key}" runs before any test has a scratch folder, so {work} has no value. Name a lasting place.`,
      )
  }
  const hasFolders = wantedGlobs(definition).some(isFolderGlob)
  for (const key of keysWithPatterns(settings)) {
    if (!hasInput) refuse(key, 'a pattern needs an input to search. Add "inputs".')
    if (hasFolders)
      refuse(
        key,
        'a pattern needs a file to search, and these inputs are folders. Name a file in each, as in cases/*/main.c.',
      )
  }
  if (hasFolders && settings.stdin === '{input}') {
    refuse(
      'stdin',
      'these inputs are folders, and stdin must be a file. Name one in each, as in "{input}/in.txt".',
    )
  }
  for (const [key, template, isStoredPath] of templatesOf(settings)) {
    for (const name of placeholdersIn(template)) {
      if (!hasInput && INPUT_PLACEHOLDERS.includes(name)) {
        refuse(key, `{${name}} has no value, as this suite has no inputs. Add "inputs".`)
      }
      if (isStoredPath && name === 'work') {
        refuse(
          key,
          `"${template}" is in the scratch folder, which starts empty and is removed. Name a lasting place.`,
        )
      }
    }
  }
}

function problemOfOutput(
  name: string,
  { oracle, pattern, alternatives, optional }: OutputSettings,
): string | undefined {
  if (oracle === undefined && pattern === undefined) return 'has no "oracle". Add one, or a "pattern".'
  const conflictingKey = Object.entries({ oracle, alternatives, optional }).find(([, value]) => value)?.[0]
  if (pattern !== undefined && conflictingKey)
    return `has a "pattern", which cannot go with "${conflictingKey}". Remove one.`
  const isGlob = name.endsWith('/') || fillGlob(name, {}).pattern !== undefined
  if (!isGlob || (pattern ?? alternatives) === undefined) return undefined
  return `is a glob, and "${alternatives ? 'alternatives' : 'pattern'}" is for one file. Give that file an output of its own.`
}

function keysWithPatterns(settings: Settings): (keyof Settings)[] {
  return [
    typeof settings.args === 'object' && ('args' as const),
    exitSourceOf(settings)?.pattern !== undefined && ('exit' as const),
    outputEntries(settings).some(([, { pattern }]) => pattern !== undefined) && ('outputs' as const),
  ].filter((key) => key !== false)
}

type Template = readonly [key: keyof Settings, template: string, isStoredPath: boolean]

function templatesOf(settings: Settings): Template[] {
  const outputs = outputEntries(settings)
  const of = (key: keyof Settings, isStoredPath: boolean, values: readonly unknown[]): Template[] =>
    values.filter((value) => typeof value === 'string').map((value) => [key, value, isStoredPath])
  return [
    ...of('command', false, [settings.command]),
    ...of('requires', false, [settings.requires]),
    ...of('setup', false, [settings.setup]),
    ...of('cwd', false, [settings.cwd]),
    ...of('env', false, Object.values(settings.env ?? {})),
    ...of('stdin', true, [settings.stdin]),
    ...of('args', true, [settings.args]),
    ...of('exit', true, [exitSourceOf(settings)?.file]),
    ...of('copy', true, settings.copy ?? []),
    ...of(
      'outputs',
      settings.command === undefined,
      outputs.map(([name]) => name),
    ),
    ...of(
      'outputs',
      true,
      outputs.flatMap(([, { oracle, alternatives = [] }]) => [oracle, ...alternatives]),
    ),
  ]
}
