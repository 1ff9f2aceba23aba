import { posix } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { mayBeInput, namesOracle, roleByName } from './name-roles.js'
import { type FileLink, MATRIX_KEY } from './pairing.js'

const MOST_NAMESAKES = 8

/**
 * Ways to split a name into the part that a test's files share and a word for the file's role. The word may come
 * first, as in input01.txt and in.melt, or last, as in rod_input.txt.
 */
const SPLITS = [
  /^(?<before>[a-z]+(?:[_-](?:out|in)[a-z]*)?(?:[._-]|(?=\d)))(?<key>.+?)(?<after>\.[a-z]\w*)?$/i,
  /^(?<before>)(?<key>.+)(?<after>[._-][a-z]+\.[a-z]\w*|[_-][a-z]+)$/i,
  /^(?<before>)(?<key>.+)(?<after>\.[a-z]\w*)$/i,
]

/** Links names that differ in one word, so that neither contains the other, such as input01 and output01. */
export function linksByNumber(files: readonly string[]): FileLink[] {
  const parts = files.flatMap((file) =>
    SPLITS.flatMap((split) => {
      const { before = '', key, after = '' } = split.exec(posix.basename(file))?.groups ?? {}
      if (key === undefined) return []
      const folder = posix.dirname(file)
      const isInRoleFolder = roleByName(posix.basename(folder)) !== 'unknown'
      return {
        file,
        key,
        home: isInRoleFolder ? posix.dirname(folder) : folder,
        template: posix.join(folder, `${before}{${MATRIX_KEY}}${after}`),
        role: roleByName(`${isInRoleFolder ? posix.basename(folder) : ''} ${before} ${after}`),
        isStem: before === '' && after === posix.extname(file),
        ownWords: before + after.replace(/\.\w+$/, ''),
      }
    }),
  )
  return groupBy(parts, ({ home, key }) => [home, key])
    .filter(({ length }) => length <= MOST_NAMESAKES)
    .flatMap((group) =>
      group
        .filter(
          ({ file, role, isStem }) => !isStem && mayBeInput(file) && (role === 'input' || role === 'unknown'),
        )
        .flatMap((input) =>
          group
            .filter(({ file, ownWords }) => file !== input.file && ownWords !== input.ownWords)
            // Names often share a word by chance, so one of the two must also say what role its file has.
            .filter(
              ({ role, ownWords }) =>
                input.role === 'input' ||
                (namesOracle(role) && namesOracle(roleByName(ownWords))) ||
                !['unknown', 'expected', 'output'].includes(role),
            )
            .map(
              ({ file, template, role, key }): FileLink => ({
                input: input.file,
                file,
                template,
                role,
                key,
                shape: 'numbered',
                kind: input.template,
              }),
            ),
        ),
    )
}
