import { truncateSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { UsageError } from '../../src/base/usage-error.ts'
import { compareFiles } from '../../src/compare/entry-points/compare-files.ts'
import { isRunning } from '../support/processes.js'
import { project, until } from '../support/project.js'
import { comparisonOf, lines, same } from './sides.js'

function files(expected, actual) {
  const folder = project({ expected, actual })
  return [folder.path('expected'), folder.path('actual')]
}

describe('compareFiles', () => {
  test('takes rules in camel case, and undefined for absent', async () => {
    const paths = files('100.0\n', '100.1\n')
    expect((await compareFiles(...paths, { relTolerance: 0.01, tolerance: undefined })).equal).toBe(true)
    expect(await compareFiles(...paths, { tolerance: undefined })).toMatchObject({ equal: false, as: 'text' })
  })

  test.each([
    [{ 'rel-tolerance': 1 }, 'Options: unknown key "rel-tolerance". Did you mean "relTolerance"?'],
    [{ tolerance: Number.NaN }, '"tolerance" must be a number of 0 or more, such as 1e-6, not NaN.'],
    [{ tolerance: Number.POSITIVE_INFINITY }, '"tolerance" must be a number of 0 or more'],
    [{ tolerance: '1' }, '"tolerance" must be a number of 0 or more'],
    [{ ignoreLines: ['('] }, 'each entry of "ignoreLines" must be a valid regular expression, not "(".'],
    [{ ignoreLines: [''] }, 'each entry of "ignoreLines" must be a valid regular expression, not "".'],
    [{ masks: ['time'] }, 'each entry of "masks" must be timestamp, duration, uuid, address, ansi,'],
    [{ masks: [{ timestamp: '%Q' }] }, '"timestamp" must be a format made of text and %Y'],
    [{ fields: { p: { tolerence: 1 } } }, 'unknown key "tolerence". Did you mean "tolerance"?'],
    [{ fields: { prototype: 'ignore' } }, 'by its number'],
    [{ comparator: 'no' }, '"comparator" must be a function'],
  ])('refuses %j', async (options, message) => {
    const error = await compareFiles(...files('1\n', '1\n'), options).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(UsageError)
    expect(error.message).toContain(message)
  })

  test('names a file that cannot be read', async () => {
    const [expected] = files('', '')
    await expect(compareFiles(expected, `${expected}.gone`)).rejects.toThrow(
      /expected\.gone: it does not exist/,
    )
  })

  test('reads files of many chunks to their last line', async () => {
    const numbers = (last) => `${lines(200_000, (row) => `${row}.5 ${row}`)}${last}\n`
    const { first } = await compareFiles(...files(numbers('1.0'), numbers('2.0')), { tolerance: 0.5 })
    expect(first).toMatchObject({ line: 200_001, expected: '1.0', actual: '2.0' })
  })

  test('lets other work run during a long comparison, and stops on its signal', async () => {
    const paths = files(
      lines(300_000, (row) => `${row}.0`),
      lines(300_000, (row) => `${row}.00`),
    )
    const controller = new AbortController()
    const pending = compareFiles(...paths, { tolerance: 0, signal: controller.signal })
    setImmediate(() => controller.abort(new Error('enough')))
    await expect(pending).rejects.toThrow('enough')
  })

  test.each([{ as: 'json' }, { unordered: true }])(
    'refuses a file too large to hold under %j',
    async (rules) => {
      const paths = files('[]', '[]')
      truncateSync(paths[1], 129 * 2 ** 20)
      await expect(compareFiles(...paths, { as: 'text', ...rules })).rejects.toThrow(
        'takes up to 128 MB, but one has 129 MB',
      )
    },
  )
})

describe('a comparator', () => {
  test('gets the bytes of both sides, and decides', async () => {
    const comparator = async (expected, actual) => expected.length === 2 && actual.length === 3
    expect(await compareFiles(...files('ab', 'abc'), { comparator })).toEqual({
      equal: true,
      as: 'comparator',
    })
  })

  test('may fail identical files, in its own words', async () => {
    const comparator = () => ({ equal: false, message: 'too dark\nmean 0.1' })
    expect(await compareFiles(...files('a', 'a'), { comparator })).toMatchObject({
      equal: false,
      summary: 'too dark',
      diff: ' mean 0.1\n',
    })
  })

  test.each([undefined, null, 1, 'true', {}, { equal: 'yes' }])(
    'does not pass by returning %j',
    async (verdict) => {
      expect((await compareFiles(...files('a', 'a'), { comparator: () => verdict })).equal).toBe(false)
    },
  )
})

describe('a filter', () => {
  test('turns both sides into text for the other rules', async () => {
    const rules = { filter: 'gzip -dc', tolerance: 0.1 }
    const context = { name: 'out.csv.gz' }
    expect(await comparisonOf(gzipSync('a,1.0\n'), gzipSync('"a",1.05\n'), rules, context)).toMatchObject({
      equal: true,
      as: 'table',
    })
    expect(await same(gzipSync('a,1.0\n'), gzipSync('a,1.5\n'), rules, context)).toBe(false)
  })

  test.each([
    ['true', 'the filter "true" printed nothing for the oracle.'],
    ['echo', 'the filter "echo" printed nothing for the oracle.'],
    ['echo fixed', 'prints the same for the oracle as for no input at all.'],
    ['cat; echo no >&2; exit 3', 'exited with status 3 on the oracle: no.'],
  ])('%j is refused even when the sides are identical', async (filter, message) => {
    await expect(same('a', 'a', { filter })).rejects.toThrow(message)
  })

  test.each(['cat /dev/stdin', 'grep -c error || true'])('%j counts as reading its input', async (filter) => {
    expect([await same('a', 'a', { filter }), await same('a', 'error', { filter })]).toEqual([true, false])
  })

  test('that fails on the output fails the comparison', async () => {
    expect(await comparisonOf('good\n', 'bad\n', { filter: 'grep good' })).toMatchObject({
      equal: false,
      summary: 'the filter exited with status 1 on the output',
    })
  })
})

describe('a checker', () => {
  test.each(['cmp {expected} {actual}', `cmp "{expected}" '{actual}'`])(
    '%s gets both paths, quoted',
    async (checker) => {
      const folder = project({ "it's $a": 'x', 'b c': 'x', d: 'y' })
      const equal = async (actual) =>
        (await compareFiles(folder.path("it's $a"), folder.path(actual), { checker })).equal
      expect([await equal('b c'), await equal('d')]).toEqual([true, false])
    },
  )

  test('explains a failure, even of identical sides', async () => {
    expect(
      await comparisonOf(
        'a',
        'a',
        { checker: 'echo drift; echo "by $BY" >&2; exit 4' },
        { env: { BY: '2' } },
      ),
    ).toMatchObject({
      equal: false,
      summary: 'the checker exited with status 4: drift',
      diff: ' drift\n by 2\n',
    })
  })

  test('that never sees the output cannot pass it', async () => {
    await expect(same('a', 'b', { checker: 'cat {expected}' })).rejects.toThrow(
      'passed without being given the output',
    )
  })

  test('that cannot start is refused', async () => {
    await expect(same('a', 'a', { checker: './no-such-checker {actual}' })).rejects.toThrow('could not start')
  })

  test('that runs too long fails', async () => {
    expect((await comparisonOf('a', 'a', { checker: 'sleep 100' }, { timeout: 0.2 })).summary).toBe(
      'the checker timed out after 0.2 s',
    )
  })

  test('is stopped by the signal, with all that it started', async () => {
    const folder = project()
    const controller = new AbortController()
    const checker = 'sleep 100 & echo $! > pid.tmp; mv pid.tmp pid; wait'
    const pending = same('a', 'a', { checker }, { cwd: folder.dir, signal: controller.signal })
    await until(() => folder.exists('pid'))
    controller.abort(new Error('enough'))
    await expect(pending).rejects.toThrow('enough')
    await until(() => !isRunning(Number(folder.read('pid'))))
  })
})
