import { chmodSync, lstatSync, statSync, symlinkSync, watch } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { works } from '../support/processes.js'
import { CLI, project, start } from '../support/project.js'

const REGEN = ['-p', 'cat', '--regen']

test('a kill at any moment of --regen leaves every oracle whole', async () => {
  const names = Array.from({ length: 6 }, (_, index) => `tests/${index}.in`)
  const [old, fresh] = ['old', 'new'].map((word) => Buffer.from(`\0${word}`.repeat(150_000)))
  const p = project(Object.fromEntries(names.map((name) => [name, fresh])))
  const moments = fc.sample(fc.integer({ min: 1, max: 60 }), { seed: 7, numRuns: 20 })
  let mixed = 0
  for (const moment of moments) {
    p.write(Object.fromEntries(names.map((name) => [`${name}.out`, old])))
    const { child, done } = p.start(REGEN)
    // Counting changes to the folder, not time, lands the kill among the writes on any machine.
    let changes = 0
    const watcher = watch(p.path('tests'), () => ++changes === moment && child.kill('SIGKILL'))
    await done
    watcher.close()
    const oracles = names.map((name) => p.read(`${name}.out`, null))
    expect(oracles.filter((bytes) => !bytes.equals(old) && !bytes.equals(fresh))).toHaveLength(0)
    if (oracles.some((bytes) => bytes.equals(old)) && oracles.some((bytes) => bytes.equals(fresh))) mixed++
  }
  expect(mixed).toBeGreaterThan(0)
  await p.cli([...REGEN, '--force'])
  expect(p.list().filter((path) => path.endsWith('.tmp'))).toEqual([])
})

const OLD = { 'tests/a.in': 'new '.repeat(100_000), 'tests/a.in.out': 'old\n' }

test('a file that cannot grow leaves the old oracle', async () => {
  const p = project(OLD)
  const result = await start('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, CLI, ...REGEN], {
    cwd: p.dir,
  }).done
  expect(result).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('Cannot write tests/a.in.out: it is larger'),
  })
  expect([p.read('tests/a.in.out'), p.list('tests')]).toEqual(['old\n', ['a.in', 'a.in.out', 'a.in.out.bkp']])
})

test.runIf(works('unshare', '-rm', 'mount', '-t', 'tmpfs', 'none', '/tmp'))(
  'a full disk leaves the old oracle',
  async () => {
    const p = project({ ...OLD, 'small/.keep': '' })
    const script =
      'mount -t tmpfs -o size=512k none small && cp tests/* small && "$@"; echo "status $?"; cat small/a.in.out; ls -A small'
    const { stdout } = await start(
      'unshare',
      ['-rm', 'sh', '-c', script, 'sh', process.execPath, CLI, 'small', ...REGEN],
      { cwd: p.dir },
    ).done
    expect(stdout).toContain('Cannot write small/a.in.out: the disk is full')
    expect(stdout).toMatch(/status 2\nold\na.in\na.in.out\na.in.out.bkp\n$/)
  },
)

// Root obeys permissions only once it gives up the right to override them.
const unprivileged =
  process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : ['env']

test.runIf(works(...unprivileged, 'true'))(
  'a read-only folder keeps its oracles and its verdict',
  async () => {
    const p = project(OLD)
    const run = (args) =>
      start(unprivileged[0], [...unprivileged.slice(1), process.execPath, CLI, ...args], { cwd: p.dir }).done
    chmodSync(p.path('tests'), 0o555)
    const [regenerated, compared] = [await run(REGEN), await run(['-p', 'cat'])]
    chmodSync(p.path('tests'), 0o755)
    expect(regenerated).toMatchObject({ status: 2, stdout: expect.stringContaining('permission denied') })
    expect(compared).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('note: a.in: Cannot write tests/a.in.out.bad'),
    })
    expect(p.read('tests/a.in.out')).toBe('old\n')
  },
)

test('a linked oracle stays a link and keeps its mode', async () => {
  const p = project({ 'tests/a.in': 'new\n', 'store/a': 'old\n' })
  chmodSync(p.path('store/a'), 0o640)
  symlinkSync('../store/a', p.path('tests/a.in.out'))
  await p.cli(REGEN)
  expect([
    lstatSync(p.path('tests/a.in.out')).isSymbolicLink(),
    p.read('store/a'),
    statSync(p.path('store/a')).mode & 0o777,
  ]).toEqual([true, 'new\n', 0o640])
})

test('an oracle that cannot be read is not taken for an absent one', async () => {
  const p = project({ 'tests/a.in': 'x', 'tests/b.in': 'x', 'tests/b.in.out/file': '' })
  symlinkSync('gone', p.path('tests/a.in.out'))
  expect(await p.run(['-p', 'cat'])).toMatchObject({
    status: 2,
    statuses: { 'a.in': 'error', 'b.in': 'error' },
  })
})
