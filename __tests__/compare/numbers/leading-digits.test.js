import fc from 'fast-check'
import { expect, test } from 'vitest'
import { viewOf } from '../../../src/compare/numbers/characters.ts'
import { boundOf } from '../../../src/compare/tolerance/bound.ts'
import { LeadingDigits, LOOKAHEAD } from '../../../src/compare/tolerance/leading-digits.ts'
import { comparisonOf, same } from '../sides.js'
import { holds } from './holds.js'

/** Whether the shortcut passes two lines as using no more than the share `most` of the bound. */
function passes(expected, actual, rules, most = 1) {
  const [left, right] = [expected, actual].map((line) =>
    Buffer.from(`${line}\n${' '.repeat(LOOKAHEAD)}`, 'latin1'),
  )
  const shortcut = new LeadingDigits(boundOf(rules))
  return shortcut.learnFormat(left, 0, most) && shortcut.passingLength(viewOf(left), 0, viewOf(right), 0) > 0
}

function printed(sign, units, decimals, exponent) {
  const digits = String(units).padStart(decimals + 1, '0')
  return `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
}

test('it passes nothing that exact arithmetic fails, right up to the bound', async () => {
  let passed = 0
  await holds(
    5000,
    fc.record({
      sign: fc.constantFrom('', '-', '+'),
      decimals: fc.integer({ min: 3, max: 24 }),
      exponent: fc.integer({ min: -99, max: 99 }),
      digits: fc.oneof(fc.bigInt(0n, 10n ** 25n - 1n), fc.constantFrom(10n ** 24n, 10n ** 25n - 1n)),
      rule: fc.constantFrom('tolerance', 'relTolerance', 'lastDigit'),
      power: fc.nat(20),
      beyond: fc.constantFrom(-1000n, -1n, 0n, 1n, 2n),
      direction: fc.constantFrom(1n, -1n),
      most: fc.constantFrom(1, 0.5),
    }),
    ({ sign, decimals, exponent, digits, rule, power, beyond, direction, most }) => {
      const units = digits / 10n ** BigInt(24 - decimals)
      const size = power % decimals
      const amount = {
        tolerance: `2e${exponent - decimals + size}`,
        relTolerance: `2e${size - decimals}`,
        lastDigit: `2e${size}`,
      }[rule]
      const share = BigInt(2 * most) * 10n ** BigInt(size)
      const allowed = rule === 'relTolerance' ? (share * units) / 10n ** BigInt(decimals) : share
      const error = allowed + beyond
      const other = units + direction * error
      fc.pre(error >= 0n && other >= 0n)
      const sides = [units, other].map((some) => printed(sign, some, decimals, exponent))
      if (!passes(...sides, { [rule]: Number(amount) }, most)) return
      passed++
      expect(error, sides.join(' ')).toBeLessThanOrEqual(allowed)
    },
  )
  expect(passed).toBeGreaterThan(500)
})

test('with any one byte changed, it passes only what the scanner passes', async () => {
  const rules = { as: 'numeric', relTolerance: 1e-4 }
  const line = ' -1.2345678e+03,4.5000001E-07\t0.9999999D+00\r'
  const close = line.replace('678', '689')
  expect(passes(line, close, rules)).toBe(true)
  for (let at = 0; at < line.length; at++) {
    for (let byte = 0; byte < 256; byte++) {
      const changed = (text) => text.slice(0, at) + String.fromCharCode(byte) + text.slice(at + 1)
      for (const sides of [
        [line, changed(close)],
        [changed(line), close],
        [changed(line), changed(close)],
      ]) {
        if (byte === 0x0a || !passes(...sides, rules)) continue
        // A file of one line is too short for any shortcut.
        expect(await same(...sides.map((side) => `${side}\n`), rules), sides.join('\n')).toBe(true)
      }
    }
  }
})

test('a long file in one format reports its largest share, and fails on any one number', async () => {
  const file = (noise, at, move) =>
    Array.from({ length: 9000 }, (_, index) => {
      const units = BigInt(
        1e8 +
          ((index * 7919) % 9000) * 1e5 +
          noise * (index % 7) +
          (index === at ? move - noise * (index % 7) : 0),
      )
      return printed(index % 5 ? '' : '-', units, 8, 2) + (index % 3 === 2 ? '\n' : ' ')
    }).join('')
  for (const at of [0, 7, 1502, 4444, 8999]) {
    expect(await comparisonOf(file(0), file(1, at, 80), { tolerance: 1e-4 })).toMatchObject({
      toleranceUsed: 0.8,
    })
    expect(await same(file(0), file(1, at, 100), { tolerance: 1e-4 })).toBe(true)
    expect(await same(file(0), file(1, at, 101), { tolerance: 1e-4 })).toBe(false)
  }
})
