import { availableParallelism } from 'node:os'
import { byId } from '../../base/order.js'
import { checkOptions, type RunOptions } from '../../engine/options.js'
import { planRun } from '../../engine/plan.js'
import { withSession } from '../../process/session.js'
import { benchOf } from '../../run/execute.js'
import { configPath, configText, writeConfig } from '../shared/config-file.js'
import { type Proposal, propose } from './propose.js'
import { type Sampling, type Series, sample, type Trouble } from './sample.js'
import { type Target, targetsOf } from './targets.js'
import { rulesAsYaml, withRules } from './write-rules.js'

/** The rules proposed for one place in oracle.yml. */
export interface Advice extends Omit<Proposal, 'troubles'> {
  readonly target: Target
  /** Empty when there is nothing to set. */
  readonly yaml: string
  /** How many tests the rules would apply to without having been tried on them. */
  readonly untried: number
}

export interface Calibration {
  readonly root: string
  readonly configFile: string
  readonly tests: number
  readonly advice: readonly Advice[]
  readonly troubles: readonly Trouble[]
}

/** Runs the tests several times and finds the rules that their variation calls for. It writes nothing. */
export async function calibrate(given: RunOptions, sampling: Omit<Sampling, 'jobs'>): Promise<Calibration> {
  const options = checkOptions(given)
  const { suite, tests } = await planRun(options)
  const targets = await targetsOf(suite, options.program)
  const selected = new Set(tests.map(({ id }) => id))

  return withSession(async (session) => {
    const bench = benchOf(session, suite.root, sampling.signal)
    const from = Date.now()
    const sampled = await sample(tests, bench, { ...sampling, jobs: options.jobs ?? availableParallelism() })
    const period = { from, to: Date.now() }
    const { troubles } = sampled
    const advice: Advice[] = []
    for (const target of new Set(targets.values())) {
      const own: Series[] = sampled.series.filter(({ spec }) => targets.get(spec) === target)
      if (!own[0]) continue
      const proposal = await propose(own, own[0].spec.rules, period)
      troubles.push(...proposal.troubles)
      const yaml = proposal.reasons.length > 0 ? rulesAsYaml(proposal.rules) : ''
      const untried = [...target.ids].filter((id) => !selected.has(id)).length
      if (yaml || proposal.withheld) advice.push({ ...proposal, target, yaml, untried })
    }
    sampling.signal.throwIfAborted()
    const { root } = suite
    return { root, configFile: configPath(root), tests: tests.length, advice, troubles: troubles.sort(byId) }
  })
}

/** Puts advice into oracle.yml. Returns the pieces that were put there. */
export function applyAdvice({ root, advice }: Calibration): Advice[] {
  const safe = advice.filter(({ yaml, untried }) => yaml !== '' && untried === 0)
  const text = safe.reduce(
    (edited, { target, rules }) => withRules(edited, target.path, rules),
    configText(root),
  )
  if (safe.length > 0) writeConfig(root, text)
  return safe
}
