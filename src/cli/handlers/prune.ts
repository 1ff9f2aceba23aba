import { realpathSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { counted, visibleLine } from '../../base/display.js'
import { isInside, shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { removeFile } from '../../oracle/atomic-write.js'
import { findOrphans } from '../../oracle/orphans.js'
import { projectOf } from '../../oracle/pending.js'
import { loadSuite } from '../../suite/load-suite.js'
import { EXIT } from '../exit-codes.js'
import { askKey, CTRL_C, hasTerminal } from '../keyboard.js'
import { print } from '../print.js'

export async function runPrune(dir: string | undefined, yes: boolean): Promise<number> {
  const { ours, outside } = await orphansIn(dir)
  if (outside.length > 0)
    list(`${counted(outside.length, 'oracle')} without a test, kept as outside the project:`, outside)
  if (ours.length === 0) {
    print(outside.length > 0 ? 'Nothing to delete.\n' : 'Every oracle has a test.\n')
    return EXIT.ok
  }
  list(`${counted(ours.length, 'oracle')} without a test:`, ours)
  if (!yes && !hasTerminal()) {
    throw new UsageError('Nothing was deleted, as there is no terminal to ask on. Add --yes to delete these.')
  }
  const answer = yes ? 'y' : await askKey('Delete? [y/N] ', ['y', 'Y', 'n', 'N', 'q', '\r', '\n'])
  if (answer?.toLowerCase() !== 'y') {
    print('Nothing was deleted.\n')
    return answer === CTRL_C ? EXIT.interrupted : EXIT.ok
  }
  // Seeing the list may have led the user to put a lost input back before answering.
  const still = new Set(yes ? ours : (await orphansIn(dir)).ours)
  const doomed = ours.filter((path) => still.has(path))
  for (const path of doomed) removeFile(path)
  print(`Deleted ${counted(doomed.length, 'oracle')}.\n`)
  return EXIT.ok
}

/** A folder of oracles outside the project may serve other projects too. */
async function orphansIn(dir: string | undefined): Promise<{ ours: string[]; outside: string[] }> {
  const suite = await loadSuite({ dir, withoutProgram: true })
  const project = projectOf(suite.root)
  const all = findOrphans(suite).map((path) => resolve(suite.root, path))
  const isOurs = (path: string): boolean => isInside(project, realpathSync.native(dirname(path)))
  return { ours: all.filter(isOurs), outside: all.filter((path) => !isOurs(path)) }
}

function list(title: string, paths: readonly string[]): void {
  print(`${title}\n${paths.map((path) => `  ${visibleLine(shownPath(path))}\n`).join('')}\n`)
}
