import { statOrNothing } from '../base/stat.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import { placeOf, recordedMembers } from './places.js'

/**
 * A command that writes its own oracle would be compared with itself, and always pass.
 * Call this before it runs. The function returned names an oracle that has been written since.
 */
export function watchOracles(test: TestCase): () => string | undefined {
  const before = marksOf(test)
  return () => {
    const after = marksOf(test)
    return [...before.keys(), ...after.keys()].find((oracle) => before.get(oracle) !== after.get(oracle))
  }
}

function marksOf({ outputs }: TestCase): Map<string, string> {
  const marks = new Map<string, string>()
  // A shared oracle may be written at any time by the test that records it, which watches it too.
  for (const spec of outputs.filter(({ follows }) => !follows)) {
    for (const member of membersOf(spec)) {
      const { oracle } = placeOf(spec, member)
      const stats = statOrNothing(oracle)
      if (stats) marks.set(oracle, `${stats.ino} ${stats.size} ${stats.mtimeMs}`)
    }
  }
  return marks
}

function membersOf(spec: OutputSpec): (string | undefined)[] {
  try {
    return spec.kind === 'glob' ? recordedMembers(spec) : [undefined]
  } catch {
    // The comparison meets the same fault, and reports it.
    return []
  }
}
