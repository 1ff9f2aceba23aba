import { visibleLine } from '../base/display.js'
import { UsageError } from '../base/usage-error.js'

/** Puts the oracle's name in front of any UsageError that `work` throws, so that no format has to know the name. */
export async function withOracleName<Result>(
  name: string | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof UsageError) || name === undefined) throw error
    throw new UsageError(`${visibleLine(name)}: ${error.message}`)
  }
}
