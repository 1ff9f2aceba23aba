import { join, resolve, sep } from 'node:path'
import { isStamped } from './failure-stamp.js'
import { FileKeys } from './file-keys.js'
import { CONFIG_NAMES, FAILURE_ENDING, failureFilesOf, withoutPlatform } from './file-names.js'
import { globMatcher } from './find-files.js'
import type { OutputSpec } from './output-spec.js'

/** The files of a test, or of a candidate that may become a test. */
interface TestFiles {
  readonly id: string
  readonly input?: string
  readonly isFolder?: boolean
  readonly stdin?: string
  readonly argsFile?: string
  readonly exitFile?: string
  readonly outputs: readonly OutputSpec[]
  readonly errFile?: string
  readonly backup?: boolean
  readonly isCompareOnly?: boolean
}

interface OracleRole {
  readonly kind: 'oracle'
  readonly test: TestFiles
  readonly output: OutputSpec
}

/** One of an output's `alternatives`. */
interface AlternativeRole extends Omit<OracleRole, 'kind'> {
  readonly kind: 'alternative'
}

/**
 * A `result` is an existing file that a test with no command compares. An `in-input` file lies in an input folder.
 */
export type FileRole =
  | OracleRole
  | AlternativeRole
  | { readonly kind: 'input' | 'in-input' | 'result' | 'failure-file'; readonly test: TestFiles }
  | { readonly kind: 'configuration'; readonly test?: undefined }

interface GlobRole {
  readonly role: FileRole
  readonly holds: (member: string) => boolean
}

/**
 * Knows the role of each file in a suite, by real path. All code that writes, deletes or leaves out a file asks
 * here, so that nothing guesses a role from the ending of a name.
 */
export class FileRoles {
  readonly keys: FileKeys
  readonly #files = new Map<string, FileRole[]>()
  readonly #globs = new Map<string, GlobRole[]>()
  readonly #alternatives = new Map<string, AlternativeRole[]>()
  readonly #inputFolders = new Map<string, FileRole[]>()

  constructor(root: string, tests: readonly TestFiles[], keys: FileKeys = new FileKeys()) {
    this.keys = keys
    for (const name of CONFIG_NAMES) this.#addRead(join(root, name), { kind: 'configuration' })
    for (const test of tests) this.#addTest(test, root)
  }

  /**
   * Every role of the file at `path`, which need not exist. A link has the roles of its own path, not its
   * target's. A file counts as an alternative, or as part of an input folder, only if it has no other role.
   */
  of(path: string): FileRole[] {
    const key = this.keys.entry(path)
    const roles = this.#mainRoles(key, path)
    return roles.length > 0 ? roles : (this.#alternatives.get(key) ?? this.#inputFoldersAround(key))
  }

  /** The outputs whose `alternatives` match a file, whatever other role it has. */
  alternativesAt(path: string): AlternativeRole[] {
    return this.#alternatives.get(this.keys.entry(path)) ?? []
  }

  /** The output that a file is an oracle or an alternative of. */
  answerAt(path: string): OracleRole | AlternativeRole | undefined {
    return this.of(path).find((role) => role.kind === 'oracle' || role.kind === 'alternative')
  }

  /** Whether oracle.yml gives a file no role, beyond lying in an input folder. */
  isUnnamed(path: string): boolean {
    return this.of(path).every(({ kind }) => kind === 'in-input')
  }

  /** The input folders that hold a file, whatever other role it has. */
  inputFoldersAround(path: string): FileRole[] {
    return this.#inputFoldersAround(this.keys.entry(path))
  }

  #inputFoldersAround(key: string): FileRole[] {
    const roles: FileRole[] = []
    for (
      let cut = key.lastIndexOf(sep);
      this.#inputFolders.size > 0 && cut > 0;
      cut = key.lastIndexOf(sep, cut - 1)
    )
      roles.push(...(this.#inputFolders.get(key.slice(0, cut)) ?? []))
    return roles
  }

  #mainRoles(key: string, path: string): FileRole[] {
    const own = this.#at(key, path)
    if (own.some(({ kind }) => kind === 'oracle')) return own
    // A platform's own oracle and its failure files take the roles of the common oracle and its failure files.
    const common = withoutPlatform(key.replace(FAILURE_ENDING, '')) + (FAILURE_ENDING.exec(key)?.[0] ?? '')
    const borrowed = common === key ? [] : this.#at(common, path)
    return [...own, ...borrowed.filter(({ kind }) => kind === 'oracle' || kind === 'failure-file')]
  }

  oracleAt(path: string): OracleRole | undefined {
    return this.of(path).find((role) => role.kind === 'oracle')
  }

  /** Whether a test would write this file when it fails, and nothing else has a use for it. */
  isFailureFile(path: string): boolean {
    const roles = FAILURE_ENDING.test(path) ? this.of(path) : []
    return roles.length > 0 && roles.every(({ kind }) => kind === 'failure-file')
  }

  /** `path` keeps the file's own spelling, which is needed to find its name in a stamp. */
  #at(key: string, path: string): FileRole[] {
    const roles = [...(this.#files.get(key) ?? [])]
    for (
      let cut = key.lastIndexOf(sep);
      this.#globs.size > 0 && cut > 0;
      cut = key.lastIndexOf(sep, cut - 1)
    ) {
      const member = key.slice(cut + 1).replaceAll(sep, '/')
      for (const glob of this.#globs.get(key.slice(0, cut)) ?? [])
        roles.push(...roleInGlob(glob, member, path))
    }
    return roles
  }

  #addTest(test: TestFiles, root: string): void {
    const failureFile: FileRole = { kind: 'failure-file', test }
    for (const path of inputsOf(test)) this.#addRead(path, { kind: 'input', test })
    if (test.isFolder && test.input)
      add(this.#inputFolders, this.keys.folder(test.input), { kind: 'in-input', test })
    if (test.errFile !== undefined) add(this.#files, this.keys.entry(test.errFile), failureFile)
    for (const output of test.outputs) {
      this.#addAnswers(output, test)
      if (test.isCompareOnly) this.#addOutput(resolve(root, output.name), output, { kind: 'result', test })
      if (output.pattern !== undefined) continue
      const { bad, diffs } = failureFilesOf(output, output.oracle)
      for (const path of test.backup ? [bad, diffs, `${output.oracle}.bkp`] : [bad, diffs]) {
        add(this.#files, this.keys.entry(path), failureFile)
      }
    }
  }

  #addAnswers(output: OutputSpec, test: TestFiles): void {
    if (!output.inline) this.#addOutput(output.oracle, output, { kind: 'oracle', test, output })
    for (const { path } of output.alternatives ?? []) {
      for (const key of new Set([this.keys.entry(path), this.keys.target(path)]))
        add(this.#alternatives, key, { kind: 'alternative', test, output })
    }
  }

  #addOutput(path: string, { pattern }: OutputSpec, role: FileRole): void {
    if (pattern === undefined) this.#addRead(path, role)
    else add(this.#globs, this.keys.folder(path), { role, holds: memberMatcher(pattern) })
  }

  /** When a file is read through a link, both the link and its target get the role. */
  #addRead(path: string, role: FileRole): void {
    const [entry, target] = [this.keys.entry(path), this.keys.target(path)]
    add(this.#files, entry, role)
    if (target !== entry) add(this.#files, target, role)
  }
}

/** A test's input, stdin, args and exit files. The input may be a folder. */
export function inputsOf({ input, stdin, argsFile, exitFile }: TestFiles): string[] {
  return [...new Set([input, stdin, argsFile, exitFile])].filter((path) => path !== undefined)
}

const matchers = new Map<string, (member: string) => boolean>()

function memberMatcher(pattern: string): (member: string) => boolean {
  const nocase = process.platform === 'darwin' || process.platform === 'win32'
  const matcher =
    matchers.get(pattern) ??
    globMatcher(process.platform === 'darwin' ? pattern.normalize('NFC') : pattern, { nocase })
  matchers.set(pattern, matcher)
  return matcher
}

/** A glob such as `*` also matches the names of failure files. A stamp tells a failure file from an oracle. */
function roleInGlob({ role, holds }: GlobRole, member: string, path: string): FileRole[] {
  const isMatched = holds(member)
  if (isMatched && !isStamped(path)) return [role]
  if (role.kind !== 'oracle') return []
  const ending = Object.values(failureFilesOf(role.output, '')).find(
    (text) => member.toLowerCase().endsWith(text.toLowerCase()) && member.length > text.length,
  )
  const isFailureFile = isMatched || (ending !== undefined && holds(member.slice(0, -ending.length)))
  return isFailureFile ? [{ kind: 'failure-file', test: role.test }] : []
}

function add<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  const values = map.get(key)
  if (values) values.push(value)
  else map.set(key, [value])
}

/** Words a role for a message, as in `an input of "rod"`. */
export function describeRole({ kind, test }: FileRole): string {
  if (!test) return 'the place of the configuration'
  const noun = {
    input: 'an input',
    'in-input': 'in the input folder',
    alternative: 'an alternative oracle',
    result: 'a result',
    oracle: 'an oracle',
    'failure-file': 'a failure file',
  }
  return `${noun[kind]} of "${test.id}"`
}
