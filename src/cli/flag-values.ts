import { InvalidArgumentError } from 'commander'
import { NON_NEGATIVE, type NumberForm, wholeNumberForm } from '../base/number-forms.js'

export function nonNegativeNumber(text: string): number {
  return parseFlag(NON_NEGATIVE, text)
}

export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => parseFlag(wholeNumberForm(least), text)
}

function parseFlag({ parse, description }: NumberForm, text: string): number {
  const value = parse(text)
  if (value === undefined) throw new InvalidArgumentError(`It must be ${description}.`)
  return value
}

export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text]
}
