/** Something that may have gone unchecked. It fails a run only under `strict`. */
export interface Warning {
  /** A name that stays the same in later releases, such as `orphan`. `allow` takes it. */
  readonly code: string
  /** One line that names the file or key, and says what to do. */
  readonly message: string
}

/** Each code, with the sentence that the manual gives for it. */
export type WarningCodes = Readonly<Record<string, string>>

export function withoutAllowed<Given extends Warning>(
  warnings: readonly Given[],
  allow: readonly string[] = [],
): Given[] {
  return warnings.filter(({ code }) => !allow.includes(code))
}
