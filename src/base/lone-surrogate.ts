/**
 * A message if the value is a string with half of a two-part character. UTF-8 writes every such half as U+FFFD, so
 * different strings would compare equal.
 */
export function loneSurrogateProblem(value: unknown, subject: string): string | undefined {
  const index = typeof value === 'string' ? value.search(/\p{Surrogate}/u) : -1
  if (index === -1) return undefined
  return `${subject} has half of a character (a lone surrogate) at index ${index}, which a text file cannot hold. Put the string in an array, to compare it as JSON.`
}
