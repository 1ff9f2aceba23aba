import { existsSync, readFileSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { sliceOf } from '../base/content.js'
import { groupBy } from '../base/group-by.js'
import { relativePath, shownPath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { candidatesFrom } from './candidates.js'
import { ExpectedFiles } from './expected-files.js'
import { CONFIG_NAMES, stemOf } from './file-names.js'
import { globMatcher } from './find-files.js'
import { fromRoot, isNegation, pathMatcher } from './find-inputs.js'
import type { Suite } from './test-case.js'
import { warning } from './warning-codes.js'

const LARGEST_COMPARED_BYTES = 1 << 20
const MAY_BE_EXPECTED = /(^|[/._-])(ans|answers?|exp|expect|expected|gold|golden|correct|ok)([/._-]|$)/i

/** Warnings about files in the test folder that look like part of a test, but that no test uses. `files` lists it. */
export function leftOutFiles(suite: Suite, files: readonly string[]): Warning[] {
  const isExcluded = pathMatcher(suite.definitions.flatMap(({ settings }) => settings.exclude ?? []))
  const nested = files.filter(
    (file) =>
      file.includes('/') && CONFIG_NAMES.some((name) => name === posix.basename(file)) && !isExcluded(file),
  )
  const isUnused = (file: string): boolean =>
    !isExcluded(file) &&
    suite.roles.of(resolve(suite.root, file)).length === 0 &&
    !suite.leftOut.includes(resolve(suite.root, file))
  const copied = new Set(suite.tests.flatMap(({ copies }) => copies.map(({ from }) => from)))
  const unused = files.filter((file) => isUnused(file) && !copied.has(resolve(suite.root, file)))
  const here = unused.filter(
    (file) => !nested.some((config) => file.startsWith(config.replace(/[^/]*$/, ''))),
  )
  const shown = (file: string): string => shownPath(resolve(suite.root, file))
  const notRun = new Map([...otherLayouts(suite, here), ...nearMisses(suite, here)])
  const warnings = [
    ...nested
      .filter((file) => unused.includes(file))
      .map((file) =>
        warning(
          'nested-config',
          `${shown(file)} is not read by this run, so its tests and rules do not count. Run its folder by itself, and add "${posix.dirname(file)}" to "exclude" here`,
        ),
      ),
    ...[...notRun].map(([file, reason]) =>
      warning('test-left-out', `${shown(file)} is not run, as ${reason}`),
    ),
    ...(unused.some((file) => MAY_BE_EXPECTED.test(file)) ? unusedExpectedFiles(suite, isUnused) : []),
  ]
  return [...withoutAllowed(warnings, suite.allow), ...unusedExclusions(suite, files)]
}

type Reasons = [file: string, reason: string][]

/** Files that a layout other than this folder's would run. */
function otherLayouts({ layout, root }: Suite, unused: readonly string[]): Reasons {
  const present = new Set(unused)
  const hidingIt = layout === 'tree' ? 'the folder has Scripts/' : '"inputs" in oracle.yml does not match it'
  const fix = 'Give it a suite in oracle.yml, move it to a folder of its own, or add it to "exclude"'
  return unused.flatMap((file): Reasons => {
    const [folder, name = '', ...deeper] = file.split('/')
    if (file.endsWith('.in') && present.has(`${file}.out`)) return [[file, `${hidingIt}. ${fix}`]]
    if (deeper.length > 0) return []
    if (layout !== 'tree') {
      return folder === 'Scripts' && present.has(`Outputs/${stemOf(name)}.out`)
        ? [[file, `${hidingIt}. ${fix}`]]
        : []
    }
    if (file.endsWith('.in') && name === '') return [[file, `${hidingIt}. ${fix}`]]
    if ((folder === 'Inputs' && name.endsWith('.in')) || (folder === 'Args' && name.endsWith('.args'))) {
      return [[file, 'no script in Scripts/ has its name. Rename it, or delete it']]
    }
    const isScript =
      folder === 'Scripts' &&
      !/\.(orig|bak)$|~$|^\./.test(name) &&
      (present.has(`Outputs/${stemOf(name)}.out`) || startsWithShebang(resolve(root, file)))
    return isScript ? [[file, 'a file with such a name is not taken for a script. Rename it']] : []
  })
}

function startsWithShebang(path: string): boolean {
  try {
    return sliceOf({ path }, 0, 2).toString() === '#!'
  } catch {
    return false
  }
}

/** Files that `inputs` would match but for their case, or but for being hidden although they have an oracle. */
function nearMisses({ definitions, root }: Suite, unused: readonly string[]): Reasons {
  return definitions.flatMap((definition) => {
    const inputs = definition.preset?.sources ? [] : (definition.settings.inputs ?? [])
    const globs = inputs.filter((glob) => !isNegation(glob)).map(fromRoot)
    const isNegated = globMatcher(
      inputs.filter(isNegation).map((glob) => glob.slice(1)),
      { dot: true },
    )
    const [matches, inAnyCase, nearly] = [{}, { nocase: true }, { nocase: true, dot: true }].map((options) =>
      globMatcher(globs, options),
    )
    return unused
      .filter((file) => nearly?.(file) && !matches?.(file) && !isNegated(file))
      .flatMap((file): Reasons => {
        if (inAnyCase?.(file))
          return [
            [file, 'the case of its name differs from that in "inputs". Rename it, or add it to "exclude"'],
          ]
        const outputs = candidatesFrom([{ input: file }], definition, root).flatMap(
          (candidate) => candidate.outputs,
        )
        const hasOracle = outputs.some(
          ({ oracle }) => relativePath(root, oracle).includes(stemOf(file)) && existsSync(oracle),
        )
        return hasOracle
          ? [[file, 'wildcards pass over hidden files. Rename it, or name it in "inputs"']]
          : []
      })
  })
}

/** An oracle may have been recorded from a wrong program, beside the answer that it should have given. */
function unusedExpectedFiles(suite: Suite, isUnused: (file: string) => boolean): Warning[] {
  const expectedFiles = new ExpectedFiles(suite)
  return suite.tests.flatMap((test) => {
    const [output, another] = test.outputs
    const found = output && !another ? expectedFiles.of(test, output) : undefined
    if (!output || !found?.isSure || !isUnused(relativePath(suite.root, found.path))) return []
    if (!isFile(output.oracle) || haveSameWords(output.oracle, found.path)) return []
    const text = `${shownPath(found.path)} looks like the expected output, but the oracle is ${shownPath(output.oracle)}, which differs. Make it the oracle in "outputs", or add it to "exclude"`
    return withoutAllowed([warning('expected-file-unused', text)], test.allow)
  })
}

function haveSameWords(...paths: [string, string]): boolean {
  const [first, second] = paths.map((path) => {
    const size = statOrNothing(path)?.size ?? 0
    return size > LARGEST_COMPARED_BYTES ? size : readFileSync(path, 'latin1').trim().split(/\s+/).join(' ')
  })
  return first === second
}

function unusedExclusions({ definitions, excluded, root }: Suite, files: readonly string[]): Warning[] {
  const known = [...excluded.map(({ input }) => relativePath(root, input ?? root)), ...files]
  const entries = definitions.flatMap(({ settings, where }) =>
    (settings.exclude ?? [])
      .filter((glob) => !known.some(pathMatcher([glob])) && !existsSync(resolve(root, glob)))
      .map((glob) => ({
        allow: settings.allow,
        found: warning(
          'unused-glob',
          `${where('exclude')}: "${glob}" in "exclude" matches no file. Fix the glob, or remove it`,
        ),
      })),
  )
  return groupBy(entries, ({ found }) => found).flatMap(([{ found, allow }]) =>
    withoutAllowed([found], allow),
  )
}
