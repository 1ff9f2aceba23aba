import { sizeOf } from '../../base/content.js'
import { isInside, shownPath } from '../../base/paths.js'
import { remarksOnNewOracle } from '../../oracle/new-oracle-remarks.js'
import type { TriedPlan } from './needed-files.js'
import type { Observation } from './observe.js'

export async function notesOnRecording(
  { outputs, programs, callPaths, sawAllFiles, unmatchedGlobs }: Observation,
  { plan, replay }: TriedPlan,
): Promise<string[]> {
  const kept = new Set(plan.outputs.map(({ name }) => name))
  const dropped = outputs.map(({ name }) => name).filter((name) => !kept.has(name))
  const differing = replay?.differing ?? []
  const filled = plan.outputs.filter(({ content }) => sizeOf(content) > 0)
  const remarks: string[] = []
  for (const { name, content } of filled) remarks.push(...(await remarksOnNewOracle(`of ${name}`, content)))
  const outsidePrograms = programs.filter(
    ({ word, path }) => word === 0 && !isInside(callPaths.project, path),
  )
  return [
    differing.length > 0 && `${differing.join(', ')} changed when the command was run again`,
    ...unmatchedGlobs.map((glob) => `--ignore ${glob} matches no file that the command wrote`),
    dropped.length > 0 && `a replay did not write ${dropped.join(', ')}, so the test leaves that out`,
    !sawAllFiles &&
      `${shownPath(callPaths.base)} holds too many files to watch; only the nearest were watched`,
    ...outsidePrograms.map(({ path }) => `${path} is not in the project, so a clone needs it installed`),
    filled.length === 0 && 'the command wrote nothing, so the test checks little but its exit status',
    ...remarks,
  ].filter((warning) => warning !== false)
}
