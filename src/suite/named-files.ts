import { basename, resolve } from 'node:path'
import { startOfFile } from '../base/content.js'
import { escapeRegex } from '../base/escape-regex.js'
import { relativePath, shownPath } from '../base/paths.js'
import { isFile } from '../base/stat.js'
import { globMatcher } from './find-files.js'
import type { Suite, TestCase } from './test-case.js'

const WORD = /'([^']*)'|"([^"]*)"|[^\s'"<>|&;()=`]+/g
/** How much of a script or an input is searched for the name of a file. */
export const SEARCHED_BYTES = 256 * 1024

/** The files that a suite's commands use without `oracle.yml` giving them a role, such as a mesh or a script. */
export class NamedFiles {
  readonly #suite: Suite
  readonly #paths = new Set<string>()
  readonly #globs = new Set<string>()
  #texts: ReadonlyMap<string, string> | undefined

  constructor(suite: Suite) {
    this.#suite = suite
    for (const test of suite.tests) {
      this.#addWords(wordsOf(test, suite.root), folderOf(test, suite.root))
      for (const before of [test.requires, test.setup])
        if (before) this.#addWords(wordsIn([before.command]), before.cwd)
    }
  }

  #addWords(words: readonly string[], cwd: string): void {
    for (const word of words) {
      if (!/[*?]/.test(word)) this.#paths.add(resolve(cwd, word))
      else if (/\w/.test(word)) this.#globs.add(relativePath(this.#suite.root, resolve(cwd, word)))
    }
  }

  /** Whether a command, filter, checker or variable has this file's path, or a glob of it, as a word. */
  isInCommand(path: string): boolean {
    return this.#paths.has(path) || globMatcher([...this.#globs])(relativePath(this.#suite.root, path))
  }

  /**
   * Says what uses a file: a command, `copy`, or an input or script that mentions it. With `isNameUnique`, a
   * mention of its base name is enough. Otherwise its path from the test folder must be mentioned.
   */
  userOf(path: string, isNameUnique: boolean): string | undefined {
    if (this.isInCommand(path)) return 'a command names it'
    if (this.#suite.tests.some(({ copies }) => copies.some(({ from }) => from === path)))
      return '"copy" takes it'
    const name = isNameUnique ? basename(path) : relativePath(this.#suite.root, path)
    const mention = new RegExp(
      `(?<![\\w.-])${escapeRegex(Buffer.from(name).toString('latin1'))}(?![\\w-]|\\.\\w)`,
    )
    this.#texts ??= this.#readTexts()
    const [file] = [...this.#texts].find(([, text]) => mention.test(text)) ?? []
    return file && `${shownPath(file)} names it`
  }

  #readTexts(): Map<string, string> {
    const read = this.#suite.tests.flatMap(({ input, stdin }) => [input ?? [], stdin ?? []].flat())
    const files = [...new Set([...read, ...this.#paths])].filter(isFile)
    return new Map(files.map((path) => [path, startOfFile(path, SEARCHED_BYTES).toString('latin1')]))
  }
}

/** Whether a test's own command has this file's path as a word. */
export function commandNames(test: TestCase, path: string, root: string): boolean {
  return wordsIn([test.command?.resolve(root)]).some((word) => resolve(folderOf(test, root), word) === path)
}

function folderOf({ cwd }: TestCase, root: string): string {
  return cwd.usesWork ? root : cwd.resolve(root)
}

function wordsOf({ command, env, outputs }: TestCase, root: string): string[] {
  return wordsIn([
    command?.resolve(root),
    ...Object.values(env).map((value) => value.resolve(root)),
    ...outputs.flatMap(({ rules }) => [rules.filter, rules.checker]),
  ])
}

function wordsIn(texts: readonly (string | undefined)[]): string[] {
  const split = (text: string): string[] =>
    [...text.matchAll(WORD)].flatMap(([word, single, double]) => {
      const quoted = single ?? double
      return quoted === undefined ? [word] : [quoted, ...split(quoted)]
    })
  return texts.flatMap((text) => split(text ?? '')).filter((word) => word !== '' && !word.includes('\0'))
}
