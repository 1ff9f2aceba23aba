import { emitKeypressEvents, type Key } from 'node:readline'
import { print } from './print.js'

export const CTRL_C = '\x03'
const CTRL_D = '\x04'

export function hasTerminal(): boolean {
  return process.stdin.isTTY === true && process.stdout.isTTY === true
}

/** Waits for one of `keys`, or Ctrl-C. Undefined means that the input ended. */
export async function askKey(prompt: string, keys: readonly string[]): Promise<string | undefined> {
  const { stdin } = process
  // Whole key sequences are matched, because the sequence of the up arrow ends in "A", which is also an answer.
  emitKeypressEvents(stdin)
  stdin.setRawMode(true)
  print(prompt)
  const answer = await new Promise<string | undefined>((resolve) => {
    const finish = (key?: string): void => {
      stdin.off('keypress', onKey).off('end', finish)
      resolve(key)
    }
    const onKey = (_: unknown, { sequence = '' }: Key): void => {
      if (sequence === CTRL_D) finish()
      else if (sequence === CTRL_C || keys.includes(sequence)) finish(sequence)
    }
    stdin.on('keypress', onKey).on('end', finish).resume()
  })
  if (stdin.readable) stdin.setRawMode(false).pause()
  print(`${answer?.replace(/\p{Cc}/u, '') ?? ''}\n`)
  return answer
}
