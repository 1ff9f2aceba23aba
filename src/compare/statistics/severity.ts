/**
 * How badly a number fails, by its `toleranceUsed`. With no tolerance that is infinite for every failure, so
 * the error breaks ties.
 */
export class Severity {
  constructor(
    private readonly toleranceUsed: number,
    private readonly error: number,
  ) {}

  isExceededBy(used: number, error: number): boolean {
    return used > this.toleranceUsed || (used === this.toleranceUsed && error > this.error)
  }

  exceeds(other: Severity): boolean {
    return other.isExceededBy(this.toleranceUsed, this.error)
  }
}
