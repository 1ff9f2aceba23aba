import { existsSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { isInside, relativePath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { ExpectedFiles } from '../suite/expected-files.js'
import { CONFIG_NAMES, isDocument } from '../suite/file-names.js'
import { describeRole, inputsOf } from '../suite/file-roles.js'
import { excludedByAny } from '../suite/find-inputs.js'
import { commandNames, NamedFiles } from '../suite/named-files.js'
import type { OutputSpec, Suite, TestCase } from '../suite/test-case.js'

interface IntendedWrite {
  /** The oracle would be deleted, as the program no longer writes that file. */
  readonly isRemoval: boolean
  /** The oracle would be new, so it must not take the place of an expected output that the user already has. */
  readonly mayHideAnswer: boolean
}

/** Finds reasons not to write an oracle in the files around it. It reads nothing until it is first asked. */
export class WriteGuards {
  readonly #suite: Suite
  readonly #startedAt = Date.now()
  #expectedFiles: ExpectedFiles | undefined
  #foldersInUse: ReadonlySet<string> | undefined
  #named: NamedFiles | undefined
  #usualEndings: ReadonlySet<string> | undefined

  constructor(suite: Suite) {
    this.#suite = suite
  }

  /** Why this oracle must not be written or deleted, with the fix. */
  obstacleTo(
    test: TestCase,
    spec: OutputSpec,
    oracle: string,
    { isRemoval, mayHideAnswer }: IntendedWrite,
  ): string | undefined {
    const answer = mayHideAnswer ? this.#unusedAnswer(test, spec) : undefined
    const obstacle = answer ?? this.#otherUse(test, spec, oracle, isRemoval)
    if (obstacle !== undefined || !isRemoval || spec.kind !== 'glob') return obstacle
    return this.#oracleOfOtherGlob(test, oracle) ?? this.#possibleUserFile(test, spec, oracle)
  }

  /** Two tests' globs may match one file, as `a*.dat` and `a1*.dat` do. The other test may still write it. */
  #oracleOfOtherGlob(test: TestCase, oracle: string): string | undefined {
    const isOwn = (other: OutputSpec): boolean =>
      test.outputs.some((own) => own.oracle === other.oracle && own.pattern === other.pattern)
    const role = this.#suite.roles.of(oracle).find((role) => role.kind === 'oracle' && !isOwn(role.output))
    if (!role) return undefined
    return `${relativePath(this.#suite.root, oracle)} is also ${describeRole(role)}; give each test's oracles a folder of their own`
  }

  /**
   * A README among a glob's oracles may be the user's own, or an output that the program has stopped writing. Nothing
   * tells which, so it is neither deleted nor passed over. The same holds for every file where the oracles share
   * their folder with inputs or with an oracle.yml, or where a test runs in that folder.
   */
  #possibleUserFile(test: TestCase, spec: OutputSpec, oracle: string): string | undefined {
    this.#foldersInUse ??= foldersInUse(this.#suite)
    const isShared =
      this.#foldersInUse.has(spec.oracle) ||
      [this.#suite.root, ...inputsOf(test)].some((path) => isInside(spec.oracle, path)) ||
      foldersAround(oracle).some((folder) => isInside(spec.oracle, folder) && hasConfig(folder))
    if (!isShared && !isDocument(oracle)) return undefined
    return `${relativePath(this.#suite.root, oracle)} is among the oracles, but the program does not write it; move it out of that folder if it is yours, or else delete it`
  }

  /** An oracle that the tests also read must not be replaced. */
  #otherUse(test: TestCase, spec: OutputSpec, oracle: string, isRemoval: boolean): string | undefined {
    if (!existsSync(oracle)) return undefined
    const use = this.#useByOwnTest(test, spec, oracle, isRemoval) ?? this.#useOfGlobMember(spec, oracle)
    const fix =
      spec.kind === 'glob' ? 'give the oracles a folder of their own' : 'give the oracle another path'
    return use && `${relativePath(this.#suite.root, oracle)} is also ${use}; ${fix}`
  }

  /**
   * How the test itself uses its oracle. A wildcard in `copy` often takes oracles too, which alone is no obstacle.
   */
  #useByOwnTest(test: TestCase, spec: OutputSpec, oracle: string, isRemoval: boolean): string | undefined {
    if (test.copies.some(({ from, isNamed }) => from === oracle && (isNamed || isRemoval)))
      return 'a file that "copy" gives the test'
    // When a glob's oracles lie in the input folder itself, a file that the program does not write may be an input.
    const { roles } = this.#suite
    const holder = roles
      .inputFoldersAround(oracle)
      .find((role) => isInside(spec.oracle, role.test?.input ?? ''))
    // A file that is copied in and then rewritten by the program may be an input too.
    const isGiven = spec.kind === 'glob' && test.copies.some(({ from }) => from === oracle)
    if (holder && (isRemoval || isGiven)) return describeRole(holder)
    return spec.kind !== 'glob' && commandNames(test, oracle, this.#suite.root)
      ? 'named by its command'
      : undefined
  }

  /**
   * A glob takes each matching file for an oracle, so a file's other roles cannot be checked when the suite loads.
   */
  #useOfGlobMember(spec: OutputSpec, oracle: string): string | undefined {
    if (spec.kind !== 'glob') return undefined
    const { roles } = this.#suite
    const target = roles.keys.target(oracle)
    const isLink = target !== roles.keys.entry(oracle)
    const role = roles
      .of(target)
      .find(({ kind, test }) => (kind === 'oracle' ? isLink : test?.stdin !== oracle))
    if (role) return `${isLink ? 'a link to ' : ''}${describeRole(role)}`
    this.#named ??= new NamedFiles(this.#suite)
    return this.#named.isInCommand(oracle) ? 'named by a command' : undefined
  }

  /**
   * A new oracle is whatever the program prints. If the right answer lies unused beside it, recording could hide a
   * bug.
   */
  #unusedAnswer(test: TestCase, spec: OutputSpec): string | undefined {
    const { layout, root, definitions } = this.#suite
    const found = this.#expectedFileOf(test, spec)
    if (!found || (layout === 'config' && !found.isSure)) return undefined
    const name = relativePath(root, found.path)
    // The program itself may write a.out beside a.in.
    const isNew = (statOrNothing(found.path)?.mtimeMs ?? 0) > this.#startedAt
    this.#named ??= new NamedFiles(this.#suite)
    const isExcluded = excludedByAny(definitions)(name)
    if (isNew || isExcluded || this.#named.isInCommand(found.path)) return undefined
    if (!found.isSure && this.#isUsual(extname(found.path))) return undefined
    const fix = layout === 'config' ? 'name it in "outputs"' : 'run "oracle-regress init" to use it'
    return `${name} looks like the expected output, so no oracle was recorded; ${fix}, or add --regen --force to record one anyway`
  }

  #expectedFileOf(test: TestCase, spec: OutputSpec): ReturnType<ExpectedFiles['of']> {
    this.#expectedFiles ??= new ExpectedFiles(this.#suite)
    return this.#expectedFiles.of(test, spec)
  }

  /**
   * Whether tests that already had an oracle also have such a file beside them, which shows that it is not their
   * answer.
   */
  #isUsual(ending: string): boolean {
    this.#usualEndings ??= new Set(
      this.#suite.tests.flatMap((test) =>
        test.outputs
          .filter(({ oracle }) => (statOrNothing(oracle)?.mtimeMs ?? this.#startedAt) < this.#startedAt)
          .flatMap((spec) => this.#expectedFileOf(test, spec) ?? [])
          .map(({ path }) => extname(path)),
      ),
    )
    return this.#usualEndings.has(ending)
  }
}

/** The folders in which a test runs or has its input, and all the folders around those. */
function foldersInUse({ root, tests }: Suite): Set<string> {
  const inputFolders = tests.flatMap(({ input }) => (input === undefined ? [] : [dirname(input)]))
  const workingFolders = tests.flatMap(({ cwd }) => (cwd.usesWork ? [] : [cwd.resolve(root)]))
  const folders = new Set([...inputFolders, ...workingFolders])
  return new Set([...folders].flatMap((folder) => [folder, ...foldersAround(folder)]))
}

function foldersAround(path: string): string[] {
  const parent = dirname(path)
  return parent === path ? [] : [parent, ...foldersAround(parent)]
}

function hasConfig(folder: string): boolean {
  return CONFIG_NAMES.some((name) => existsSync(join(folder, name)))
}
