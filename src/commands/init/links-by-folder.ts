import { posix } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { stemOf } from '../../suite/file-names.js'
import { mayBeInput, namesOracle, roleByName } from './name-roles.js'
import { type FileLink, inputKindOf } from './pairing.js'

/** A folder with more files than this is a collection of tests, and not one test. */
const MOST_FILES = 40

/** A folder for each test: rod/input.txt with rod/expected.txt, or rod/ with rod/expected/energy.csv. */
export function linksByFolder(files: readonly string[]): FileLink[] {
  const folders = groupBy(files, caseFolderOf)
    .filter(({ length }) => length <= MOST_FILES)
    .map((members) => {
      const folder = caseFolderOf(members[0])
      return { folder, names: members.map((file) => posix.relative(`/${folder}`, `/${file}`)) }
    })
  const counts = new Map<string, number>()
  for (const name of folders.flatMap(({ names }) => names)) counts.set(name, (counts.get(name) ?? 0) + 1)
  const recurs = (name: string): boolean => (counts.get(name) ?? 0) > 1

  return folders.flatMap(({ folder, names }) => {
    const inputs = names.filter((name) => mayBeInput(name) && ['input', 'unknown'].includes(roleByName(name)))
    // A file such as a.ref beside a.c is left to `linksByName`, unless other folders use the same name.
    const isTiedByName = (name: string): boolean =>
      !recurs(name) &&
      inputs.some((input) => input !== name && posix.basename(name).startsWith(stemOf(input)))
    const shared = names.filter(
      (name) => (recurs(name) || roleByName(name) !== 'unknown') && !isTiedByName(name),
    )
    const linksFrom = (input: string, start: string, rest: Pick<FileLink, 'shape' | 'kind'>): FileLink[] =>
      shared
        .map((name) => ({
          input,
          file: posix.join(folder, name),
          template: `${start}/${name}`,
          role: roleByName(name),
          ...rest,
        }))
        .filter(({ file }) => file !== input)

    const fromFiles = inputs.flatMap((name) => {
      const isAlone = inputs.filter((other) => inputKindOf(other) === inputKindOf(name)).length === 1
      const isFixed = recurs(name) || isCalledInput(name)
      if (!isFixed && (!isAlone || folder === '.')) return []
      return linksFrom(posix.join(folder, name), '{dir}', {
        shape: 'case-file',
        kind: isFixed ? name : inputKindOf(name),
      })
    })
    const isCase = folder !== '.' && inputs.length > 1 && !inputs.some(isCalledInput)
    return [
      ...fromFiles,
      ...(isCase ? linksFrom(folder, '{input}', { shape: 'case-folder', kind: '*' }) : []),
    ]
  })
}

function isCalledInput(name: string): boolean {
  return /^[a-z]+$/i.test(stemOf(name)) && roleByName(stemOf(name)) === 'input'
}

/** The files of rod/expected/ belong to rod/. */
function caseFolderOf(file: string): string {
  const folder = posix.dirname(file)
  const name = posix.basename(folder)
  return /^[a-z]+([_-](out|result)\w*)?$/i.test(name) && namesOracle(roleByName(name))
    ? posix.dirname(folder)
    : folder
}
