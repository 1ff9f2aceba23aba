import { counted } from '../../base/display.js'
import { isInside } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import type { AvailableFile, Observation } from './observe.js'
import type { Replay, Replayer } from './replay.js'
import type { ReplayPlan } from './suite-entry.js'

const MOST_OFFERED_FILES = 5000
const MOST_OFFERED_BYTES = 256 << 20
/** If more unnamed files than this remain, the search has failed to find the ones that the command needs. */
const MOST_FOUND = 100
const MOST_REPLAYS = 80
const CONFIRMATIONS = 2
const SEARCH_MS = 60_000

export interface TriedPlan {
  readonly plan: ReplayPlan
  /** How the plan fared in a replay. Absent with --no-replay. */
  readonly replay?: Replay
}

/** Takes the files that the command names or changes, which can be told without running it again. */
export function guessNeededFiles(observation: Observation, asked: readonly string[]): TriedPlan {
  const named = namedInputs(observation, asked)
  const inputs = observation.available.filter((input) => input.wasChanged || named.includes(input))
  return { plan: { runsInPlace: false, inputs, outputs: observation.outputs } }
}

/**
 * Finds the files that a command needs by replaying it in a scratch folder. It first tries the files that the
 * command names. If those are not enough, it tries all nearby files, and then narrows them down by halves.
 */
export async function findNeededFiles(
  observation: Observation,
  asked: readonly string[],
  run: Replayer,
): Promise<TriedPlan> {
  const attempt = async (
    inputs: readonly AvailableFile[],
    runsInPlace: boolean = false,
  ): Promise<Required<TriedPlan>> => {
    const replay = await run({ runsInPlace, inputs, outputs: observation.outputs })
    return { plan: { runsInPlace, inputs, outputs: replay.outputs }, replay }
  }
  const named = namedInputs(observation, asked)
  const isPerfect = ({ replay }: Required<TriedPlan>): boolean =>
    scoreOf(replay) === 2 * observation.outputs.length

  // A named file that was overwritten is most often the output of an earlier run.
  const plain = await attempt(named.filter(({ path, wasChanged }) => !wasChanged || asked.includes(path)))
  if (isPerfect(plain)) return plain
  const usual = plain.plan.inputs.length === named.length ? plain : await attempt(named)
  if (isPerfect(usual)) return usual

  const groups = offeredGroups(observation, named)
  const full = groups.length === 0 ? usual : await attempt([...named, ...groups.flat()])
  const narrowed = (await beats(full, usual, run))
    ? await narrow(groups, full, (kept) => attempt([...named, ...kept.flat()]))
    : { best: usual, groups: 0 }
  const { best } = narrowed
  const isUsable = best.replay.fault === undefined && narrowed.groups <= MOST_FOUND
  const mayRunInPlace =
    observation.outputs.every(({ kind }) => kind === 'stream') &&
    isInside(observation.callPaths.project, observation.callPaths.cwd) &&
    !observation.available.some(({ wasChanged }) => wasChanged)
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

/** Two points for each output that the replay reproduced, and one for each that it wrote with other content. */
function scoreOf({ outputs, differing }: Replay): number {
  return 2 * outputs.length - differing.length
}

/** Whether `one` replays better than `other`. Varying output can favour either by luck, so a small lead must repeat. */
async function beats(one: Required<TriedPlan>, other: Required<TriedPlan>, run: Replayer): Promise<boolean> {
  if (scoreOf(one.replay) <= scoreOf(other.replay)) return false
  if (one.replay.outputs.length > other.replay.outputs.length) return true
  for (let round = 0; round < CONFIRMATIONS; round++) {
    if (scoreOf(await run(one.plan)) <= scoreOf(await run(other.plan))) return false
  }
  return true
}

function namedInputs(
  { available, callPaths, programs }: Observation,
  asked: readonly string[],
): AvailableFile[] {
  const isRunWhereItLies = (path: string): boolean =>
    programs.some(
      (program) => program.path === path && (program.word === 0 || isInside(callPaths.project, path)),
    )
  const named = new Set(callPaths.mentions.map(({ path }) => path).filter((path) => !isRunWhereItLies(path)))
  return available.filter(({ path }) => named.has(path) || asked.some((input) => isInside(input, path)))
}

/**
 * The files that the command does not name, in groups that are kept or dropped together. Each file is its own
 * group, except that a folder which the command names is one group.
 */
function offeredGroups(
  { available, callPaths, foldersBefore }: Observation,
  named: readonly AvailableFile[],
): AvailableFile[][] {
  const folders = callPaths.mentions
    .map(({ path }) => path)
    .filter((path) => foldersBefore.has(path) && !isInside(path, callPaths.cwd))
  const groups = new Map<string, AvailableFile[]>()
  let room = MOST_OFFERED_BYTES
  for (const input of available.slice(0, MOST_OFFERED_FILES)) {
    if (named.includes(input) || input.size > room) continue
    room -= input.size
    const key = folders.find((folder) => !input.wasChanged && isInside(folder, input.path)) ?? input.path
    groups.set(key, [...(groups.get(key) ?? []), input])
  }
  return [...groups.values()]
}

/** Drops halves of the groups, then quarters and so on, as long as the replay gets no worse. */
async function narrow(
  all: readonly AvailableFile[][],
  full: Required<TriedPlan>,
  attempt: (groups: readonly AvailableFile[][]) => Promise<Required<TriedPlan>>,
): Promise<{ best: Required<TriedPlan>; groups: number }> {
  const deadline = Date.now() + SEARCH_MS
  const halves = (part: readonly AvailableFile[][]): AvailableFile[][][] =>
    part.length < 2 ? [] : [part.slice(part.length >> 1), part.slice(0, part.length >> 1)]
  const queue = halves(all)
  let [kept, best] = [all, full]
  for (const [count, part] of queue.entries()) {
    if (count >= MOST_REPLAYS || Date.now() > deadline) break
    const dropped = new Set(part)
    const rest = kept.filter((group) => !dropped.has(group))
    const tried = rest.length > 0 ? await attempt(rest) : undefined
    if (tried && scoreOf(tried.replay) >= scoreOf(best.replay)) [kept, best] = [rest, tried]
    else queue.push(...halves(part))
  }
  return { best, groups: kept.length }
}
