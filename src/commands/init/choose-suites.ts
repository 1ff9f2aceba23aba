import { posix } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { checkOnMoreTests, findInvocation } from './find-invocation.js'
import { isFlat, oraclePairings } from './find-pairings.js'
import { type Invocation, scratchInvocations, stdoutInvocations, writtenName } from './invocations.js'
import { namesOracle } from './name-roles.js'
import type { FileLink, FilePairing } from './pairing.js'
import { filesOf, type SuiteFiles, suiteFilesOf } from './suite-files.js'
import type { InvocationTrial, TrialSetup } from './try-invocation.js'

/** Rivals are pairings that claim the same files. Each costs a trial, so only the likeliest few are tried. */
const MOST_RIVALS = 4
const SOURCE_CODE = /\.(c|h|cc|cpp|hpp|f|f90|py|js|ts|sh|go|rs|java|md|html)$/i

export interface GuessedSuite {
  readonly suiteFiles: SuiteFiles
  readonly invocation: Invocation
}

/**
 * Chooses the likeliest pairing, or a rival for the same files that passes more tests in a trial. It then repeats
 * this with the files that are left. Without `context`, only the names decide.
 */
export async function chooseSuites(
  allLinks: readonly FileLink[],
  program: string,
  context?: TrialSetup,
): Promise<GuessedSuite[]> {
  const chosen: GuessedSuite[] = []
  const prefersScripts = program.includes('{input}')
  const rejected = new Set<string>()
  let links = allLinks
  let pairings = oraclePairings(links, prefersScripts)
  for (let [likeliest] = pairings; likeliest; [likeliest] = pairings) {
    const isNamed = namesOracle(likeliest.role)
    // Once a suite is found, files whose names say nothing are taken for its data.
    if (!isNamed && chosen.length > 0) break
    const canTry = context?.trial.hasTimeLeft === true
    const rivals = canTry ? rivalsOf(likeliest, pairings) : [likeliest]
    const tried = canTry ? await bestByTrial(rivals, links, context) : undefined
    const isGuessable = isPlausible(likeliest, context !== undefined, chosen)
    const suite =
      tried ?? (isGuessable ? byNames(suiteFilesOf(likeliest, links), program, chosen) : undefined)
    if (suite) {
      chosen.push(suite)
      const isTaken = takenBy(suite)
      links = links.filter((link) => !isTaken(link))
      pairings = oraclePairings(links, prefersScripts).filter((pairing) => !rejected.has(pairingKey(pairing)))
    } else {
      for (const pairing of isNamed ? [likeliest] : rivals) rejected.add(pairingKey(pairing))
      pairings = pairings.filter((pairing) => !rejected.has(pairingKey(pairing)))
    }
  }
  return chosen
}

function pairingKey({ shape, kind, template }: FilePairing): string {
  return `${shape}\0${kind}\0${template}`
}

function rivalsOf(likeliest: FilePairing, pairings: readonly FilePairing[]): FilePairing[] {
  const files = new Set(likeliest.links.flatMap(({ input, file }) => [input, file]))
  const oracles = new Set(likeliest.links.map(({ file }) => file))
  // When a file is named like an oracle, a copy of the input or an old result must not replace it just by passing.
  const competes = ({ role, links }: FilePairing): boolean =>
    namesOracle(likeliest.role)
      ? links.some(({ input, file }) => oracles.has(file) || (role === likeliest.role && files.has(input)))
      : links.some(({ input, file }) => files.has(input) || files.has(file))
  const sorts = groupBy(pairings.filter(competes), ({ shape, kind }) => [shape, kind])
  const [own = [], ...others] = sorts
  return [...own.slice(0, MOST_RIVALS), ...others.map(([first]) => first).slice(0, MOST_RIVALS - 1)]
}

async function bestByTrial(
  rivals: readonly FilePairing[],
  links: readonly FileLink[],
  context: TrialSetup,
): Promise<GuessedSuite | undefined> {
  let best: { suiteFiles: SuiteFiles; attempt: InvocationTrial; passes: number } | undefined
  for (const rival of rivals) {
    if (!context.trial.hasTimeLeft || rival.links.length <= (best?.passes ?? 0)) continue
    const suiteFiles = suiteFilesOf(rival, links)
    const attempt = await findInvocation(suiteFiles, context)
    const passes = (attempt?.share ?? 0) * rival.links.length
    if (attempt && passes > (best?.passes ?? 0)) best = { suiteFiles, attempt, passes }
  }
  return (
    best && {
      suiteFiles: best.suiteFiles,
      invocation: await checkOnMoreTests(best.suiteFiles, best.attempt, context),
    }
  )
}

/** Whether the file names alone are reason enough to take a pairing for a suite. */
function isPlausible(
  { role, shape, kind, template, links }: FilePairing,
  hasFailedTrial: boolean,
  chosen: readonly GuessedSuite[],
): boolean {
  if (!namesOracle(role)) return !hasFailedTrial && shape !== 'case-folder' && !SOURCE_CODE.test(template)
  // Files beside the oracles of a chosen suite are a second kind of output, which this program does not produce.
  const folders = new Set(links.map(({ input }) => posix.dirname(input)))
  const isFurtherOutput = chosen
    .flatMap(({ suiteFiles }) => suiteFiles.results)
    .some(
      (result) =>
        result.template === template && result.links.some(({ input }) => folders.has(posix.dirname(input))),
    )
  if (isFurtherOutput) return false
  if (chosen.length > 0 && hasFailedTrial && links.length === 1 && template.endsWith(kind.slice(1)))
    return false
  // A loose match of another kind, such as a.po with a-c.ok, is probably chance if it also failed its trial.
  const isLikeOthers = chosen.some(
    ({ suiteFiles: { main } }) => main.kind === kind || main.template === template,
  )
  if (hasFailedTrial && chosen.length > 0 && !isLikeOthers && !/^\{[^_-]*$/.test(template)) return false
  if (shape === 'inline')
    return chosen.length === 0 && links.length > 1 && (role === 'expected' || !hasFailedTrial)
  return shape === 'named' || chosen.length === 0 || links.length > 1
}

function byNames(
  suiteFiles: SuiteFiles,
  program: string,
  chosen: readonly GuessedSuite[],
): GuessedSuite | undefined {
  const writes = writtenName(suiteFiles.main)
  // a.dat.ref beside a.inp is a saved copy of the a.dat that the program writes.
  const isSavedFile =
    /^\{stem\}\.\w+$/.test(writes) &&
    writes !== posix.basename(suiteFiles.main.template) &&
    !/\.(txt|stdout|out|output)$/.test(writes)
  const [inScratch] = isSavedFile ? scratchInvocations(suiteFiles, program) : []
  const invocation = inScratch ? { ...inScratch, writes } : stdoutInvocations(suiteFiles, program)[0]
  if (!invocation) return undefined
  const alike = chosen.find(
    (suite) => suite.suiteFiles.main.kind === suiteFiles.main.kind && !isFlat(suite.suiteFiles.main),
  )
  return {
    suiteFiles,
    invocation:
      alike && !isFlat(suiteFiles.main) && !alike.invocation.writes && !inScratch
        ? alike.invocation
        : invocation,
  }
}

/** Tells which links involve a file or folder that this suite already uses. */
function takenBy({ suiteFiles, invocation }: GuessedSuite): (link: FileLink) => boolean {
  const results = (invocation.results ?? []).flatMap(([, { links }]) => links.map(({ file }) => file))
  const taken = new Set([...filesOf(suiteFiles), ...results])
  const isFolderEach = suiteFiles.main.shape === 'case-file' || suiteFiles.main.shape === 'case-folder'
  const folders = new Set(
    suiteFiles.tests.map(({ input, shape }) => (shape === 'case-folder' ? input : posix.dirname(input))),
  )
  const inputFolders = new Set([...taken].map(posix.dirname))
  return ({ input, file, shape }) =>
    taken.has(input) ||
    taken.has(file) ||
    (isFolderEach && folders.has(posix.dirname(input))) ||
    (shape === 'case-folder' && inputFolders.has(input)) ||
    (shape === 'case-file' && inputFolders.has(posix.dirname(input)))
}
