/** A user's regular expression, in Unicode mode unless its syntax rules that out. */
export function userPattern(source: string, flags: string = ''): RegExp {
  try {
    return new RegExp(source, `${flags}u`)
  } catch {
    return new RegExp(source, flags)
  }
}
