import { counted, visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { removeFile } from '../../oracle/atomic-write.js'
import { findUnclaimed } from '../../oracle/orphans.js'
import { reasonsToKeep } from '../../oracle/prune-guards.js'
import { listSuiteFolder } from '../../suite/list-folder.js'
import { loadSuite } from '../../suite/load-suite.js'
import { EXIT } from '../exit-codes.js'
import { askKey, CTRL_C, hasTerminal } from '../keyboard.js'
import { print } from '../print.js'

export async function runPrune(dir: string | undefined, yes: boolean): Promise<number> {
  const { orphans, kept } = await orphansIn(dir)
  if (kept.length > 0)
    list(`${counted(kept.length, 'file')} without a test, to delete by hand if you are sure:`, kept)
  if (orphans.length === 0) {
    print(kept.length > 0 ? 'Nothing to delete.\n' : 'Every oracle has a test.\n')
    return EXIT.ok
  }
  list(`${counted(orphans.length, 'oracle')} without a test:`, orphans.map(shownPath))
  if (!yes && !hasTerminal()) {
    throw new UsageError('Nothing was deleted, as there is no terminal to ask on. Add --yes to delete these.')
  }
  const answer = yes ? 'y' : await askKey('Delete? [y/N] ', ['y', 'Y', 'n', 'N', 'q', '\r', '\n'])
  if (answer?.toLowerCase() !== 'y') {
    print('Nothing was deleted.\n')
    return answer === CTRL_C ? EXIT.interrupted : EXIT.ok
  }
  // Seeing the list may have led the user to put a lost input back before answering.
  const still = new Set(yes ? orphans : (await orphansIn(dir)).orphans)
  const deleted = orphans.filter((path) => still.has(path))
  for (const path of deleted) removeFile(path)
  print(`Deleted ${counted(deleted.length, 'oracle')}.\n`)
  return EXIT.ok
}

/** The paths of the oracles that may be deleted, and for each one that is `kept`, a line that says why. */
async function orphansIn(dir: string | undefined): Promise<{ orphans: string[]; kept: string[] }> {
  const suite = await loadSuite({ dir, withoutProgram: true })
  const files = listSuiteFolder(suite)
  const reasonToKeep = reasonsToKeep(suite, files)
  const found = (await findUnclaimed(suite, files)).map((file) => ({
    path: file.path,
    reason: reasonToKeep(file),
  }))
  return {
    orphans: found.filter(({ reason }) => reason === undefined).map(({ path }) => path),
    kept: found.flatMap(({ path, reason }) =>
      reason === undefined ? [] : `${shownPath(path)}: kept as ${reason}`,
    ),
  }
}

function list(title: string, lines: readonly string[]): void {
  print(`${title}\n${lines.map((line) => `  ${visibleLine(line)}\n`).join('')}\n`)
}
