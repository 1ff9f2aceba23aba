import { symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hasWindows, isRealWindows, SHOW, shown, suitesOf, windowsPath, windowsProject } from './machine.js'

const EXIT = { 'exit.js': 'process.exit(Number(process.argv[2]) | 0)' }

// Git's bash cannot start a program under Wine.
describe.runIf(isRealWindows)('with "shell: bash" on Windows', () => {
  test('commands mean what they do elsewhere, though another bash is first on PATH', async () => {
    const p = windowsProject(
      {
        shell: 'bash',
        suites: suitesOf({
          words: `node show.js 'a b' 'c\\\\d' "it's" 'say "hi"' %OS% $((1 + 2))`,
          lines: 'echo one\nnode show.js two',
          paths: "node -p \"path.join(process.argv[1], 'a', 'b.txt')\" {work}; pwd",
        }),
      },
      {
        ...SHOW,
        'wsl/bash.exe': '',
        'words.out': shown('a b', 'c\\\\d', "it's", 'say "hi"', '%OS%', '3'),
        'lines.out': `one\n${shown('two')}`,
        'paths.out': '<work>/a/b.txt\n<root>\n',
      },
    )
    const env = { PATH: p.path('wsl') + delimiter + process.env.PATH }
    const { statuses, output } = await p.run(['--ci'], { env })
    expect(statuses, output).toEqual({ words: 'passed', lines: 'passed', paths: 'passed' })
  })

  test('no failure is hidden', async () => {
    const commands = {
      line: 'node exit.js 1\necho done',
      missing: './solver',
      crash: 'node exit.js 0xc0000005; echo done',
      replaced: 'exec node exit.js 0xc0000005',
      shell: 'kill -s ABRT $$',
    }
    const p = windowsProject({ shell: 'bash', suites: suitesOf(commands) }, EXIT)
    expect((await p.run()).tests).toMatchObject({
      line: { status: 'error', cause: expect.stringContaining('exit status 1') },
      missing: { cause: expect.stringContaining('program not found: ./solver') },
      crash: { error: 'crash' },
      replaced: { error: 'crash' },
      shell: { error: 'crash', cause: expect.stringContaining('SIGABRT') },
    })
  })

  test('a crash in a pipeline is an error, but a reader may leave early', async () => {
    const commands = { crash: 'node exit.js 0xc0000005 | cat', head: 'yes | head -n 1' }
    const p = windowsProject({ shell: 'bash', suites: suitesOf(commands) }, { ...EXIT, 'head.out': 'y\n' })
    expect((await p.run()).tests).toMatchObject({ crash: { error: 'crash' }, head: { status: 'passed' } })
  })

  test.each([[[]], [['--shell', 'bash']]])('the scripts of a tree run, with the flags %j', async (flags) => {
    const p = windowsProject(undefined, {
      'Scripts/greet.sh': 'read -r name; echo "$1 $name"\n',
      'Inputs/greet.in': 'Ada\n',
      'Args/greet.args': "'good day'\n",
      'Outputs/greet.out': 'good day Ada\n',
    })
    expect(await p.run(['--ci', ...flags])).toMatchObject({ status: 0, report: { counts: { passed: 1 } } })
  })
})

describe.runIf(hasWindows && !isRealWindows)('on a Windows whose Git is made of stand-ins', () => {
  const withPath = (p, ...folders) => ({
    env: {
      WINEPATH: [...folders.map((folder) => windowsPath(p.path(folder))), process.env.WINEPATH].join(';'),
    },
  })
  const config = { shell: 'bash', suites: suitesOf({ t: 'echo a' }) }

  test("WSL's bash does not stand in for a Git that is missing", async () => {
    const p = windowsProject(config, { 'System32/bash.exe': '' })
    expect(await p.run([], withPath(p, 'System32'))).toMatchObject({
      status: 2,
      output: expect.stringContaining('needs Git for Windows'),
    })
  })

  test.each(['cmd', 'mingw64/bin'])('the bash beside %s/git.exe is started', async (folder) => {
    const p = windowsProject(config, {
      'System32/bash.exe': '',
      [`Git/${folder}/git.exe`]: '',
      'Git/bin/sh.exe': '',
    })
    // Node names itself when it refuses the flags for bash.
    symlinkSync(join(process.env.WINEPREFIX, 'drive_c/node/node.exe'), p.path('Git/bin/bash.exe'))
    const { output } = await p.run([], withPath(p, 'System32', `Git/${folder}`))
    expect(output).toContain('Git\\bin\\bash.exe: bad option: --noprofile')
  })
})
