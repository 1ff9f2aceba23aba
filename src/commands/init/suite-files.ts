import { posix } from 'node:path'
import { pairingsOf } from './find-pairings.js'
import { type NameRole, namesOracle } from './name-roles.js'
import { type FileLink, type FilePairing, pathFor } from './pairing.js'

/** The files of a possible suite: inputs paired with oracles, and the other files that belong to those inputs. */
export interface SuiteFiles {
  readonly main: FilePairing
  /** One link for each test. A test that expects only an error has no oracle in `main`. */
  readonly tests: readonly FileLink[]
  readonly stdin?: FilePairing
  readonly args?: FilePairing
  readonly exit?: FilePairing
  readonly stderr?: FilePairing
  /** Further oracles, which may belong to files that the program writes. */
  readonly results: readonly FilePairing[]
  /** Files whose names do not say what they are, which may be data for the program. */
  readonly data: readonly FilePairing[]
  /** Alternative oracles, named as pg_regress names them: a_1.out beside a.out. */
  readonly alternatives?: { readonly glob: string; readonly files: readonly string[] }
}

export function suiteFilesOf(main: FilePairing, links: readonly FileLink[]): SuiteFiles {
  const inputs = new Set(main.links.map(({ input }) => input))
  const alike = links.filter(({ shape, kind }) => shape === main.shape && kind === main.kind)
  const others = pairingsOf(
    alike.filter(({ template, input }) => template !== main.template && inputs.has(input)),
  )
  const first = (wanted: NameRole): FilePairing | undefined => others.find(({ role }) => role === wanted)
  const [stderr, exit] = [first('stderr'), first('exit')]

  const answered = new Set(alike.filter(({ role }) => namesOracle(role)).map(({ input }) => input))
  const failing = alike.filter(
    ({ input, template }) => !answered.has(input) && [stderr?.template, exit?.template].includes(template),
  )
  const whole = (part: FilePairing | undefined): FilePairing | undefined =>
    part && {
      ...part,
      links: [...part.links, ...failing.filter(({ template }) => template === part.template)],
    }
  const tests = [...main.links, ...new Map(failing.map((link) => [link.input, link])).values()]

  const numbered = others.filter(({ template }) => template.replace(/(?<=\{stem\})_\d/, '') === main.template)
  const files = numbered.flatMap((each) => each.links.map(({ file }) => file))
  const rest = others.filter((each) => !numbered.includes(each))
  return {
    main,
    tests,
    stdin: first('input'),
    args: first('args'),
    exit: whole(exit),
    stderr: whole(stderr),
    results: rest.filter(({ role }) => role === main.role && main.shape !== 'inline'),
    data: rest.filter(({ role, links: own }) => role === 'unknown' && own.length * 4 >= inputs.size),
    alternatives:
      files.length > 0 ? { glob: main.template.replace('{stem}', '{stem}_[0-9]'), files } : undefined,
  }
}

/** The files that no other suite may take as an input or an oracle. */
export function filesOf({ main, tests, stdin, args, exit, stderr, alternatives }: SuiteFiles): string[] {
  const links = [...tests, ...[main, stdin, args, exit, stderr].flatMap((part) => part?.links ?? [])]
  return [...links.flatMap(({ input, file }) => [input, file]), ...(alternatives?.files ?? [])]
}

/** Replaces `{dir}` by the real folder when all inputs lie in one folder and their files in another. */
export function shortTemplate(template: string, { tests, main }: SuiteFiles): string {
  const [folder, another] = new Set(tests.map(({ input }) => posix.dirname(input)))
  const isElsewhere = /^\{dir\}\/.*\//.test(template) && main.shape === 'named'
  if (folder === undefined || another !== undefined || !isElsewhere) return template
  return posix.join(pathFor(posix.dirname(template), `${folder}/name`), posix.basename(template))
}
