import { UsageError } from '../../base/usage-error.js'

/** Results often depend on the number of threads, so these variables are saved even without --env. */
const THREAD_COUNT = /^(OMP|MKL|OPENBLAS|JULIA)_NUM_THREADS$/
const ASSIGNMENT = /^([A-Za-z_]\w*)(?:=(.*))?$/s

interface RecordedVariables {
  /** The values for the recorded run, in which a variable of the matrix has its first value. */
  readonly env: Readonly<Record<string, string>>
  readonly matrix: Readonly<Record<string, string[]>>
}

/**
 * Reads the values of --env (`NAME` or `NAME=VALUE`) and --matrix (`NAME=A,B`). A thread count that the top of
 * oracle.yml sets, in `inherited`, is not saved again.
 */
export function variablesOf(
  saved: readonly string[],
  varied: readonly string[],
  inherited: Readonly<Record<string, string>> = {},
): RecordedVariables {
  const counts = Object.keys(process.env).filter((name) => THREAD_COUNT.test(name) && !(name in inherited))
  const env = [...counts, ...saved].map((text): [string, string] => {
    const [, name = '', value = process.env[name]] = ASSIGNMENT.exec(text) ?? []
    if (value !== undefined) return [name, value]
    throw new UsageError(`--env ${text}: no such variable is set. Set it, or write --env NAME=VALUE.`)
  })
  const matrix = varied.map((text): [string, string[]] => {
    const [, name = '', list] = ASSIGNMENT.exec(text) ?? []
    const values = list?.split(',') ?? []
    if (values.length > 1 && new Set(values).size === values.length) return [name, values]
    throw new UsageError(
      `--matrix ${text}: name a variable and two or more different values, as in OMP_NUM_THREADS=1,2,4.`,
    )
  })
  return {
    env: Object.fromEntries([...env, ...matrix.map(([name, [first = '']]) => [name, first])]),
    matrix: Object.fromEntries(matrix),
  }
}
