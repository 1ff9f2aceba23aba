import { describe, expect, test } from 'vitest'
import { CLI, until } from '../../support/project.js'
import { hasWindows, suitesOf, windowsPath, windowsProject } from './machine.js'

const WRITE = { 'write.js': "require('fs').writeFileSync(process.argv[2], process.argv[3])" }
const globbed = (file, text) => ({
  suites: [{ name: 't', command: `node write.js {work}/${file} ${text}`, outputs: { '*': 'ref' } }],
})

describe.runIf(hasWindows)('on Windows', () => {
  test('a folder is masked in every spelling', async () => {
    const p = windowsProject(undefined, {
      'José M/oracle.yml': JSON.stringify({
        suites: suitesOf({ work: 'node spell.js {work}', root: 'node spell.js {root}' }),
      }),
      'José M/spell.js': String.raw`
        const folder = process.argv[2]
        console.log(folder, folder.replaceAll('\\', '/'), folder.toLowerCase(), '\\\\?\\' + folder)
        console.log(JSON.stringify(folder), JSON.stringify(folder).replace('é', '\\u00e9'))
        console.log(require('url').pathToFileURL(folder).href)
        process.stdout.write(folder, 'latin1')`,
    })
    await p.run(['José M'])
    for (const name of ['work', 'root']) {
      expect(p.read(`José M/${name}.out`)).toBe('X X X X\n"X" "X"\nfile://X\nX'.replaceAll('X', `<${name}>`))
    }
  })

  test('the heat example passes, and a failure can be accepted', async () => {
    const p = windowsProject().copyExample('heat')
    p.write({ 'oracles/usage.txt': 'old\r\n' })
    expect((await p.run(['--ci'])).report).toMatchObject({ counts: { passed: 4, failed: 1 }, orphans: [] })
    expect((await p.cli(['accept'])).status).toBe(0)
    expect([p.read('oracles/usage.txt'), p.exists('oracles/usage.txt.bad')]).toEqual([
      expect.stringMatching(/^usage/i),
      false,
    ])
  })

  test('names that differ only in case are one file', async () => {
    const withOracles = (first, second) => ({
      suites: [
        { name: 'a', command: 'echo a', stdin: 'Data.txt', outputs: { stdout: first } },
        { name: 'b', command: 'echo b', outputs: { stdout: second } },
      ],
    })
    const twins = windowsProject(withOracles('Ref/A.out', 'ref/a.OUT'), { 'Data.txt': 'input' })
    const overInput = windowsProject(withOracles('data.TXT', 'b.out'), { 'Data.txt': 'input' })
    for (const p of [twins, overInput]) {
      expect((await p.run(['--regen'])).status).toBe(2)
      expect([p.list(), p.read('Data.txt')]).toEqual([['Data.txt', 'oracle.yml'], 'input'])
    }
  })

  test('an oracle whose name has another case is no orphan', async () => {
    const p = windowsProject(
      { suites: [{ inputs: '*.in', command: 'echo a', outputs: { stdout: '{name}.out' } }] },
      { 'rod.in': '', 'Rod.in.out': 'a\n', 'gone.in.out': '' },
    )
    expect((await p.run(['--ci'])).report).toMatchObject({ counts: { passed: 1 }, orphans: ['gone.in.out'] })
  })

  test("an output that changes the case of its name keeps a glob's oracle", async () => {
    const p = windowsProject(globbed('Energy.txt', 'new'), { ...WRITE, 'ref/energy.txt': 'old' })
    await p.run(['--regen'])
    expect(p.list('ref').map((name) => p.read(`ref/${name}`))).toEqual(['new'])
  })

  test('failure files with capitals are not taken for oracles of a glob', async () => {
    const p = windowsProject(globbed('Energy.txt', 'new'), { ...WRITE, 'ref/Energy.txt': 'old' })
    await p.run()
    expect(p.list('ref')).toEqual(['Energy.txt', 'Energy.txt.bad', 'Energy.txt.diffs'])
    await p.write({ 'ref/Energy.txt': 'new' }).run()
    expect(p.list('ref')).toEqual(['Energy.txt'])
  })

  test('a second run of a test waits for the first, however the folder is spelt', async () => {
    const p = windowsProject(undefined, {
      'Tests/oracle.yml': JSON.stringify({ suites: [{ name: 't', command: 'node hold.js', exit: 0 }] }),
      'Tests/hold.js': `const fs = require('fs')
        fs.appendFileSync('../log', 'start ')
        setInterval(() => fs.existsSync('../go') && process.exit(fs.appendFileSync('../log', 'end ')), 50)`,
    })
    const first = p.run(['Tests'])
    await until(() => p.exists('log'))
    const second = p.run(['TESTS'])
    await until(() => p.list('../tmp').some((name) => /waiting/i.test(p.read(`../tmp/${name}`))))
    p.write({ go: '' })
    expect([(await first).status, (await second).status, p.read('log')]).toEqual([
      0,
      0,
      'start end start end ',
    ])
  })

  test('a recorded call passes when it is run again', async () => {
    // Under Wine, record can look only at streams that another program for Windows gave it.
    const relay = `const run = require('child_process').spawnSync(process.execPath, process.argv.slice(2))
      process.stdout.write(run.stdout + run.stderr)
      process.exitCode = run.status`
    const p = windowsProject(undefined, { ...WRITE, '../relay.cjs': relay, 'out/old.txt': '' })
    const call = ['record', '--name', 't', '--', 'node', '.\\write.js', 'out\\a b.txt', "it's 5%"]
    const recorded = await p.node(['../relay.cjs', windowsPath(CLI), ...call])
    expect(recorded.status, recorded.output).toBe(0)
    expect((await p.run(['--ci'])).statuses).toEqual({ t: 'passed' })
  })
})
