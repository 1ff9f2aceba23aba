/** How badly a number fails. With no tolerance every strain is infinite, and the error decides. */
export class Severity {
  constructor(
    private readonly strain: number,
    private readonly error: number,
  ) {}

  beatenBy(strain: number, error: number): boolean {
    return strain > this.strain || (strain === this.strain && error > this.error)
  }

  exceeds(other: Severity): boolean {
    return other.beatenBy(this.strain, this.error)
  }
}
