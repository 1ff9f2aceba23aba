import { basename, dirname, extname, join } from 'node:path'
import { sliceOf } from '../base/content.js'
import { stemOf } from './file-names.js'
import { entriesOf } from './list-folder.js'
import type { OutputSpec, Suite, TestCase } from './test-case.js'

/** Endings that only an expected output has. */
const SURE_ENDING = /^[._-](ans|answer|expected|expect|exp|golden|gold|correct|ok)(\.(txt|out))?$/i
/** These may also be what a program last wrote, or data that it reads. */
const LIKELY_ENDING = /^[._-](ref|reference|good|out|output|stdout|results?|res|sol)(\.(txt|out))?$/i
const SURE_NAME = /^(expected|golden|gold|answers?)([_-]?(out|output|result)s?)?$/i
const LIKELY_NAME = /^(ref|reference|baseline|result|output|out)s?([_-]?(out|output|result)s?)?$/i

/** A file that looks like the expected output of a test, but that the suite has no use for. */
export interface ExpectedFile {
  readonly path: string
  readonly isSure: boolean
}

/** Finds such files. It lists each folder once, when it is first asked about it. */
export class ExpectedFiles {
  readonly #suite: Suite
  readonly #listings = new Map<string, FolderListing>()

  constructor(suite: Suite) {
    this.#suite = suite
  }

  /** For `a.in`: `a.ans`, `a.in.expected`, `expected/a.txt`, or `expected.txt` where a test has its own folder. */
  of({ input, isFolder }: TestCase, { oracle, kind, inline }: OutputSpec): ExpectedFile | undefined {
    if (input === undefined || kind === 'glob' || inline) return undefined
    const home = dirname(input)
    const stems = [...new Set([stemOf(input), basename(input), stemOf(oracle), asOutputName(stemOf(input))])]
    const found = [
      ...[...new Set([home, dirname(oracle)])].flatMap((folder) =>
        this.#beside(folder, stems, stemOf(input)),
      ),
      ...[home, dirname(home)].flatMap((folder) => this.#inFoldersBelow(folder, stems)),
      ...(isFolder ? this.#telltaleFilesIn(input) : this.#ofOwnFolder(input)),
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
    return this.#list(parent).telltaleFolders.flatMap((folder) =>
      stems
        .flatMap((stem) => this.#list(join(parent, folder)).startingWith(stem))
        .filter((name) => stems.includes(name) || stems.includes(stemOf(name)))
        .map((name) => ({ path: join(parent, folder, name), isSure: SURE_NAME.test(folder) })),
    )
  }

  #ofOwnFolder(input: string): ExpectedFile[] {
    const { telltaleFiles, endings } = this.#list(dirname(input))
    if (
      endings.get(extname(input)) !==
      1 + telltaleFiles.filter((name) => extname(name) === extname(input)).length
    )
      return []
    return this.#telltaleFilesIn(dirname(input))
  }

  #telltaleFilesIn(folder: string): ExpectedFile[] {
    return this.#list(folder).telltaleFiles.map((name) => ({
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

/** A compiler calls the program that it makes `a.out`. These are the starts of ELF and of 64-bit Mach-O. */
function isCompiled(path: string): boolean {
  try {
    return ['7f454c46', 'cffaedfe'].includes(sliceOf({ path }, 0, 4).toString('hex'))
  } catch {
    return false
  }
}

/** `input01` gives `output01`. */
function asOutputName(stem: string): string {
  return stem.replace(/(?<![a-z])in(put)?(?![a-z])/, 'out$1')
}

interface FolderListing {
  startingWith(stem: string): string[]
  /** Those whose name says that they hold expected output. */
  readonly telltaleFiles: readonly string[]
  readonly telltaleFolders: readonly string[]
  /** How many files have each extension. */
  readonly endings: ReadonlyMap<string, number>
}

function listingOf(folder: string): FolderListing {
  const entries = entriesOf(folder)
  const files = entries
    .filter((entry) => !entry.isDirectory())
    .map(({ name }) => name)
    .sort()
  const isTelltale = (name: string): boolean => SURE_NAME.test(name) || LIKELY_NAME.test(name)
  const endings = new Map<string, number>()
  for (const name of files) endings.set(extname(name), (endings.get(extname(name)) ?? 0) + 1)
  // A stem ends where a name goes on with a dot, a dash or an underscore, so nothing else need be looked at.
  const startingWith = (stem: string): string[] =>
    [
      files[firstFrom(files, stem)] === stem ? [stem] : [],
      ...['.', '-', '_'].map((mark) => withPrefix(files, stem + mark)),
    ].flat()
  return {
    startingWith,
    telltaleFiles: files.filter((name) => isTelltale(stemOf(name))),
    telltaleFolders: entries
      .filter((entry) => entry.isDirectory() && isTelltale(entry.name))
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
