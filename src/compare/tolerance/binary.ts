import { agreeingWith, allowedErrorOf, type Bound } from './bound.js'

/** How a value was stored. It decides what `ulps` and `exact-integers` mean. */
export type BinaryType = 'float64' | 'float32' | 'integer'

/**
 * The error of a stored value as a share of what is allowed: at most 1 passes.
 * Floats are judged in double precision, as numpy.isclose does. Give 64-bit integers as bigints, which stay exact.
 */
export function binaryToleranceUsed(
  expected: number | bigint,
  actual: number | bigint,
  type: BinaryType,
  bound: Bound,
  peak: number,
): number {
  if (bound.ignored || expected === actual) return 0
  if (type === 'integer') return integerShare(BigInt(expected), BigInt(actual), bound, peak)
  return floatShare(Number(expected), Number(actual), type, bound, peak)
}

/** abs(actual - expected) for two finite values. With a period, the shorter way round. */
export function binaryDistance(
  expected: number | bigint,
  actual: number | bigint,
  period: number = 0,
): number {
  if (typeof expected === 'bigint' && typeof actual === 'bigint') {
    return Number(integerDistance(expected, actual, period))
  }
  if (period === 0) return Math.abs(Number(actual) - Number(expected))
  // The remainder of a double is exact, so taking it first loses nothing of a large angle.
  const apart = Math.abs((Number(actual) % period) - (Number(expected) % period)) % period
  return Math.min(apart, period - apart)
}

function floatShare(expected: number, actual: number, type: BinaryType, bound: Bound, peak: number): number {
  if (!Number.isFinite(expected) || !Number.isFinite(actual)) {
    return Object.is(expected, actual) ? 0 : Number.POSITIVE_INFINITY
  }
  const error = binaryDistance(expected, actual, bound.period)
  if (error === 0) return 0
  // The distance between two huge values of opposite sign overflows, but half of it does not.
  const share = Number.isFinite(error)
    ? error / allowedErrorOf(expected, bound, peak)
    : Math.abs(actual / 2 - expected / 2) /
      allowedErrorOf(expected / 2, { ...bound, tolerance: bound.tolerance / 2 }, peak / 2)
  return bound.ulps > 0 ? Math.min(share, ulpsApart(expected, actual, type) / bound.ulps) : share
}

function integerShare(expected: bigint, actual: bigint, bound: Bound, peak: number): number {
  if (expected === actual) return 0
  if (bound.exactIntegers) return Number.POSITIVE_INFINITY
  const error = integerDistance(expected, actual, bound.period)
  const allowed = allowedErrorOf(Number(expected), bound, peak)
  return agreeingWith(error <= allowed, Number(error) / allowed)
}

function integerDistance(expected: bigint, actual: bigint, period: number): bigint | number {
  const apart = actual > expected ? actual - expected : expected - actual
  if (period === 0) return apart
  if (!Number.isInteger(period)) {
    return apart > Number.MAX_SAFE_INTEGER ? apart : binaryDistance(0, Number(apart), period)
  }
  const forward = apart % BigInt(period)
  const backward = BigInt(period) - forward
  return forward < backward ? forward : backward
}

const bits = new DataView(new ArrayBuffer(16))

/** How many steps from one float to the next lead from `expected` to `actual`. Both must be finite. */
export function ulpsApart(expected: number, actual: number, type: BinaryType): number {
  // Without its sign, a float's bits read as an integer count the steps from zero.
  const direction = expected < 0 === actual < 0 ? -1 : 1
  if (type === 'float32') {
    bits.setFloat32(0, Math.abs(expected))
    bits.setFloat32(4, Math.abs(actual))
    return Math.abs(bits.getUint32(0) + direction * bits.getUint32(4))
  }
  bits.setFloat64(0, Math.abs(expected))
  bits.setFloat64(8, Math.abs(actual))
  const high = bits.getUint32(0) + direction * bits.getUint32(8)
  return Math.abs(high * 2 ** 32 + (bits.getUint32(4) + direction * bits.getUint32(12)))
}
