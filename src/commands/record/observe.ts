import { join } from 'node:path'
import { type Content, sizeOf } from '../../base/content.js'
import { isInside, relativePath } from '../../base/paths.js'
import { type PassThroughRun, passThrough } from '../../process/pass-through/pass-through.js'
import { maskPaths, type PathLabel } from '../../run/mask-paths.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'
import { globMatcher } from '../../suite/find-files.js'
import { lastingCopy } from '../lasting-copy.js'
import { type CallPaths, type MentionedPath, scratchPathOf } from './call-paths.js'
import { backUp, isUnchanged, scanFiles } from './folder-scan.js'
import { programsIn, projectFiles } from './program-files.js'

/** The folder, inside the test folder, that holds the inputs and oracles of recorded tests. */
export const RECORDED_FOLDER = 'recorded'

/** A file that was there before the run. */
export interface AvailableFile {
  readonly path: string
  /** Where the test will find the file, relative to its scratch folder. */
  readonly scratchPath: string
  /** The path of a file that holds the content from before the run: a backup, or the original if it is unchanged. */
  readonly source: string
  readonly size: number
  /** Whether the test takes the file from the project at each run, and not from a saved copy. */
  readonly isFromProject: () => boolean
  readonly wasChanged: boolean
}

export interface RecordedOutput {
  readonly kind: 'stream' | 'file'
  /** `stdout`, `stderr`, or a path in the scratch folder. */
  readonly name: string
  readonly content: Content
}

/** One run of the command, and what it did to the files around it. */
export interface Observation {
  readonly words: readonly string[]
  readonly callPaths: CallPaths
  readonly commandRun: PassThroughRun
  readonly programs: readonly MentionedPath[]
  /** The files that the command could have read, nearest first. */
  readonly available: readonly AvailableFile[]
  /** What the command printed and wrote, with this machine's folders masked. */
  readonly outputs: readonly RecordedOutput[]
  /** Paths that were there before or after the run. */
  readonly existing: ReadonlySet<string>
  readonly foldersBefore: ReadonlySet<string>
  readonly sawAllFiles: boolean
  /** The globs of --ignore that match no written file. */
  readonly unmatchedGlobs: readonly string[]
}

interface ObserveRequest {
  readonly words: readonly string[]
  readonly callPaths: CallPaths
  readonly env: Readonly<Record<string, string>>
  /** The files and folders that --input names, which are always saved. */
  readonly inputs: readonly string[]
  /** Globs of written files that the test is not to check. */
  readonly ignore: readonly string[]
}

export async function observe(
  { words, callPaths, env, inputs, ignore }: ObserveRequest,
  newPath: () => string,
  signal: AbortSignal,
): Promise<Observation> {
  const named = [...inputs, ...callPaths.mentions.filter(({ word }) => word > 0).map(({ path }) => path)]
  const isAskedFor = (path: string): boolean => inputs.some((input) => isInside(input, path))
  const starts = [...named, callPaths.cwd, callPaths.base]
  const skipped = [RECORDED_FOLDER, ...CONFIG_NAMES].map((name) => join(callPaths.root, name))
  const before = scanFiles(starts, skipped)
  const backups = backUp(before, new Set(named), newPath)
  const programs = programsIn(words, callPaths)
  const belongsToProject = projectFiles(callPaths.project)

  const commandRun = await passThrough(words, env, newPath, signal)

  const after = scanFiles(starts, skipped)
  const available = [...before.files].flatMap(([path, stats]): AvailableFile[] => {
    const wasChanged = !isUnchanged(stats, after.files.get(path))
    const source = backups.get(path) ?? (wasChanged ? undefined : path)
    const isFromProject = (): boolean => !wasChanged && !isAskedFor(path) && belongsToProject(path)
    const [scratchPath, size] = [scratchPathOf(callPaths, path), Number(stats.size)]
    return source === undefined ? [] : [{ path, scratchPath, source, size, isFromProject, wasChanged }]
  })
  const existing = new Set([before, after].flatMap(({ files, folders }) => [...files.keys(), ...folders]))
  const labels = labelsOf(callPaths, existing)
  const output = (kind: RecordedOutput['kind'], name: string, content: Content): RecordedOutput => ({
    kind,
    name,
    content: maskPaths(content, labels, newPath),
  })
  const changed = [...after.files]
    // Only the ctime reveals a file that was written again and then given its old modification time.
    .filter(
      ([path, stats]) =>
        !isUnchanged(before.files.get(path), stats) || before.files.get(path)?.ctimeNs !== stats.ctimeNs,
    )
    .map(([path]) => path)
  const ignored = ignore.map((glob) => changed.filter((path) => isIgnoredBy(glob, path, callPaths)))
  const written = changed
    .filter((path) => !ignored.some((paths) => paths.includes(path)))
    .flatMap((path) =>
      copyIfThere(path, newPath).map((kept) => output('file', scratchPathOf(callPaths, path), kept)),
    )
  return {
    words,
    callPaths,
    commandRun,
    programs: programs.filter(({ path }) => !isAskedFor(path) && !wasRewritten(available, path)),
    available,
    outputs: [
      output('stream', 'stdout', commandRun.stdout),
      ...(sizeOf(commandRun.stderr) > 0 ? [output('stream', 'stderr', commandRun.stderr)] : []),
      ...written,
    ],
    existing,
    foldersBefore: before.folders,
    sawAllFiles: after.isWhole,
    unmatchedGlobs: ignore.filter((_, index) => ignored[index]?.length === 0),
  }
}

/** As in .gitignore, a glob with no slash names a file or folder at any depth. */
function isIgnoredBy(glob: string, path: string, callPaths: CallPaths): boolean {
  const plain = glob.replace(/^\.\/|\/$/g, '')
  const globs = [plain, `${plain}/**`].map((each) => (plain.includes('/') ? each : `**/${each}`))
  const matches = globMatcher(globs, { dot: true, nonegate: true })
  return [relativePath(callPaths.cwd, path), scratchPathOf(callPaths, path)].some(
    (name) => name === plain || matches(name),
  )
}

function wasRewritten(available: readonly AvailableFile[], path: string): boolean {
  return available.some((input) => input.path === path && input.wasChanged)
}

/** A copy of a written file, or nothing if another process has removed the file meanwhile. */
function copyIfThere(path: string, newPath: () => string): Content[] {
  try {
    return [lastingCopy({ path }, newPath)]
  } catch {
    return []
  }
}

/** The masks for this machine's paths. Each path gets the label that it will have when the test runs. */
function labelsOf(callPaths: CallPaths, existing: ReadonlySet<string>): PathLabel[] {
  const { base, root, project, outside, mentions } = callPaths
  const moved = mentions.filter(({ path }) => outside.has(path) && existing.has(path))
  return [
    [project, `<root>/${relativePath(root, project)}`],
    [root, isInside(base, root) ? `<work>/${scratchPathOf(callPaths, root)}` : '<root>'],
    [base, '<work>'],
    ...moved.map(
      ({ typed, path }): PathLabel => [typed.replace(/\/$/, ''), `<work>/${scratchPathOf(callPaths, path)}`],
    ),
  ]
}
