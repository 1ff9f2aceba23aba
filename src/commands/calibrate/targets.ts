import type { KeyPath } from '../../base/validate.js'
import { candidatesOf } from '../../suite/candidates.js'
import { defineSuites } from '../../suite/definitions.js'
import type { OutputSpec, Suite } from '../../suite/test-case.js'
import { configText } from '../shared/config-file.js'
import { valueAt } from '../shared/yaml-edit.js'

/** The narrowest place in oracle.yml that can hold the rules of an output. */
export interface Target {
  /** The mapping that holds, or is to hold, `compare`. */
  readonly path: KeyPath
  /** That place in words. */
  readonly title: string
  /** Every test that its rules apply to. */
  readonly ids: ReadonlySet<string>
}

export async function targetsOf(suite: Suite, program: string | undefined): Promise<Map<OutputSpec, Target>> {
  const { root } = suite
  const { definitions } = await defineSuites({ root, flags: { program }, baseDir: '.', withoutProgram: true })
  const tests = new Map(suite.tests.map((test) => [test.id, test]))
  const text = configText(root)
  const hasSuites = valueAt(text, ['suites']) !== undefined
  const targets = new Map<OutputSpec, Target>()
  for (const [index, definition] of definitions.entries()) {
    const own = candidatesOf(definition, root, `suite-${index + 1}`).flatMap(({ id }) => tests.get(id) ?? [])
    const ids = new Set(own.map(({ id }) => id))
    const home = hasSuites ? ['suites', index] : []
    const { name, outputs = {} } = definition.settings
    const suiteTitle = hasSuites ? `suite ${name ?? index + 1}` : 'the top level'
    for (const [position, [key, output]] of Object.entries(outputs).entries()) {
      const hasOwnRules = typeof output !== 'string' && output.compare !== undefined
      const target =
        (Object.keys(outputs).length > 1 || hasOwnRules) && valueAt(text, [...home, 'outputs'])
          ? { path: [...home, 'outputs', key], title: `output ${key} of ${suiteTitle}`, ids }
          : undefined
      const shared = position > 0 && !target ? own[0]?.outputs[0] : undefined
      const chosen = target ?? (shared && targets.get(shared)) ?? { path: home, title: suiteTitle, ids }
      for (const spec of own.flatMap((test) => test.outputs[position] ?? [])) targets.set(spec, chosen)
    }
  }
  return targets
}
