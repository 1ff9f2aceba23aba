import { OracleAudit } from '../../../src/compare/audit/oracle-audit.ts'
import { arrayFormat } from '../../../src/compare/formats/arrays/array-format.ts'
import { variableInMemory } from '../../../src/compare/formats/reading/variable.ts'
import { Pauser } from '../../../src/compare/pauser.ts'

/** A variable of doubles, of strings, or of the given typed array. `about.attributes` maps names to values. */
export function variable(path, values, { attributes = {}, blockLength, ...about } = {}) {
  const blockOf = (given) =>
    Array.isArray(given) && typeof given[0] !== 'string' ? Float64Array.from(given) : given
  const block = blockOf(values)
  const held = variableInMemory(path, block, {
    ...about,
    attributes: Object.entries(attributes).map(([name, value]) => variableInMemory(name, blockOf(value))),
  })
  function* blocks() {
    for (let at = 0; at < block.length; at += blockLength) yield block.slice(at, at + blockLength)
  }
  return blockLength ? { ...held, blocks } : held
}

/** The array layer on two sides that are each a list of variables, or all that a reader returns. */
export function arrays(expected, actual, rules = {}) {
  const files = [expected, actual].map((side) => (Array.isArray(side) ? { variables: side } : side))
  const format = arrayFormat('npy', (source) => files[source.bytes(0, 1)[0]])
  const job = {
    expected: { bytes: Buffer.of(0) },
    actual: { bytes: Buffer.of(1) },
    rules,
    pauser: new Pauser(),
  }
  return {
    outcome: () => format.compare(job),
    async audit(depth) {
      const audit = new OracleAudit(rules, depth)
      await format.audit(job, audit)
      return audit
    },
  }
}

export async function compareArrays(...args) {
  return (await arrays(...args).outcome()).comparison
}

/** A .npy file. `header` replaces entries of its dictionary, as Python would write them. */
export function npy(values, header = {}) {
  const entries = { descr: "'<f8'", fortran_order: 'False', shape: `(${values.length},)`, ...header }
  const text = `{${Object.entries(entries).map(([key, value]) => `'${key}': ${value}`)}}\n`
  const lead = Buffer.from(`\x93NUMPY\x01\x00\x00\x00${text}`, 'latin1')
  lead.writeUInt16LE(text.length, 8)
  return Buffer.concat([
    lead,
    Buffer.from((Array.isArray(values) ? Float64Array.from(values) : values).buffer),
  ])
}
