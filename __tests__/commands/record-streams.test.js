import { expect, test } from 'vitest'
import { CLI, project, start, until } from '../support/project.js'

const shell = (folder, script) =>
  start('/bin/sh', ['-c', `rec() { "$NODE" "$CLI" record "$@"; }\n${script}`], {
    cwd: folder.dir,
    env: { NODE: process.execPath, CLI, TMPDIR: folder.tmp },
  }).done

test('passes stdin, stdout, stderr and the status through, and checks each from then on', async () => {
  const script = (status, complaint) => `#!/bin/sh\ntr a-z A-Z\necho ${complaint} >&2\nexit ${status}\n`
  const folder = project({ shout: script(3, 'careful') })
  const recorded = await folder.cli(['record', '--', './shout'], { input: 'abc\r\n' })
  expect(recorded).toMatchObject({ status: 3, stdout: 'ABC\r\n', stderr: 'careful\n' })
  expect((await folder.run(['--ci'])).statuses).toEqual({ shout: 'passed' })
  expect((await folder.write({ shout: script(3, 'other') }).run()).statuses).toEqual({ shout: 'failed' })
  expect((await folder.write({ shout: script(0, 'careful') }).run()).statuses).toEqual({ shout: 'error' })
})

test('keeps large binary data whole for a slow reader', async () => {
  const bytes = Buffer.from(Array.from({ length: 3_000_000 }, (_, index) => (index * 7) % 256))
  const folder = project({ data: bytes })
  await shell(folder, 'cat data | rec -- cat | { sleep 2; cat > copy; }')
  for (const name of ['copy', 'tests/recorded/cat/stdin.txt', 'tests/recorded/cat/stdout.txt']) {
    expect(folder.read(name, null).equals(bytes)).toBe(true)
  }
})

test('does not wait for a pipe that the program never reads', async () => {
  expect(await project().cli(['record', '--', 'echo', 'hi'], { input: null })).toMatchObject({
    status: 0,
    output: 'hi\n',
  })
})

test('does not swallow an endless pipe', async () => {
  const folder = project()
  expect((await shell(folder, 'yes | rec -- head -n 2')).stdout).toBe('y\ny\n')
  expect((await folder.run(['--ci'])).status).toBe(0)
})

test('lets a program open its streams by name, even after the input has ended', async () => {
  const folder = project({ late: '#!/bin/sh\nsleep 0.3\ncat /dev/stdin > /dev/stdout\n' })
  expect(await folder.cli(['record', '--', './late'], { input: 'abc\n' })).toMatchObject({
    status: 0,
    output: 'abc\n',
  })
})

test.runIf(process.platform === 'linux')('leaves a file on stdin for the rest of a script', async () => {
  const folder = project({ list: 'a\nb\nc\nd\n', one: '#!/bin/sh\nread line\necho "got $line"\n' })
  const { output } = await shell(folder, 'while read x; do rec --name "$x" -- ./one; done < list')
  expect(output).toBe('got b\ngot d\n')
  expect((await folder.run(['--ci'])).statuses).toEqual({ a: 'passed', c: 'passed' })
})

test('keeps the order of streams that go to one file, and does not take that file for an output', async () => {
  const folder = project({ mix: '#!/bin/sh\necho 1\necho 2 >&2\necho 3\n' })
  await shell(folder, 'rec -- ./mix > log 2>&1')
  expect(folder.read('log')).toBe('1\n2\n3\n')
  expect(folder.read('tests/oracle.yml')).not.toContain('log')
  expect((await folder.run(['--ci'])).statuses).toEqual({ mix: 'passed' })
})

test.runIf(process.platform === 'linux')(
  'says what it recorded on a terminal, without waiting for input',
  async () => {
    const folder = project()
    const command = '"$NODE" "$CLI" record -- echo hi'
    const env = { NODE: process.execPath, CLI, NO_COLOR: '1', SHELL: '/bin/sh' }
    const { output } = await start('script', ['-qec', command, '/dev/null'], {
      cwd: folder.dir,
      env,
      input: null,
    }).done
    expect(output).toBe(
      'hi\r\nrecorded echo-hi in tests\r\n  checks: stdout, exit status 0\r\nNext, find the dates, timings and last digits that vary: oracle-regress calibrate --write\r\n',
    )
  },
)

test.each([
  ['a crash', ['sh', '-c', 'kill -SEGV $$'], 139, 'killed by SIGSEGV'],
  ['a crash behind a shell', ['sh', '-c', 'sh -c "kill -ABRT \\$\\$"; exit $?'], 134, 'killed by SIGABRT'],
  ['a process substitution', ['true', '/dev/fd/63'], 0, 'will not be open in a test'],
  ['a missing program', ['./absent'], 127, './absent was not found'],
  [
    'a crash that a shell only reports',
    ['sh', '-c', 'sh -c "kill -SEGV \\$\\$"; true'],
    0,
    'crashed (Segmentation fault)',
  ],
  ['a missing program in a pipeline', ['sh', '-c', './absent | cat'], 0, './absent was not found'],
  ['a program that cannot be run', ['./plain'], 126, './plain cannot be run'],
])('does not record %s', async (_, words, status, cause) => {
  const folder = project({ plain: 'text' })
  const result = await folder.cli(['record', '--', ...words])
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(cause) })
  expect(folder.exists('tests')).toBe(false)
})

test('does not record output that its reader cut off', async () => {
  const folder = project()
  const result = await shell(folder, 'rec -- yes | head -n 1')
  expect(result).toMatchObject({ stdout: 'y\n', stderr: expect.stringContaining('not read to the end') })
  expect(folder.exists('tests')).toBe(false)
})

test('stops the program and records nothing when it is interrupted', async () => {
  const folder = project()
  const { child, seen, done } = folder.start(['record', '--', 'sh', '-c', 'echo ready; exec sleep 600'])
  await until(() => seen.stdout === 'ready\n')
  child.kill('SIGTERM')
  expect((await done).status).toBe(130)
  expect(folder.exists('tests')).toBe(false)
})

test('gives each of many calls at once a test and outputs of its own', async () => {
  const folder = project({ square: '#!/bin/sh\nsleep 0.5\necho $(($1 * $1)) > "$1.dat"\n' })
  const { output } = await shell(
    folder,
    'for n in 1 2 3 4; do rec -- ./square $n & done; wait; rec -- ./square 4',
  )
  expect(output).toBe('')
  const { report, status } = await folder.run(['--ci'])
  expect(status).toBe(0)
  expect(
    Object.fromEntries(report.tests.map(({ id, outputs }) => [id, outputs.map(({ name }) => name).sort()])),
  ).toEqual({
    'square-1': ['1.dat', 'stdout'],
    'square-2': ['2.dat', 'stdout'],
    'square-3': ['3.dat', 'stdout'],
    'square-4': ['4.dat', 'stdout'],
    'square-4-2': ['4.dat', 'stdout'],
  })
})
