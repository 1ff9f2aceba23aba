/** Thrown for content that cannot be read. It makes the comparison fail, and never becomes a UsageError. */
export class Unreadable extends Error {
  /** `detail` follows a colon in the message, so it starts in lower case and has no full stop. */
  constructor(
    readonly kind: 'cut-short' | 'corrupt' | 'unsupported' | 'past-limit',
    readonly detail: string,
  ) {
    super(detail)
  }
}

export function cutShort(detail: string): Unreadable {
  return new Unreadable('cut-short', detail)
}

export function corrupt(detail: string): Unreadable {
  return new Unreadable('corrupt', detail)
}

/** `feature` is a noun phrase, such as "the compression filter LZO". */
export function unsupported(feature: string): Unreadable {
  return new Unreadable('unsupported', feature)
}
