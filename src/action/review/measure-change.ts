import { plainCause } from '../../base/system-error.js'
import type { CommandContext, Comparison, Rules } from '../../compare/index.js'
import { compare, withoutTolerances } from '../../compare/index.js'
import { changedOracle } from '../../report/oracle-changes.js'
import type { OracleChange } from '../../report/workflow-result.js'
import { cleanEnvironment } from '../runner/secrets.js'

const FILTER_TIMEOUT_SECONDS = 60

interface Versions {
  /** The oracle's path, as the comment shows it. */
  readonly path: string
  readonly before: string
  readonly after: string
  readonly rules: Rules
  /** How a filter or checker runs. */
  readonly commands: CommandContext
}

/** Says what moved in an oracle, however little, and whether the change is within the rules of its test. */
export async function measureChange({
  path,
  before,
  after,
  rules,
  commands,
}: Versions): Promise<OracleChange> {
  const context = { ...commands, name: path, env: cleanEnvironment(), timeout: FILTER_TIMEOUT_SECONDS }
  const under = async (applied: Rules): Promise<Comparison> =>
    (await compare({ path: before }, { path: after }, applied, context)).comparison
  try {
    const exact = await under(withoutTolerances(rules))
    const { equal: tolerated } = await under(rules)
    if (!exact.equal) return { ...changedOracle(path, exact), tolerated }
    return {
      path,
      kind: 'changed',
      summary: 'no value; only layout, or text that is masked or ignored',
      tolerated,
    }
  } catch (error) {
    return { path, kind: 'changed', summary: `not compared: ${plainCause(error)}` }
  }
}
