import { UsageError } from '../base/usage-error.js'
import type { Settings } from './config-schema.js'
import type { Definition } from './definition.js'
import { placeholdersIn } from './placeholders.js'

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
  if (typeof settings.args === 'object' && !hasInput) {
    refuse('args', 'a pattern needs an input to search. Add "inputs".')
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

type Template = readonly [key: keyof Settings, template: string, isStoredPath: boolean]

function templatesOf(settings: Settings): Template[] {
  const outputs = Object.entries(settings.outputs ?? {})
  const of = (key: keyof Settings, isStoredPath: boolean, values: readonly unknown[]): Template[] =>
    values.filter((value) => typeof value === 'string').map((value) => [key, value, isStoredPath])
  return [
    ...of('command', false, [settings.command]),
    ...of('cwd', false, [settings.cwd]),
    ...of('env', false, Object.values(settings.env ?? {})),
    ...of('stdin', true, [settings.stdin]),
    ...of('args', true, [settings.args]),
    ...of('copy', true, settings.copy ?? []),
    ...of(
      'outputs',
      settings.command === undefined,
      outputs.map(([name]) => name),
    ),
    ...of(
      'outputs',
      true,
      outputs.map(([, target]) => (typeof target === 'string' ? target : target.oracle)),
    ),
  ]
}
