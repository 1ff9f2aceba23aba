import { counted } from '../../base/display.js'
import { isInside } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import type { Recipe } from './entry.js'
import type { Input, Observation } from './observe.js'
import type { Replay, Replayer } from './replay.js'

const MOST_OFFERED_FILES = 5000
const MOST_OFFERED_BYTES = 256 << 20
/** More unnamed inputs than this are a folder that the search could not narrow, not a test's data. */
const MOST_FOUND = 100
const MOST_REPLAYS = 80
const CONFIRMATIONS = 2
const SEARCH_MS = 60_000

export interface Finding {
  readonly recipe: Recipe
  /** The replay of the recipe. */
  readonly replay?: Replay
}

/** What can be told without running the command again. */
export function guessRecipe(seen: Observation, asked: readonly string[]): Finding {
  const named = namedInputs(seen, asked)
  const inputs = seen.available.filter((input) => input.wasChanged || named.includes(input))
  return { recipe: { runsInPlace: false, inputs, outputs: seen.outputs } }
}

/**
 * Finds the files that a command needs by replaying it in a scratch folder: with those that it names,
 * and if that falls short, with all that lay around it, leaving out half after half.
 */
export async function findRecipe(
  seen: Observation,
  asked: readonly string[],
  run: Replayer,
): Promise<Finding> {
  const attempt = async (
    inputs: readonly Input[],
    runsInPlace: boolean = false,
  ): Promise<Required<Finding>> => {
    const replay = await run({ runsInPlace, inputs, outputs: seen.outputs })
    return { recipe: { runsInPlace, inputs, outputs: replay.outputs }, replay }
  }
  const named = namedInputs(seen, asked)
  const isPerfect = ({ replay }: Required<Finding>): boolean => merit(replay) === 2 * seen.outputs.length

  // A named file that was overwritten is most often the output of an earlier run.
  const plain = await attempt(named.filter(({ path, wasChanged }) => !wasChanged || asked.includes(path)))
  if (isPerfect(plain)) return plain
  const usual = plain.recipe.inputs.length === named.length ? plain : await attempt(named)
  if (isPerfect(usual)) return usual

  const groups = offeredGroups(seen, named)
  const full = groups.length === 0 ? usual : await attempt([...named, ...groups.flat()])
  const narrowed = (await beats(full, usual, run))
    ? await narrow(groups, full, (kept) => attempt([...named, ...kept.flat()]))
    : { best: usual, groups: 0 }
  const { best } = narrowed
  const isUsable = best.replay.fault === undefined && narrowed.groups <= MOST_FOUND
  const mayRunInPlace =
    seen.outputs.every(({ kind }) => kind === 'stream') &&
    isInside(seen.where.project, seen.where.cwd) &&
    !seen.available.some(({ wasChanged }) => wasChanged)
  if (mayRunInPlace && !(isUsable && isPerfect(best))) {
    const inPlace = await attempt([], true)
    if (isUsable ? await beats(inPlace, best, run) : inPlace.replay.fault === undefined) return inPlace
  }
  if (isUsable) return best
  const cause = best.replay.fault ?? `it may need any of ${counted(narrowed.groups, 'file')}`
  throw new UsageError(
    `the command does not replay in a scratch folder (${cause}). Name what it reads with --input, and give typed input through a pipe.`,
  )
}

function merit({ outputs, differing }: Replay): number {
  return 2 * outputs.length - differing.length
}

/** Output that varies from run to run can make either look better by luck, so a narrow lead must repeat. */
async function beats(one: Required<Finding>, other: Required<Finding>, run: Replayer): Promise<boolean> {
  if (merit(one.replay) <= merit(other.replay)) return false
  if (one.replay.outputs.length > other.replay.outputs.length) return true
  for (let round = 0; round < CONFIRMATIONS; round++) {
    if (merit(await run(one.recipe)) <= merit(await run(other.recipe))) return false
  }
  return true
}

function namedInputs({ available, where, programs }: Observation, asked: readonly string[]): Input[] {
  const isRunWhereItLies = (path: string): boolean =>
    programs.some((program) => program.path === path && (program.word === 0 || isInside(where.project, path)))
  const named = new Set(where.mentions.map(({ path }) => path).filter((path) => !isRunWhereItLies(path)))
  return available.filter(({ path }) => named.has(path) || asked.some((input) => isInside(input, path)))
}

/** The other files, each alone, except that a folder which the command names is taken whole or not at all. */
function offeredGroups({ available, where, foldersBefore }: Observation, named: readonly Input[]): Input[][] {
  const folders = where.mentions
    .map(({ path }) => path)
    .filter((path) => foldersBefore.has(path) && !isInside(path, where.cwd))
  const groups = new Map<string, Input[]>()
  let room = MOST_OFFERED_BYTES
  for (const input of available.slice(0, MOST_OFFERED_FILES)) {
    if (named.includes(input) || input.size > room) continue
    room -= input.size
    const key = folders.find((folder) => !input.wasChanged && isInside(folder, input.path)) ?? input.path
    groups.set(key, [...(groups.get(key) ?? []), input])
  }
  return [...groups.values()]
}

async function narrow(
  all: readonly Input[][],
  full: Required<Finding>,
  attempt: (groups: readonly Input[][]) => Promise<Required<Finding>>,
): Promise<{ best: Required<Finding>; groups: number }> {
  const deadline = Date.now() + SEARCH_MS
  const halves = (part: readonly Input[][]): Input[][][] =>
    part.length < 2 ? [] : [part.slice(part.length >> 1), part.slice(0, part.length >> 1)]
  const queue = halves(all)
  let [kept, best] = [all, full]
  for (const [count, part] of queue.entries()) {
    if (count >= MOST_REPLAYS || Date.now() > deadline) break
    const dropped = new Set(part)
    const rest = kept.filter((group) => !dropped.has(group))
    const tried = rest.length > 0 ? await attempt(rest) : undefined
    if (tried && merit(tried.replay) >= merit(best.replay)) [kept, best] = [rest, tried]
    else queue.push(...halves(part))
  }
  return { best, groups: kept.length }
}
