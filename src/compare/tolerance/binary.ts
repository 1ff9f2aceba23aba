import { allowedErrorOf, type Bound, boundOf, clampToVerdict } from './bound.js'

/** How a value was stored. It decides what `ulps` and `exact-integers` mean. */
export type BinaryType = 'float64' | 'float32' | 'float16' | 'integer'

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

/** As `binaryToleranceUsed` for a complex number. Its error and its size are magnitudes, as in numpy.isclose. */
export function complexToleranceUsed(
  expectedReal: number,
  expectedImaginary: number,
  actualReal: number,
  actualImaginary: number,
  type: BinaryType,
  bound: Bound,
  peak: number,
): number {
  const error = magnitudeOf(actualReal - expectedReal, actualImaginary - expectedImaginary)
  if (bound.ignored || error === 0) return 0
  const size = magnitudeOf(expectedReal, expectedImaginary)
  const whole = Number.isFinite(error + size) ? error / allowedErrorOf(size, bound, peak) : undefined
  if (whole !== undefined && bound.ulps === 0) return whole
  // Last places belong to each part, and so does the verdict where a part is not finite.
  const ofParts = whole === undefined ? bound : { ...NO_ERROR, ulps: bound.ulps }
  const byParts = Math.max(
    floatShare(expectedReal, actualReal, type, ofParts, peak),
    floatShare(expectedImaginary, actualImaginary, type, ofParts, peak),
  )
  return Math.min(byParts, whole ?? byParts)
}

const NO_ERROR = boundOf({})

export function magnitudeOf(real: number, imaginary: number): number {
  const square = real * real + imaginary * imaginary
  // Math.hypot is slow, and only needed where the square overflows or underflows.
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(real, imaginary)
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
  return clampToVerdict(error <= allowed, Number(error) / allowed)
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
  if (type === 'float16') return Math.abs(halfSteps(expected) + direction * halfSteps(actual))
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

/** The steps from zero to a float16, which has 1,024 in each power of two from 2^-14 on. */
function halfSteps(value: number): number {
  const size = Math.abs(value)
  const exponent = Math.max(-14, Math.floor(Math.log2(size)))
  return 1024 * (exponent + 14) + size * 2 ** (10 - exponent)
}
