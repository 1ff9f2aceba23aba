import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { expect } from 'vitest'
import { ByteSource } from '../../../src/compare/formats/reading/byte-source.ts'
import { Unreadable } from '../../../src/compare/formats/reading/unreadable.ts'
import { comparisonOf } from '../sides.js'

const FIXTURES = new URL('fixtures/', import.meta.url)

/** The path of fixtures/KIND/NAME, with whatever extension it has. */
export function fixturePath(kind, name) {
  const folder = new URL(`${kind}/`, FIXTURES)
  const file = readdirSync(folder).find((entry) => entry === name || entry.startsWith(`${name}.`))
  if (!file) throw new Error(`There is no fixture ${kind}/${name}.`)
  return fileURLToPath(new URL(file, folder))
}

export function fixture(kind, name) {
  return readFileSync(fixturePath(kind, name))
}

/** All that a reader finds, by path: each variable and attribute, with its `values` as a plain array. */
export async function readAll(reader, bytes, rules = {}) {
  const source = new ByteSource({ bytes })
  let file
  try {
    file = await reader(source, rules)
    const found = {}
    const add = async (path, { blocks, attributes = [], ...about }) => {
      const values = []
      for await (const block of blocks()) for (const value of block) values.push(value)
      found[path] = { ...about, values }
      await addAttributes(path, attributes)
    }
    const addAttributes = async (owner, attributes) => {
      for (const attribute of attributes) await add(`${owner}@${attribute.path}`, attribute)
    }
    for (const variable of file.variables) await add(variable.path, variable)
    for (const { path, attributes } of file.groups ?? []) await addAttributes(path, attributes)
    return found
  } finally {
    file?.close?.()
    source.close()
  }
}

/** Checks the verdicts on the seven files of a kind, which fixtures/make-pairs.py describes. */
export async function expectVerdicts(kind, rules = {}) {
  const against = (name, more) =>
    comparisonOf(fixture(kind, 'expected'), fixture(kind, name), { ...rules, ...more })
  const loose = { relTolerance: 1e-9 }
  expect(await against('same', { tolerance: 0 })).toMatchObject({ equal: true })
  expect(await against('noise', loose)).toMatchObject({ equal: true })
  expect(await against('noise', { tolerance: 0 })).toMatchObject({ equal: false, cause: { kind: 'noise' } })
  expect(await against('moved', loose)).toMatchObject({ equal: false, values: { differing: 1 } })
  expect(await against('nan', loose)).toMatchObject({ equal: false, cause: { kind: 'nan' } })
  expect(await against('missing', loose)).toMatchObject({ equal: false, cause: { kind: 'variables-differ' } })
  expect(await against('cut', loose)).toMatchObject({ equal: false, cause: { kind: 'unreadable' } })
}

const HUGE = [
  'ffffffff',
  '7fffffff',
  'ffffff7f',
  '00000080',
  'ffffffffffffff7f',
  '7fffffffffffffff',
  '0000000000010000',
]

function damagedCopies(bytes) {
  const place = fc.noBias(fc.oneof(fc.nat(bytes.length - 1), fc.nat(Math.min(bytes.length - 1, 300))))
  const overwritten = (at, patch) => {
    const copy = Buffer.from(bytes)
    patch.copy(copy, at)
    return copy
  }
  const text = bytes.toString('latin1')
  const numerals = [...text.matchAll(/\d+/g)]
  const withNumeral = ([{ index, 0: old }, digits]) =>
    Buffer.from(text.slice(0, index) + digits + text.slice(index + old.length), 'latin1')
  return fc.oneof(
    place.map((at) => bytes.subarray(0, at)),
    fc.tuple(place, fc.nat(7)).map(([at, bit]) => overwritten(at, Buffer.of(bytes[at] ^ (1 << bit)))),
    fc.tuple(place, fc.constantFrom(...HUGE)).map(([at, hex]) => overwritten(at, Buffer.from(hex, 'hex'))),
    fc
      .tuple(place, fc.uint8Array({ minLength: 1, maxLength: 8 }))
      .map(([at, some]) => overwritten(at, Buffer.from(some))),
    ...(numerals.length > 0
      ? [
          fc
            .tuple(fc.constantFrom(...numerals), fc.constantFrom('0', '-1', '4294967296', '9'.repeat(30)))
            .map(withNumeral),
        ]
      : []),
  )
}

/**
 * Cuts a file, flips its bits and writes huge sizes into it. The reader may only throw an `Unreadable`, and a
 * comparison, either way round, may only pass where every value reads as before. `rules` must hold `as`.
 * A flip in `data`, a list of [start, end) ranges that hold nothing but values, must always fail.
 * FUZZ_RUNS in the environment sets the number of runs.
 */
export async function fuzzReader(reader, bytes, rules, { runs = 150, data = [] } = {}) {
  const exact = { tolerance: 0, ...rules }
  const valuesOf = async (content) =>
    Object.fromEntries(
      Object.entries(await readAll(reader, content, exact)).map(([path, { shape, values }]) => [
        path,
        // Adding 0 turns -0 into 0, which it equals.
        { shape, values: values.map((value) => (typeof value === 'number' ? value + 0 : value)) },
      ]),
    )
  const original = await valuesOf(bytes)
  const property = fc.asyncProperty(damagedCopies(bytes), async (damaged) => {
    const forward = await comparisonOf(bytes, damaged, exact)
    const backward = await comparisonOf(damaged, bytes, exact)
    expect(backward.equal).toBe(forward.equal)
    if (forward.equal) expect(await valuesOf(damaged)).toEqual(original)
    else expect(forward.summary).toBeTruthy()
    const source = new ByteSource({ bytes: damaged })
    try {
      ;(await reader(source, exact)).close?.()
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error
    } finally {
      source.close()
    }
  })
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? runs), endOnFailure: true })
  for (const [start, end] of data) {
    for (let at = start; at < end; at += Math.ceil((end - start) / 40)) {
      const flipped = Buffer.from(bytes)
      flipped[at] ^= 1
      expect((await comparisonOf(bytes, flipped, exact)).equal, `a flip of byte ${at}`).toBe(false)
    }
  }
}
