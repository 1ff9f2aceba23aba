import { posix } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { mayBeInput, namesOracle, roleByName } from './name-roles.js'
import { type FileLink, MATRIX_KEY } from './pairing.js'

const MOST_NAMESAKES = 8

/** A word before the shared part, as in input01.txt and in.melt, or after it, as in rod_input.txt. */
const SPLITS = [
  /^(?<before>[a-z]+(?:[_-](?:out|in)[a-z]*)?(?:[._-]|(?=\d)))(?<key>.+?)(?<after>\.[a-z]\w*)?$/i,
  /^(?<before>)(?<key>.+)(?<after>[._-][a-z]+\.[a-z]\w*|[_-][a-z]+)$/i,
  /^(?<before>)(?<key>.+)(?<after>\.[a-z]\w*)$/i,
]

/** Names that differ in a word, so that neither holds the other: input01 and output01. */
export function linksByNumber(files: readonly string[]): FileLink[] {
  const parts = files.flatMap((file) =>
    SPLITS.flatMap((split) => {
      const { before = '', key, after = '' } = split.exec(posix.basename(file))?.groups ?? {}
      if (key === undefined) return []
      const folder = posix.dirname(file)
      const isSorted = roleByName(posix.basename(folder)) !== 'unknown'
      return {
        file,
        key,
        home: isSorted ? posix.dirname(folder) : folder,
        template: posix.join(folder, `${before}{${MATRIX_KEY}}${after}`),
        role: roleByName(`${isSorted ? posix.basename(folder) : ''} ${before} ${after}`),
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
            // Any two names share some word, so one of them must say what it is.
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
