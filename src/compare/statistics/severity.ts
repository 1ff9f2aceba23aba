/** How badly a number fails. With no tolerance every failure uses infinitely much of it, and the error decides. */
export class Severity {
  constructor(
    private readonly used: number,
    private readonly error: number,
  ) {}

  isExceededBy(used: number, error: number): boolean {
    return used > this.used || (used === this.used && error > this.error)
  }

  exceeds(other: Severity): boolean {
    return other.isExceededBy(this.used, this.error)
  }
}
