// The runner against other test runners, on many short tests: node bench/run.mjs
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, printTable, race, scratchFolder, works } from './measure.mjs'

const PROGRAM = 'tr a-z A-Z'
const DEBIAN_LIT = '/usr/lib/llvm-14/build/utils/lit/lit.py'
const root = scratchFolder()

function inputOf(index) {
  return Array.from({ length: 20 }, (_, line) => `line ${line} of test ${index}: the quick brown fox\n`).join(
    '',
  )
}

/** A folder with the `shared` files, and those that `filesOf(name, input, output)` gives for each test. */
function suite(folder, count, filesOf, shared = {}) {
  const cwd = join(root, folder)
  mkdirSync(cwd)
  const perTest = Array.from({ length: count }, (_, index) =>
    filesOf(`t${index}`, inputOf(index), inputOf(index).toUpperCase()),
  )
  for (const [name, content] of [shared, ...perTest].flatMap(Object.entries))
    writeFileSync(join(cwd, name), content)
  return cwd
}

const flat = (name, input, output) => ({ [`${name}.in`]: input, [`${name}.in.out`]: output })
const pairs = (name, input, output) => ({ [`${name}.in`]: input, [`${name}.out`]: output })
const shell = (script) => ['sh', '-c', script]
const ours = (name, cwd, env) => ({
  name,
  cwd,
  env,
  command: [process.execPath, CLI, '.', '--program', PROGRAM, '--jobs', '2', '--ci'],
})

function peer(name, candidates, contender) {
  const program = candidates.find((candidate) => works(shell(`${candidate} --help`)))
  if (program === undefined) console.log(`Skipped ${name}: it is not installed.\n`)
  return program === undefined ? [] : [{ name, ...contender(program) }]
}

const thousand = suite('flat', 1000, flat)
const indented = (text) => text.replace(/^(?=.)/gm, '  ')
const litConfig = `import lit.formats\nconfig.name = 'bench'\nconfig.suffixes = ['.test']\nconfig.test_format = lit.formats.ShTest()\n`
const results = race([
  ours('oracle-regress', thousand),
  ours('oracle-regress, spawn launcher', thousand, { ORACLE_REGRESS_LAUNCHER: 'spawn' }),
  ...peer('turnt -j', ['turnt'], (turnt) => ({
    cwd: suite('turnt', 1000, pairs, { 'turnt.toml': `command = "${PROGRAM} < {filename}"\n` }),
    command: shell(`${turnt} -j *.in`),
  })),
  ...peer(
    'lit -j2',
    ['lit', ...(existsSync(DEBIAN_LIT) ? [`/usr/bin/python3 ${DEBIAN_LIT}`] : [])],
    (lit) => ({
      cwd: suite(
        'lit',
        1000,
        (name, ...texts) => ({
          ...pairs(name, ...texts),
          [`${name}.test`]: `RUN: ${PROGRAM} < %S/${name}.in | cmp - %S/${name}.out\n`,
        }),
        { 'lit.cfg': litConfig },
      ),
      command: shell(`${lit} -j2 -q .`),
    }),
  ),
  ...peer('cram (serial)', ['cram3', 'cram'], (cram) => ({
    cwd: suite('cram', 1000, (name, input, output) => ({
      [`${name}.in`]: input,
      [`${name}.t`]: `  $ ${PROGRAM} < "$TESTDIR/${name}.in"\n${indented(output)}`,
    })),
    command: shell(`${cram} -q *.t`),
    rounds: 1,
  })),
  {
    name: 'xargs -P2 sh -c, comparing nothing',
    cwd: thousand,
    command: shell(`ls *.in | xargs -P2 -n1 sh -c '${PROGRAM} < "$0"'`),
  },
  { name: 'xargs -P2 cat, comparing nothing', cwd: thousand, command: shell('ls *.in | xargs -P2 -n1 cat') },
])
printTable(
  ['1,000 tests, 2 jobs', 'Seconds', 'Our time as a share of it'],
  results.map(({ name, seconds }) => [name, seconds.toFixed(2), (results[0].seconds / seconds).toFixed(2)]),
)

const endless = suite('endless', 1, flat)
const scale = race(
  [
    ours('1,000 tests', thousand),
    ours('10,000 tests', suite('large', 10_000, flat)),
    {
      name: 'One test that prints without end, stopped at 1 GiB',
      cwd: endless,
      command: [process.execPath, CLI, '.', '-p', 'yes'],
      status: 1,
    },
  ],
  3,
)
printTable(
  ['Scale', 'Seconds', 'Peak MB'],
  scale.map(({ name, seconds, megabytes }) => [name, seconds.toFixed(2), megabytes.toFixed(0)]),
)

writeFileSync(join(root, 'empty.js'), '')
writeFileSync(join(root, 'spawn.js'), `require('node:child_process').exec('${PROGRAM} </dev/null')`)
const config = `suites:\n  - { name: t, inputs: "*.in", stdin: "{input}", command: ${PROGRAM}, outputs: { stdout: "{input}.out" } }\n`
const starts = race(
  [
    { name: 'Node, on an empty script', command: [process.execPath, join(root, 'empty.js')] },
    { name: 'Node, only starting one program', command: [process.execPath, join(root, 'spawn.js')] },
    ours('One test, flat', suite('one', 1, flat)),
    {
      name: 'One test, from oracle.yml',
      cwd: suite('configured', 1, flat, { 'oracle.yml': config }),
      command: [process.execPath, CLI, '--ci'],
    },
  ],
  41,
)
printTable(
  ['Start-up', 'ms', 'Added ms'],
  starts.map(({ name, seconds }) => [
    name,
    (seconds * 1000).toFixed(0),
    ((seconds - starts[0].seconds) * 1000).toFixed(0),
  ]),
)
