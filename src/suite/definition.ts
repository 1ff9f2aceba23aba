import type { Settings } from './config-schema.js'

/** One suite of the model that all three layouts share, before it is expanded into tests. */
export interface Definition {
  readonly settings: Settings
  /** Words the place of one of the settings, for messages. */
  readonly where: (key: keyof Settings) => string
  /** What a preset needs beyond the keys of oracle.yml. */
  readonly preset?: Preset
}

interface Preset {
  /** Stands in for `inputs`. */
  readonly seeds?: readonly Seed[]
  readonly diffsStem?: string
  readonly errFile?: string
  readonly backup?: boolean
}

/** What makes one test, before the matrix multiplies it. */
export interface Seed {
  /** Relative to the root. */
  readonly input?: string
  /** The id, where that is not the input's path. */
  readonly label?: string
  /** Further placeholders. */
  readonly values?: Readonly<Record<string, string>>
}
