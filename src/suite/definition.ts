import type { OutputSettings, Settings } from './config-schema.js'

/** One suite's settings, before they are expanded into tests. The flat and tree layouts each give one too. */
export interface Definition {
  readonly settings: Settings
  /** The id of its test, where it has neither a name nor inputs. */
  readonly fallbackName?: string
  /** Whether the user wrote this setting, in the suite or at the top of oracle.yml. */
  readonly isWritten?: (key: keyof Settings) => boolean
  /** Gives the file and line of a setting, for messages. */
  readonly where: (key: keyof Settings) => string
  /** What a preset needs beyond the keys of oracle.yml. */
  readonly preset?: Preset
  /** The overrides at the top of oracle.yml, then the suite's own. */
  readonly overrides?: readonly Override[]
  /** Set when this is another definition with some of its overrides applied. */
  readonly overridden?: { readonly suite: Definition; readonly by: readonly Override[] }
}

/** One entry of `overrides`. */
export interface Override {
  readonly match: readonly string[]
  readonly settings: Settings
  readonly where: (key: keyof Settings | 'match') => string
}

interface Preset {
  /** The tests of a tree layout, which no glob of `inputs` could describe. */
  readonly sources?: readonly TestSource[]
  readonly diffsStem?: string
  readonly errFile?: string
  readonly backup?: boolean
}

/** What makes one test, before the matrix multiplies it. */
export interface TestSource {
  /** Relative to the test folder. */
  readonly input?: string
  readonly isFolder?: boolean
  /** The entries of `inputs` that match it. */
  readonly globs?: readonly string[]
  /** An entry of `inputs` names this very path, with no wildcard. */
  readonly isNamed?: boolean
  /** The id, where that is not the input's path. */
  readonly label?: string
  /** Further placeholders. */
  readonly values?: Readonly<Record<string, string>>
}

/** The settings that the flat or the tree layout is short for. */
export type PresetLayout = Pick<Definition, 'settings' | 'preset'>

/** The entries of `outputs`, each in its long form. */
export function outputEntries({ outputs = {} }: Settings): [key: string, output: OutputSettings][] {
  return Object.entries(outputs).map(([key, output]) => [
    key,
    typeof output === 'string' ? { oracle: output } : output,
  ])
}

/** The suite as oracle.yml gives it, before any override. */
export function suiteOf(definition: Definition): Definition {
  return definition.overridden?.suite ?? definition
}
