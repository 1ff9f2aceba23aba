import { groupBy } from '../../base/group-by.js'
import type { KeyPath } from '../../base/validate.js'
import type { Rules } from '../../compare/index.js'
import { findCandidates } from '../../suite/candidates.js'
import { defineSuites } from '../../suite/define-suites.js'
import { outputEntries, suiteOf } from '../../suite/definition.js'
import type { OutputSpec, Suite } from '../../suite/test-case.js'
import { configText } from '../config-editing/config-file.js'
import { yamlValueAt } from '../config-editing/yaml-edit.js'

/** A suite of oracle.yml, or the top level of a file that has no suites. */
export interface ConfigSuite {
  readonly path: KeyPath
  /** The suite's name for messages. */
  readonly title: string
  /** Every test that its rules apply to. */
  readonly ids: ReadonlySet<string>
  readonly rules: Rules
  readonly outputs: readonly ConfigOutput[]
}

/** One entry of a suite's `outputs`. */
export interface ConfigOutput {
  /** The entry's key. It is absent when the rules belong in the suite's own `compare`. */
  readonly key?: string
  /** The rules in the entry's own `compare`. */
  readonly ownRules: Rules
  /** This output in each test of the suite. */
  readonly specs: ReadonlySet<OutputSpec>
  /** The `specs` that get rules from an entry of `overrides`, so that the suite's rules may not reach them. */
  readonly overridden: ReadonlySet<OutputSpec>
}

export async function configSuitesOf(suite: Suite, program: string | undefined): Promise<ConfigSuite[]> {
  const { root } = suite
  const { definitions } = await defineSuites({ root, flags: { program }, baseDir: '.', withoutProgram: true })
  const tests = new Map(suite.tests.map((test) => [test.id, test]))
  const text = configText(root)
  const hasSuites = yamlValueAt(text, ['suites']) !== undefined
  const candidates = findCandidates(definitions, root)
  return definitions.map((definition, index): ConfigSuite => {
    const own = candidates.filter((one) => suiteOf(one.definition) === definition && tests.has(one.id))
    const specs = own.flatMap(({ id, definition: { settings, overridden } }) => {
      const isOverridden = overridden?.by.some((by) => by.settings.compare ?? by.settings.outputs) ?? false
      const keys = Object.keys(settings.outputs ?? {})
      return (tests.get(id)?.outputs ?? []).map((spec, at) => ({ spec, key: keys[at], isOverridden }))
    })
    const configOutputOf = (some: typeof specs, key?: string): ConfigOutput => ({
      key,
      ownRules: (key !== undefined && outputs.get(key)?.compare) || {},
      specs: new Set(some.map(({ spec }) => spec)),
      overridden: new Set(some.filter(({ isOverridden }) => isOverridden).map(({ spec }) => spec)),
    })
    const path = hasSuites ? ['suites', index] : []
    const outputs = new Map(outputEntries(definition.settings))
    const needsKeys = outputs.size > 1 || [...outputs.values()].some(({ compare }) => compare)
    return {
      path,
      title: hasSuites ? `suite ${definition.settings.name ?? index + 1}` : 'the top level',
      ids: new Set(own.map(({ id }) => id)),
      rules: definition.settings.compare ?? {},
      outputs:
        needsKeys && yamlValueAt(text, [...path, 'outputs'])
          ? groupBy(specs, ({ key }) => key).map((group) => configOutputOf(group, group[0].key))
          : [configOutputOf(specs)],
    }
  })
}
