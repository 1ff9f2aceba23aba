/** Decides which variables `up-to-sign` negates. A variable is negated if fewer of its values fail that way. */
export class SignVotes<Key> {
  private readonly balances: Map<Key, number> = new Map()

  add(variable: Key, usedAsIs: number, usedNegated: number): void {
    const vote = Number(usedAsIs > 1) - Number(usedNegated > 1)
    if (vote !== 0) this.balances.set(variable, (this.balances.get(variable) ?? 0) + vote)
  }

  isNegated(variable: Key): boolean {
    return (this.balances.get(variable) ?? 0) > 0
  }
}
