import type { CommandRequest } from '../process/prepared-command.js'
import { type Definition, suiteOf } from './definition.js'
import { type PlaceholderValues, placeholdersIn } from './placeholders.js'
import { DEFAULT_TIMEOUT_SECONDS, testCommandOf } from './test-command.js'

/** A `requires` or `setup` command. Tests whose commands are equal share one run of it. */
export interface SuiteCommand extends Pick<CommandRequest, 'command' | 'shell' | 'cwd' | 'env'> {
  /** Seconds; 0 for none. */
  readonly timeout: number
}

export function suiteCommandOf(
  key: 'requires' | 'setup',
  { definition, input }: { readonly definition: Definition; readonly input?: string },
  root: string,
  values: PlaceholderValues,
): SuiteCommand | undefined {
  const text = definition.settings[key]
  if (text === undefined) return undefined
  // An override of `env` or `timeout` is for its tests, and must not make the suite's command run again.
  const isOverridden = definition.overridden?.by.some(({ settings }) => key in settings)
  const owner = isOverridden ? definition : suiteOf(definition)
  const { shell, timeout = DEFAULT_TIMEOUT_SECONDS } = owner.settings
  // A variable that differs from test to test is left out, as it too would make the command run once for each test.
  const shared = new Set(['root', ...placeholdersIn(text)])
  const isShared = ([, value]: [string, string]): boolean =>
    placeholdersIn(value).every((name) => shared.has(name) || !(name in values || name === 'work'))
  const settings = {
    command: text,
    shell,
    env: Object.fromEntries(Object.entries(owner.settings.env ?? {}).filter(isShared)),
    // A `cwd` that the user wrote is not used, as it may be a test's own folder, or one that `setup` has yet to
    // make.
    cwd: owner.isWritten?.('cwd') ? undefined : owner.settings.cwd,
  }
  const { command, cwd, env } = testCommandOf({ definition: { ...owner, settings }, input }, root, values, [])
  return {
    command: command?.resolve(root) ?? text,
    shell,
    cwd: cwd.resolve(root),
    env: Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value.resolve(root)])),
    timeout,
  }
}
