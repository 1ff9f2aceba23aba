import type { CommandContext } from '../compare/index.js'
import type { TestCase } from '../suite/test-case.js'

/** How a test's filters and checkers run. If the test itself has not run, `{work}` is an empty folder. */
export function commandContextOf(test: TestCase, root: string, signal?: AbortSignal): CommandContext {
  return { cwd: root, shell: test.shell, fromSuite: test.valuesFromRoot, timeout: test.timeout, signal }
}
