import { basename, dirname, extname, join } from 'node:path'
import { startOfFile } from '../base/content.js'
import { stemOf } from './file-names.js'
import { entriesOf } from './list-folder.js'
import type { OutputSpec, Suite, TestCase } from './test-case.js'

/** Endings that only an expected output has. */
const SURE_ENDING = /^[._-](ans|answer|expected|expect|exp|golden|gold|correct|ok)(\.(txt|out))?$/i
/** Endings of an expected output that a program's last output, or its data, may also have. */
const LIKELY_ENDING = /^[._-](ref|reference|good|out|output|stdout|results?|res|sol)(\.(txt|out))?$/i
const SURE_NAME = /^(expected|golden|gold|answers?)([_-]?(out|output|result)s?)?$/i
const LIKELY_NAME = /^(ref|reference|baseline|result|output|out)s?([_-]?(out|output|result)s?)?$/i

/** A file that looks like the expected output of a test, but that the suite has no use for. */
interface ExpectedFile {
  readonly path: string
  readonly isSure: boolean
}

/** Finds files that look like a test's expected output. It lists each folder once, when it first needs it. */
export class ExpectedFiles {
  readonly #suite: Suite
  readonly #listings = new Map<string, FolderListing>()

  constructor(suite: Suite) {
    this.#suite = suite
  }

  /**
   * For `a.in`, this finds `a.ans`, `a.in.expected` or `expected/a.txt`, or `expected.txt` in a folder of its own.
   */
  of({ input, isFolder }: TestCase, { oracle, kind, inline }: OutputSpec): ExpectedFile | undefined {
    if (input === undefined || kind === 'glob' || inline) return undefined
    const home = dirname(input)
    const stems = [...new Set([stemOf(input), basename(input), stemOf(oracle), asOutputName(stemOf(input))])]
    const found = [
      ...[...new Set([home, dirname(oracle)])].flatMap((folder) =>
        this.#beside(folder, stems, stemOf(input)),
      ),
      ...[home, dirname(home)].flatMap((folder) => this.#inFoldersBelow(folder, stems)),
      ...(isFolder ? this.#answerFilesIn(input) : this.#ofOwnFolder(input)),
    ].filter(({ path }) => this.#suite.roles.isUnnamed(path) && !isCompiled(path))
    return found.find(({ isSure }) => isSure) ?? found[0]
  }

  #beside(folder: string, stems: readonly string[], inputStem: string): ExpectedFile[] {
    return stems.flatMap((stem) =>
      this.#list(folder)
        .startingWith(stem)
        .flatMap((name) => {
          const ending = name.slice(stem.length)
          const isRenamed = stem === asOutputName(inputStem) && stem !== inputStem && stemOf(name) === stem
          const isSure = SURE_ENDING.test(ending)
          return isSure || isRenamed || LIKELY_ENDING.test(ending)
            ? [{ path: join(folder, name), isSure }]
            : []
        }),
    )
  }

  #inFoldersBelow(parent: string, stems: readonly string[]): ExpectedFile[] {
    return this.#list(parent).answerFolders.flatMap((folder) =>
      stems
        .flatMap((stem) => this.#list(join(parent, folder)).startingWith(stem))
        .filter((name) => stems.includes(name) || stems.includes(stemOf(name)))
        .map((name) => ({ path: join(parent, folder, name), isSure: SURE_NAME.test(folder) })),
    )
  }

  #ofOwnFolder(input: string): ExpectedFile[] {
    const { answerFiles, endings } = this.#list(dirname(input))
    if (
      endings.get(extname(input)) !==
      1 + answerFiles.filter((name) => extname(name) === extname(input)).length
    )
      return []
    return this.#answerFilesIn(dirname(input))
  }

  #answerFilesIn(folder: string): ExpectedFile[] {
    return this.#list(folder).answerFiles.map((name) => ({
      path: join(folder, name),
      isSure: SURE_NAME.test(stemOf(name)),
    }))
  }

  #list(folder: string): FolderListing {
    const listing = this.#listings.get(folder) ?? listingOf(folder)
    this.#listings.set(folder, listing)
    return listing
  }
}

/** `a.out` may be a compiled program and not an output. ELF and 64-bit Mach-O files start with these bytes. */
function isCompiled(path: string): boolean {
  return ['7f454c46', 'cffaedfe'].includes(startOfFile(path, 4).toString('hex'))
}

/** `input01` gives `output01`. */
function asOutputName(stem: string): string {
  return stem.replace(/(?<![a-z])in(put)?(?![a-z])/, 'out$1')
}

interface FolderListing {
  startingWith(stem: string): string[]
  /** The files whose name says that they hold expected output. */
  readonly answerFiles: readonly string[]
  readonly answerFolders: readonly string[]
  /** How many files have each extension. */
  readonly endings: ReadonlyMap<string, number>
}

function listingOf(folder: string): FolderListing {
  const entries = entriesOf(folder)
  const files = entries
    .filter((entry) => !entry.isDirectory())
    .map(({ name }) => name)
    .sort()
  const isNamedAsAnswer = (name: string): boolean => SURE_NAME.test(name) || LIKELY_NAME.test(name)
  const endings = new Map<string, number>()
  for (const name of files) endings.set(extname(name), (endings.get(extname(name)) ?? 0) + 1)
  // A stem is followed by a dot, a dash, an underscore or nothing, so only those four ranges are searched.
  const startingWith = (stem: string): string[] =>
    [
      files[firstFrom(files, stem)] === stem ? [stem] : [],
      ...['.', '-', '_'].map((mark) => withPrefix(files, stem + mark)),
    ].flat()
  return {
    startingWith,
    answerFiles: files.filter((name) => isNamedAsAnswer(stemOf(name))),
    answerFolders: entries
      .filter((entry) => entry.isDirectory() && isNamedAsAnswer(entry.name))
      .map(({ name }) => name),
    endings,
  }
}

function withPrefix(sorted: readonly string[], prefix: string): string[] {
  return sorted.slice(firstFrom(sorted, prefix), firstFrom(sorted, `${prefix}\uffff`))
}

/** The index of the first name that does not come before `name`. */
function firstFrom(sorted: readonly string[], name: string): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((sorted[middle] ?? '') < name) low = middle + 1
    else high = middle
  }
  return low
}
