import type { KeyPath } from '../../base/validate.js'
import type { Rules } from '../../compare/rules/rules.js'
import { candidatesOf } from '../../suite/candidates.js'
import { defineSuites } from '../../suite/definitions.js'
import type { OutputSpec, Suite } from '../../suite/test-case.js'
import { configText } from '../shared/config-file.js'
import { valueAt } from '../shared/yaml-edit.js'

/** A suite of oracle.yml, or the top level where it has none. */
export interface Home {
  readonly path: KeyPath
  /** That place in words. */
  readonly title: string
  /** Every test that its rules apply to. */
  readonly ids: ReadonlySet<string>
  readonly rules: Rules
  readonly outputs: readonly Target[]
}

/** One entry of a suite's `outputs`. */
export interface Target {
  /** Absent where the suite's own `compare` is the place for its rules. */
  readonly key?: string
  /** Those of its own `compare`. */
  readonly ownRules: Rules
  readonly specs: ReadonlySet<OutputSpec>
}

export async function homesOf(suite: Suite, program: string | undefined): Promise<Home[]> {
  const { root } = suite
  const { definitions } = await defineSuites({ root, flags: { program }, baseDir: '.', withoutProgram: true })
  const tests = new Map(suite.tests.map((test) => [test.id, test]))
  const text = configText(root)
  const hasSuites = valueAt(text, ['suites']) !== undefined
  return definitions.map((definition, index): Home => {
    const own = candidatesOf(definition, root, `suite-${index + 1}`).flatMap(({ id }) => tests.get(id) ?? [])
    const path = hasSuites ? ['suites', index] : []
    const { name, outputs = {}, compare: rules = {} } = definition.settings
    const entries = Object.entries(outputs).map(([key, output], position) => ({
      key,
      ownRules: (typeof output !== 'string' && output.compare) || {},
      specs: new Set(own.flatMap((test) => test.outputs[position] ?? [])),
    }))
    const needsKeys = entries.length > 1 || entries.some(({ ownRules }) => Object.keys(ownRules).length > 0)
    const together = { ownRules: {}, specs: new Set(own.flatMap((test) => test.outputs)) }
    return {
      path,
      title: hasSuites ? `suite ${name ?? index + 1}` : 'the top level',
      ids: new Set(own.map(({ id }) => id)),
      rules,
      outputs: needsKeys && valueAt(text, [...path, 'outputs']) ? entries : [together],
    }
  })
}
