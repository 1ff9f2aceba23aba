import { existsSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { startOfFile } from '../base/content.js'
import { relativePath } from '../base/paths.js'
import { isFile } from '../base/stat.js'
import { candidatesFrom } from './candidates.js'
import type { Definition } from './definition.js'
import { hasFailureEnding, isDocument, stemOf } from './file-names.js'
import { globMatcher } from './find-files.js'
import { isFolderGlob, negatedGlobs, wantedGlobs } from './find-inputs.js'
import { capturesIn } from './input-patterns.js'
import { NamedFiles, SEARCHED_BYTES } from './named-files.js'
import { exitFileGlobsOf } from './oracle-globs.js'
import type { Suite } from './test-case.js'

const NOTE_OR_BACKUP = /\.(md|rst|orig|bak|swp)$|~$/i

/** Gives the reason why a file that looks like a test is not run, with what to do. */
type Check = (file: string) => string | undefined

/** Finds the `unused` files that look like a test or part of one, each with the reason why it is not run. */
export function testsNotRun(suite: Suite, unused: readonly string[]): Map<string, string> {
  const present = new Set(unused)
  const checks = [
    ...suite.definitions.map((definition) => nearMiss(suite, definition, present)),
    ...suite.definitions.map(strayExitFile),
    ofAnotherLayout(suite, present),
    ...(suite.layout === 'tree' ? [strayInTree(suite, present), wrongEndingInTree(suite)] : []),
    ...(suite.layout === 'flat' ? [strayInFlat(suite)] : []),
    brokenFolderLink(suite),
  ]
  return new Map(
    unused.flatMap((file): [string, string][] => {
      const reason = checks.map((check) => check(file)).find(Boolean)
      return reason === undefined ? [] : [[file, reason]]
    }),
  )
}

/** A misnamed exit file would leave its test expecting status 0. */
function strayExitFile(definition: Definition): Check {
  const isExitFile = globMatcher(exitFileGlobsOf(definition))
  return (file) =>
    isExitFile(file)
      ? 'it is named like an exit file, but no test has its name. Rename it, delete it, or add it to "exclude"'
      : undefined
}

function ofAnotherLayout({ layout }: Suite, present: ReadonlySet<string>): Check {
  const hidingIt = layout === 'tree' ? 'the folder has Scripts/' : '"inputs" in oracle.yml does not match it'
  const fix = 'Give it a suite in oracle.yml, move it to a folder of its own, or add it to "exclude"'
  return (file) => {
    if (file.endsWith('.in') && (present.has(`${file}.out`) || (layout === 'tree' && !file.includes('/'))))
      return `${hidingIt}. ${fix}`
    const [, above, name = ''] = /^(|.*\/)Scripts\/([^/]+)$/.exec(file) ?? []
    if (above === undefined || !present.has(`${above}Outputs/${stemOf(name)}.out`)) return undefined
    if (above !== '')
      return `only a Scripts/ at the top of the test folder counts. Run ${above} by itself, and add it to "exclude" here`
    return layout === 'tree' ? undefined : `${hidingIt}. ${fix}`
  }
}

function strayInTree({ root, tests }: Suite, present: ReadonlySet<string>): Check {
  const stems = new Set(tests.map(({ input }) => stemOf(input ?? '')))
  return (file) => {
    const [folder, ...below] = file.split('/')
    const [name, path] = [posix.basename(file), below.join('/')]
    if (/^(Inputs\/[^/]+\.in|Args\/[^/]+\.args)$/.test(file))
      return 'no script in Scripts/ has its name. Rename it, or delete it'
    const [, input, args] = /^(?:inputs?\/([^/]+)\.in|args?\/([^/]+)\.args)(?:\.txt)?$/i.exec(file) ?? []
    if (stems.has(input ?? args ?? '/'))
      return `a script reads only ${input === undefined ? `Args/${args}.args` : `Inputs/${input}.in`}. Rename it`
    if (folder !== 'Scripts' || /\.(orig|bak|swp)$|~$/.test(name)) return undefined
    const hasOracle = [stemOf(name), path.slice(0, path.length - name.length) + stemOf(name)].some((stem) =>
      present.has(`Outputs/${stem}.out`),
    )
    if (below.length > 1) return hasOracle ? 'folders in Scripts/ are not searched. Move it up' : undefined
    const isScript = hasOracle || (!name.startsWith('.') && startsWithShebang(resolve(root, file)))
    return isScript ? 'a file with such a name is not taken for a script. Rename it' : undefined
  }
}

/**
 * Finds a file such as Inputs/a.txt, where the script `a` would read Inputs/a.in and has none. Scripts also keep data
 * there and open it themselves, so a file counts only if nothing mentions it and its script never names the folder.
 */
function wrongEndingInTree(suite: Suite): Check {
  const { root, tests, definitions } = suite
  const testsByStem = new Map(tests.map((test) => [stemOf(test.input ?? ''), test]))
  let named: NamedFiles | undefined
  return (file) => {
    const [, folder, name] = /^(Inputs|Args)\/([^/]+)$/.exec(file) ?? []
    if (folder === undefined || name === undefined) return undefined
    if (NOTE_OR_BACKUP.test(name) || hasFailureEnding(name) || isDocument(name)) return undefined
    const [key, ending] = folder === 'Inputs' ? (['stdin', '.in'] as const) : (['args', '.args'] as const)
    const run = stemOf(name)
    const test = testsByStem.get(run) ?? testsByStem.get(run.replace(/\.\d+$/, ''))
    const rightName = `${folder}/${run}${ending}`
    if (test?.input === undefined || existsSync(resolve(root, rightName))) return undefined
    if (definitions.some(({ isWritten }) => isWritten?.(key))) return undefined
    const texts = [startOfFile(test.input, SEARCHED_BYTES), test.command?.resolve(root)]
    named ??= new NamedFiles(suite)
    if (texts.some((text) => text?.includes(folder)) || named.userOf(resolve(root, file), true))
      return undefined
    return `its script is given only ${rightName}. Rename it, or add it to "exclude" if the program opens it`
  }
}

function strayInFlat({ root, definitions, roles }: Suite): Check {
  const hasOwnArgs = definitions.some(({ isWritten }) => isWritten?.('args') || isWritten?.('inputs'))
  return (file) => {
    if (hasOwnArgs) return undefined
    const stem = file.replace(/(\.in)?\.args$|\.in\.txt$/, '')
    const hasTest = (): boolean => roles.of(resolve(root, `${stem}.in`)).length > 0
    if (file.endsWith('.in.txt')) return hasTest() ? undefined : 'the name of an input ends in .in. Rename it'
    if (!file.endsWith('.args')) return undefined
    return hasTest()
      ? `the arguments of ${posix.basename(stem)}.in go in ${posix.basename(stem)}.args. Rename it`
      : 'no input has its name. Rename it, or delete it'
  }
}

/** A link to a folder on a disk that is not mounted hides every test in it. */
function brokenFolderLink({ root, definitions }: Suite): Check {
  const folders = definitions.flatMap((definition) =>
    wantedGlobs(definition).map((glob) => posix.dirname(glob)),
  )
  const couldHoldInputs = globMatcher(folders.filter((folder) => folder !== '.'))
  return (file) =>
    posix.extname(file) === '' && couldHoldInputs(file) && !existsSync(resolve(root, file))
      ? 'it is a broken link, perhaps to a folder of tests. Fix it, or add it to "exclude"'
      : undefined
}

/** Finds a file that `inputs` misses only by its case, or that has an oracle but is hidden or in another folder. */
function nearMiss({ root }: Suite, definition: Definition, present: ReadonlySet<string>): Check {
  const globs = wantedGlobs(definition).filter((glob) => !isFolderGlob(glob))
  const isNegated = globMatcher(negatedGlobs(definition), { dot: true })
  const matches = globMatcher(globs)
  const matchesInAnyCase = globMatcher(globs, { nocase: true })
  const matchesIfShown = globMatcher(globs, { nocase: true, dot: true })
  const endings = new Set(globs.map((glob) => posix.extname(glob)).filter(Boolean))
  const hasOracle = (file: string): boolean =>
    candidatesFrom([{ input: file }], definition, root)
      .flatMap(({ outputs }) => outputs)
      .some(({ oracle, inline }) => {
        if (inline) return isFile(oracle) && capturesIn(oracle, inline.regex).length > 0
        const name = relativePath(root, oracle)
        // A file in another folder counts as a test only if its oracle exists and no test uses that oracle.
        const exists = matchesIfShown(file) ? existsSync(oracle) : present.has(name)
        return exists && name !== file && name.includes(stemOf(file))
      })
  return (file) => {
    if (!(endings.has(posix.extname(file)) || matchesIfShown(file)) || matches(file) || isNegated(file))
      return undefined
    if (matchesInAnyCase(file))
      return 'the case of its name differs from that in "inputs". Rename it, or add it to "exclude"'
    if (!hasOracle(file)) return undefined
    return matchesIfShown(file)
      ? 'wildcards pass over hidden files. Rename it, or name it in "inputs"'
      : '"inputs" does not match it, although it has an oracle. Widen "inputs", or add it to "exclude"'
  }
}

function startsWithShebang(path: string): boolean {
  return startOfFile(path, 2).toString() === '#!'
}
