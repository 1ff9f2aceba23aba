// What a run of one test adds to Node's own start: node bench/start.mjs
import { printTable, race, scratchFolder } from './measure.mjs'
import { configFor, flat, ours, PROGRAM, suite } from './suites.mjs'

const cwd = suite(0, flat, {
  'empty.js': '',
  'spawn.js': `require('node:child_process').exec('${PROGRAM} </dev/null')`,
})
const cached = { XDG_CACHE_HOME: scratchFolder() }
const one = suite(1, flat)
const results = race(
  [
    { name: 'Node, on an empty script', cwd, command: [process.execPath, 'empty.js'] },
    { name: 'Node, only starting one program', cwd, command: [process.execPath, 'spawn.js'] },
    ours('One test, flat layout', one, ['--program', PROGRAM], cached),
    ours('One test, from oracle.yml', suite(1, flat, configFor(`${PROGRAM} < {input}`)), [], cached),
    ours('One test, flat layout, no compile cache', one, ['--program', PROGRAM], {
      NODE_DISABLE_COMPILE_CACHE: '1',
    }),
  ],
  41,
)
const milliseconds = (seconds) => (seconds * 1000).toFixed(0)
printTable(
  ['Start-up', 'ms', 'Added ms'],
  results.map(({ name, seconds }) => [
    name,
    milliseconds(seconds),
    milliseconds(seconds - results[0].seconds),
  ]),
)
