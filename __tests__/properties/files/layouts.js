/**
 * Generators of test folders. Each gives a plan: `{ files, links, tests }`, with paths relative to `tests/`.
 * `files` and `links` are the user's, so nothing may change them. A test is
 * `{ key, ids, input, text, oracles, isLocked, inputKind, oracleKind }`, where `oracles` maps each output
 * (`stdout`, `stderr` or a file) to its oracle. Its input holds its key, by which the program knows it. In a
 * tree, a further run also has the `script` that reads its input. Some keys of oracle.yml add `inputFolder`,
 * `alternative` (a path), `isInline` (its input holds the expected stdout), `status` and `skipStatus`.
 *
 * To cover another key of oracle.yml, add a row to INPUTS, OUTPUTS or SETTINGS.
 */
import { posix } from 'node:path'
import fc from 'fast-check'
import { stringify } from 'yaml'

const USERS_TEXT = 'written by the user\n'
const PROGRAM = 'sh "$PROGRAM"'

const mostly = (usual, ...rare) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 3 }, fc.constantFrom(...rare))
const rowOf = (table) => fc.constantFrom(...Object.keys(table))
const stemOf = (path) => posix.parse(path).name
const usersFiles = (paths) => Object.fromEntries(paths.map((path) => [path, USERS_TEXT]))

/** A hidden input is rare, as its suite mostly gets a warning and so cannot be broken further. */
const stem = fc.oneof(
  { arbitrary: fc.constantFrom('a', 'b', 'c', 'a.b', 'two words', "it's", 'é', '-n', 'x[1]'), weight: 7 },
  { arbitrary: fc.constantFrom('a.bad', 'b.err', 'c.diffs', 'a.linux', 'b.darwin', 'ReadMesh'), weight: 7 },
  fc.constant('.hidden'),
)

/** How a test's oracles lie at the start. `platform` says for which one a second version is named. */
const oracleKind = fc.constantFrom(
  {},
  { isAbsent: true },
  { linksTo: 'a store' },
  { platform: 'this' },
  { platform: 'other' },
  { platform: 'this', linksTo: 'a retired oracle' },
)

/** Up to three tests, with `more` as further fields of each. */
const cases = (minLength, more) =>
  fc.uniqueArray(
    fc.record({
      stem,
      inputKind: mostly(['file'], 'link'),
      oracleKind,
      ...more,
    }),
    { selector: (each) => each.stem, minLength, maxLength: 3, size: 'max' },
  )

/** Of a folder that two checkouts share, the test folder holds only a link. */
const sharedFolder = (name) => mostly([{}], { [name]: `../common/${name}` })

const flat = fc
  .record({
    tests: cases(2, { folder: mostly([''], 'sub/', 'old.bad/', 'Errors/') }),
    beside: fc.subarray(['.in.err', '.bad', '.err', '.in.bad', '.diffs', '.txt']),
    others: fc.subarray(['README.md', '.gitignore', 'notes.out', 'Errors/mine.err']),
    links: sharedFolder('sub'),
  })
  .map(({ tests, beside, others, links }) => ({
    links,
    files: {
      'oracle.yml': stringify({ program: PROGRAM }),
      ...usersFiles([...others, ...beside.map((ending) => tests[0].folder + tests[0].stem + ending)]),
    },
    tests: tests.map((test, index) => {
      const [key, input] = [`k${index}`, `${test.folder}${test.stem}.in`]
      return { ...test, key, ids: [input], input, text: `${key}\n`, oracles: { stdout: `${input}.out` } }
    }),
  }))

const tree = fc
  .record({
    tests: cases(2, { run: mostly([undefined], '1', 'bad', 'darwin') }),
    others: fc.subarray(['Scripts/README', 'Outputs/notes.txt', 'Outputs/mine.bad', 'Errors/mine.err']),
    links: sharedFolder('Outputs'),
  })
  .map(({ tests, others, links }) => ({
    links,
    files: usersFiles(others),
    tests: tests.map((test, index) => {
      const [key, script] = [`k${index}`, `${test.stem}.sh`]
      const name = test.run ? `${test.stem}.${test.run}` : test.stem
      const source = test.run
        ? {
            ids: [`${script}:${test.run}`],
            input: `Inputs/${name}.in`,
            text: `${key}\n`,
            script: { path: `Scripts/${script}`, text: `#!/bin/sh\n${PROGRAM}\n` },
          }
        : { ids: [script], input: `Scripts/${script}`, text: `#!/bin/sh\necho ${key} | ${PROGRAM}\n` }
      return { ...test, ...source, key, oracles: { stdout: `Outputs/${name}.out` } }
    }),
  }))

/** Ways to write `inputs`, given the suite's folder and the inputs that the user means. */
const INPUTS = {
  'by ending': (folder, inputs) => [...new Set(inputs.map((path) => `${folder}/*${posix.extname(path)}`))],
  everything: (folder) => `${folder}/*`,
  'by name': (_, inputs) => inputs.map((path) => path.replace(/[[\]]/g, '\\$&')),
  folders: (folder) => `${folder}/*/`,
}

/** `keys` go into the suite. `oracles` gives the oracle of each output, with placeholders. */
const OUTPUTS = {
  stdout: (base) => streams({ stdout: `${base}.out` }),
  'stdout as .bad': (base) => streams({ stdout: `${base}.bad` }),
  'both streams': (base) => streams({ stdout: `${base}.out`, stderr: `${base}.err` }),
  'named file': (base) => ({
    keys: { cwd: '{work}', outputs: { 'rows.bad': `${base}.rows` } },
    oracles: { 'rows.bad': `${base}.rows` },
  }),
  // The glob also matches failure files, and may match the input.
  alternatives: (base) => ({
    keys: { outputs: { stdout: { oracle: `${base}.out`, alternatives: `${base}{_*,.out*,.dat}` } } },
    oracles: { stdout: `${base}.out` },
    test: (values) => ({ alternative: fill(`${base}_1.out`, values) }),
  }),
  optional: (base) => ({
    keys: {
      cwd: '{work}',
      outputs: { stdout: `${base}.out`, log: { oracle: `${base}.log`, optional: true } },
    },
    oracles: { stdout: `${base}.out`, log: `${base}.log` },
  }),
  // Only the oracle of stderr can show that such an input has been lost.
  inline: (base) => ({
    keys: { outputs: { stdout: { pattern: '^expect (.*)' }, stderr: `${base}.log` } },
    oracles: { stderr: `${base}.log` },
    test: () => ({ isInline: true }),
  }),
  glob: (_, members) => folderOf('*', '', members),
  folder: (_, members) => folderOf('out/', 'out/', members),
}

const streams = (outputs) => ({ keys: { outputs }, oracles: outputs })

const folderOf = (output, prefix, members) => ({
  keys: { cwd: '{work}', outputs: { [output]: 'ref/{name}.d' } },
  oracles: Object.fromEntries(members.map((member) => [prefix + member, `ref/{name}.d/${member}`])),
  isGlob: true,
})

/** `keys` go into the suite, and may depend on its tests. `test` gives what they change in the model of each. */
const SETTINGS = {
  locked: { keys: { locked: true }, test: () => ({ isLocked: true }) },
  matrix: {
    keys: { matrix: { n: [1, 2] }, env: { N: '{n}' } },
    test: ({ ids }) => ({ ids: ids.flatMap((id) => [`${id}:n=1`, `${id}:n=2`]) }),
  },
  serial: { keys: { serial: true } },
  retries: { keys: { retries: 1 } },
  copy: { keys: { copy: '{input}' }, clashesWith: 'glob' },
  overrides: {
    keys: ([{ id }]) => ({ overrides: [{ match: id, locked: true }] }),
    test: (_, number) => number === 0 && { isLocked: true },
  },
  'setup and requires': { keys: { requires: 'test -f "$PROGRAM"', setup: 'test -f oracle.yml' } },
  'skip-exit': { keys: { 'skip-exit': 77 }, test: () => ({ skipStatus: 77 }) },
  'exit from a file': {
    keys: { exit: { file: 'status/{name}' } },
    test: (_, number) => number === 0 && { status: 3 },
    files: ([{ id }]) => ({ [`status/${posix.basename(id)}`]: '3\n' }),
  },
}

const suite = fc
  .record({
    tests: cases(1, { ending: mostly(['.dat'], '.bad', '.err', '.in') }),
    inputs: rowOf(INPUTS),
    outputs: rowOf(OUTPUTS),
    base: fc.constantFrom('{input}', 'ref/{name}', '{dir}/{stem}'),
    members: fc.uniqueArray(
      mostly(
        ['main.txt', 'log', 'rows.bad', 'run.err', 'app.darwin.txt'],
        '.config',
        'main.linux.txt',
        'x.diffs',
      ),
      { minLength: 1, maxLength: 3 },
    ),
    settings: fc.subarray(Object.keys(SETTINGS), { maxLength: 3 }),
    hasMesh: fc.boolean(),
    copiesFromOracles: mostly([false], true),
  })
  .filter(({ inputs, outputs }) => inputs !== 'folders' || outputs !== 'inline')

function expandSuite(choice, index) {
  const [name, folder] = [`s${index}`, `cases${index}`]
  const { keys, oracles, isGlob, test: ofOutputs } = OUTPUTS[choice.outputs](choice.base, choice.members)
  const hasFolders = choice.inputs === 'folders'
  const settings = choice.settings
    .map((row) => SETTINGS[row])
    .filter((row) => row.clashesWith !== choice.outputs)
  const tests = choice.tests.map((test, number) => {
    // Suites share ref/, so the second names its inputs apart.
    const input = `${folder}/${test.stem}${index === 0 ? '' : `-${index}`}${test.ending}`
    const values = { input, dir: folder, name: posix.basename(input), stem: stemOf(input) }
    const filled = Object.entries(oracles).map(([output, path]) => [output, fill(path, values)])
    const key = `k${index}${number}`
    const id = `${name}/${input}`
    const model = { ...test, key, id, ids: [id], input, text: `${key}\n`, isGlob, ...ofOutputs?.(values) }
    if (hasFolders) Object.assign(model, { inputFolder: input, input: `${input}/in` })
    model.oracles = Object.fromEntries(filled)
    for (const row of settings) Object.assign(model, row.test?.(model, number))
    return model
  })
  // A data file that the command reads, lying where an oracle could.
  const meshValues = { input: 'data/mesh.dat', dir: 'data', name: 'mesh.dat', stem: 'mesh' }
  const mesh = choice.hasMesh && !isGlob ? fill(Object.values(oracles)[0], meshValues) : undefined
  // A data file that `copy` fetches from the very folder where a glob keeps its oracles.
  const copied = choice.copiesFromOracles && choice.outputs === 'folder' ? 'ref/{name}.d/mesh.txt' : undefined
  const copies = copied ? tests.map(({ id }) => fill(copied, { name: posix.basename(id) })) : []
  const inputs = INPUTS[choice.inputs](
    folder,
    tests.map(({ input }) => input),
  )
  const command = `${mesh ? `test -f {root}/${mesh} && ` : ''}${PROGRAM} < {input}${hasFolders ? '/in' : ''}`
  return {
    tests,
    files: Object.assign(
      usersFiles([...copies, ...(mesh ? [mesh] : [])]),
      ...settings.map((row) => row.files?.(tests)),
    ),
    keys: Object.assign(
      { name, inputs, command },
      keys,
      ...settings.map((row) => (typeof row.keys === 'function' ? row.keys(tests) : row.keys)),
      copied && { copy: copied },
    ),
  }
}

const fill = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name])

/** A second test folder, which keeps its oracles in the same shared folder. */
const NEIGHBOUR = {
  '../other/oracle.yml': stringify({
    suites: [{ inputs: '*.dat', command: 'cat {input}', outputs: { stdout: '../common/ref/{name}.out' } }],
  }),
  ...usersFiles(['../other/theirs.dat', 'ref/theirs.dat.out']),
}

const configured = fc
  .record({ suites: fc.array(suite, { minLength: 1, maxLength: 2 }), links: sharedFolder('ref') })
  .map(({ suites, links }) => {
    const expanded = suites.map(expandSuite)
    const config = { 'oracle.yml': stringify({ suites: expanded.map(({ keys }) => keys) }) }
    return {
      links,
      files: Object.assign(config, links.ref && NEIGHBOUR, ...expanded.map(({ files }) => files)),
      tests: expanded.flatMap(({ tests }) => tests),
    }
  })

/** A plan in which one path would have to hold two texts cannot be written out. */
function isPossible({ files, tests }) {
  const paths = [
    ...Object.keys(files),
    ...tests.flatMap(({ input, inputFolder = [], oracles }) =>
      [input, inputFolder, Object.values(oracles)].flat(),
    ),
  ]
  const forLinux = paths.map((path) => path.replace(/\.(linux|darwin)(?=(\.[^./]*)?$)/, ''))
  const withPlatform = tests.some(({ oracleKind }) => oracleKind.platform)
  return new Set(withPlatform ? forLinux : paths).size === paths.length
}

export const LAYOUTS = {
  flat: flat.filter(isPossible),
  tree: tree.filter(isPossible),
  configured: configured.filter(isPossible),
}
