/** Content that cannot be read. It fails the comparison, and is never an error of the rules. */
export class Unreadable extends Error {
  /** `detail` follows a colon in the message, so it starts in lower case and has no full stop. */
  constructor(
    readonly kind: 'cut-short' | 'corrupt' | 'unsupported' | 'past-limit',
    readonly detail: string,
  ) {
    super(detail)
  }
}

/** Such as `cutShort('it ends after 400 of 512 bytes')`. */
export function cutShort(detail: string): Unreadable {
  return new Unreadable('cut-short', detail)
}

/** Such as `corrupt('the header names no shape')`. */
export function corrupt(detail: string): Unreadable {
  return new Unreadable('corrupt', detail)
}

/** Such as `unsupported('the compression filter LZO')`. */
export function unsupported(feature: string): Unreadable {
  return new Unreadable('unsupported', feature)
}
