// The runner against other test runners, on many short tests: node bench/run.mjs [--turnt-only]
import { existsSync } from 'node:fs'
import { printTable, race, works } from './measure.mjs'
import { configFor, flat, ours, PROGRAM, suite } from './suites.mjs'

const TESTS = 1000
const DEBIAN_LIT = '/usr/lib/llvm-14/build/utils/lit/lit.py'
const isFull = !process.argv.includes('--turnt-only')

const pairs = (name, input, output) => ({ [`${name}.in`]: input, [`${name}.out`]: output })
const shell = (script) => ['sh', '-c', script]
const indented = (text) => text.replace(/^(?=.)/gm, '  ')

function peer(name, candidates, contender) {
  const program = candidates.find((candidate) => works(shell(`${candidate} --help`)))
  if (program === undefined) console.log(`Skipped ${name}: it is not installed.\n`)
  return program === undefined ? [] : [{ name, ...contender(program) }]
}

function turnt(command) {
  return peer('turnt -j', ['turnt'], (program) => ({
    cwd: suite(TESTS, pairs, { 'turnt.toml': `command = "${command}"\n` }),
    command: shell(`${program} -j *.in`),
  }))
}

function lit() {
  const config = `import lit.formats\nconfig.name = 'bench'\nconfig.suffixes = ['.test']\nconfig.test_format = lit.formats.ShTest()\n`
  const filesOf = (name, ...texts) => ({
    ...pairs(name, ...texts),
    [`${name}.test`]: `RUN: ${PROGRAM} < %S/${name}.in | cmp - %S/${name}.out\n`,
  })
  const candidates = ['lit', ...(existsSync(DEBIAN_LIT) ? [`/usr/bin/python3 ${DEBIAN_LIT}`] : [])]
  return peer('lit -j2', candidates, (program) => ({
    cwd: suite(TESTS, filesOf, { 'lit.cfg': config }),
    command: shell(`${program} -j2 -q .`),
  }))
}

function cram() {
  return peer('cram (serial)', ['cram3', 'cram'], (program) => ({
    cwd: suite(TESTS, (name, input, output) => ({
      [`${name}.in`]: input,
      [`${name}.t`]: `  $ ${PROGRAM} < "$TESTDIR/${name}.in"\n${indented(output)}`,
    })),
    command: shell(`${program} -q *.t`),
    rounds: 1,
  }))
}

/** The first contender is ours. */
function printRace(title, contenders) {
  const results = race(contenders)
  const share = (key, result) => (results[0][key] / result[key]).toFixed(2)
  printTable(
    [title, 'Seconds', 'Our time as a share of it', 'Our CPU time as a share'],
    results.map((each) => [
      each.name,
      each.seconds.toFixed(2),
      share('seconds', each),
      share('cpuSeconds', each),
    ]),
  )
}

const simple = suite(TESTS, flat)
const xargs = (command) => ({
  name: `xargs -P2 ${command.replace(/ '.*/, '')}, comparing nothing`,
  cwd: simple,
  command: shell(`ls *.in | xargs -P2 -n1 ${command}`),
})
const others = () => [
  ours('oracle-regress, spawn launcher', simple, ['--program', PROGRAM], {
    ORACLE_REGRESS_LAUNCHER: 'spawn',
  }),
  ...lit(),
  ...cram(),
  xargs(`sh -c '${PROGRAM} < "$0"'`),
  xargs('cat'),
]
printRace('1,000 simple tests, 2 jobs', [
  ours('oracle-regress', simple, ['--program', PROGRAM]),
  ours('oracle-regress, shell: bash', simple, ['--program', PROGRAM, '--shell', 'bash']),
  ...turnt(`${PROGRAM} < {filename}`),
  ...(isFull ? others() : []),
])

const pipelines = suite(TESTS, flat, configFor(`cat {input} | ${PROGRAM}`))
printRace('1,000 pipelines, 2 jobs', [
  ours('oracle-regress', pipelines),
  ours('oracle-regress, shell: bash', pipelines, ['--shell', 'bash']),
  ...turnt(`cat {filename} | ${PROGRAM}`),
])
