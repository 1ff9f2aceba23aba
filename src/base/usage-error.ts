/**
 * A mistake in how oracle-regress was called or configured, or a fault of the machine. The message names the
 * place, the cause and the fix. A regression is a result, never an error.
 */
export class UsageError extends Error {
  override readonly name: string = 'UsageError'
}
