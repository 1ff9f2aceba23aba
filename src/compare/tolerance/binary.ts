import { allowedErrorOf, type Bound, boundOf, clampToVerdict } from './bound.js'

/** How a value was stored, which decides what `ulps` and `exact-integers` mean for it. */
export type BinaryType = 'float64' | 'float32' | 'float16' | 'integer'

/**
 * The error of a stored value divided by the error allowed, so a result of at most 1 passes. Floats are
 * compared in double precision, as numpy.isclose does. Give 64-bit integers as bigints, which stay exact.
 */
export function binaryToleranceUsed(
  expected: number | bigint,
  actual: number | bigint,
  type: BinaryType,
  bound: Bound,
  peak: number,
): number {
  if (bound.ignored || expected === actual) return 0
  if (type === 'integer') return integerToleranceUsed(BigInt(expected), BigInt(actual), bound, peak)
  return floatToleranceUsed(Number(expected), Number(actual), type, bound, peak)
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
  const byMagnitude = Number.isFinite(error + size) ? error / allowedErrorOf(size, bound, peak) : undefined
  if (byMagnitude !== undefined && bound.ulps === 0) return byMagnitude
  // The real and imaginary parts are checked separately for `ulps`, and also when a part is not finite.
  const partBound = byMagnitude === undefined ? bound : { ...NO_ERROR, ulps: bound.ulps }
  const byParts = Math.max(
    floatToleranceUsed(expectedReal, actualReal, type, partBound, peak),
    floatToleranceUsed(expectedImaginary, actualImaginary, type, partBound, peak),
  )
  return Math.min(byParts, byMagnitude ?? byParts)
}

const NO_ERROR = boundOf({})

export function magnitudeOf(real: number, imaginary: number): number {
  const square = real * real + imaginary * imaginary
  // Math.hypot is slow, and only needed where the square overflows or underflows.
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(real, imaginary)
}

/** abs(actual - expected) for two finite values. With a period, this is the shorter way round the circle. */
export function binaryDistance(
  expected: number | bigint,
  actual: number | bigint,
  period: number = 0,
): number {
  if (typeof expected === 'bigint' && typeof actual === 'bigint') {
    return Number(integerDistance(expected, actual, period))
  }
  if (period === 0) return Math.abs(Number(actual) - Number(expected))
  // The remainder of a double is exact, so reducing each value first keeps the precision of a large angle.
  const apart = Math.abs((Number(actual) % period) - (Number(expected) % period)) % period
  return Math.min(apart, period - apart)
}

function floatToleranceUsed(
  expected: number,
  actual: number,
  type: BinaryType,
  bound: Bound,
  peak: number,
): number {
  if (!Number.isFinite(expected) || !Number.isFinite(actual)) {
    return Object.is(expected, actual) ? 0 : Number.POSITIVE_INFINITY
  }
  const error = binaryDistance(expected, actual, bound.period)
  if (error === 0) return 0
  // The distance between two huge values of opposite sign overflows, but half of it does not.
  const used = Number.isFinite(error)
    ? error / allowedErrorOf(expected, bound, peak)
    : Math.abs(actual / 2 - expected / 2) /
      allowedErrorOf(expected / 2, { ...bound, tolerance: bound.tolerance / 2 }, peak / 2)
  return bound.ulps > 0 ? Math.min(used, ulpsApart(expected, actual, type) / bound.ulps) : used
}

function integerToleranceUsed(expected: bigint, actual: bigint, bound: Bound, peak: number): number {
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

/** The distance between two finite floats in units in the last place, which counts the floats between them. */
function ulpsApart(expected: number, actual: number, type: BinaryType): number {
  // The bits of a positive float, read as an integer, count how many floats lie between it and zero.
  const direction = expected < 0 === actual < 0 ? -1 : 1
  if (type === 'float16') return Math.abs(float16Steps(expected) + direction * float16Steps(actual))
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

/** How many float16 values lie between zero and this value. Each power of two from 2^-14 on holds 1,024. */
function float16Steps(value: number): number {
  const size = Math.abs(value)
  const exponent = Math.max(-14, Math.floor(Math.log2(size)))
  return 1024 * (exponent + 14) + size * 2 ** (10 - exponent)
}
