import { UsageError } from '../base/usage-error.js'
import type { Settings } from './config-schema.js'
import type { Definition } from './definition.js'
import { fill, placeholdersIn } from './placeholders.js'

const COMMAND_KEYS = ['command', 'requires', 'setup'] as const

/**
 * Puts the program into the commands. It fills {program}, or replaces the default command if no command has that.
 * A program that would go unused is refused, as the run would test something other than what was asked for.
 */
export function withProgram(
  definitions: readonly Definition[],
  program: string | undefined,
  defaultCommand: string | undefined,
): readonly Definition[] {
  const uses = definitions.flatMap((definition) =>
    [definition, ...(definition.overrides ?? [])].flatMap(({ settings, where }) =>
      COMMAND_KEYS.filter((key) => placeholdersIn(settings[key] ?? '').includes('program')).map((key) => ({
        key,
        where,
      })),
    ),
  )
  if (program === undefined) {
    const [use] = uses
    // In the tree layout, {program} defaults to each script's interpreter.
    if (!use || definitions[0]?.preset?.sources) return definitions
    throw new UsageError(
      `${use.where(use.key)}: there is no program to run. Name it with --program (the Action's "program" input), or as "program" in oracle.yml.`,
    )
  }
  const isInCommand = uses.some(({ key }) => key === 'command')
  const inherits = ({ settings }: Definition): boolean =>
    defaultCommand !== undefined && settings.command === defaultCommand
  if (!isInCommand && !definitions.some(inherits)) {
    throw new UsageError(
      `${definitions[0]?.where('command')}: a program was given, but no command uses it. Write {program} in the command, or leave the program out.`,
    )
  }
  return definitions.map((definition) => ({
    ...definition,
    settings: {
      ...filled(definition.settings, program),
      ...(!isInCommand && inherits(definition) && { command: program }),
    },
    overrides: definition.overrides?.map((override) => ({
      ...override,
      settings: filled(override.settings, program),
    })),
  }))
}

function filled(settings: Settings, program: string): Settings {
  const commands = COMMAND_KEYS.flatMap((key) => {
    const text = settings[key]
    return text === undefined ? [] : [[key, fill(text, { program })]]
  })
  return { ...settings, ...Object.fromEntries(commands) }
}
