import type { Warning } from '../base/warning.js'
import type { TestCase } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import type { CheckedOptions } from './options.js'

/** Warns of flags that apply to none of the chosen tests, since a suite's own setting wins over a flag. */
export function unusedFlags(options: CheckedOptions, tests: readonly TestCase[]): Warning[] {
  const { compare, timeout, retries, maxOutput, shell } = options
  const rules = tests.flatMap(({ outputs }) => outputs.map((output) => output.rules))
  const numeric = rules.filter(({ as, checker }) => checker === undefined && as !== 'bytes' && as !== 'text')
  const flags: readonly (readonly [name: string, given: unknown, inForce: readonly unknown[]])[] = [
    ['tolerance', compare.tolerance, numeric.map(({ tolerance }) => tolerance)],
    ['rel-tolerance', compare.relTolerance, numeric.map(({ relTolerance }) => relTolerance)],
    ['timeout', timeout, tests.map((test) => test.timeout)],
    ['retries', retries, tests.map((test) => test.retries)],
    ['max-output', maxOutput, tests.map((test) => test.maxOutput)],
    ['shell', shell, tests.map((test) => test.shell)],
  ]
  return flags
    .filter(([, given, inForce]) => given !== undefined && !inForce.includes(given))
    .map(([name, given, inForce]) => {
      const reason =
        inForce.length === 0
          ? 'no output is compared by its numbers. Leave it out'
          : `each chosen suite or output has a "${name}" of its own, which wins. Move that to the top of oracle.yml, or leave the flag out`
      return warning('unused-flag', `--${name} ${given} has no effect, as ${reason}`)
    })
}
