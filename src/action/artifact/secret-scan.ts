import { closeSync, openSync, writeSync } from 'node:fs'
import { chunksOf } from '../../base/content.js'
import { SECRETS } from '../runner/secrets.js'

interface SecretSpan {
  readonly offset: number
  readonly length: number
}

export function holdsSecret(path: string): boolean {
  for (const _ of secretSpans(path)) return true
  return false
}

/** Overwrites each secret in a file with asterisks. */
export function blankSecrets(path: string): void {
  const spans = [...secretSpans(path)]
  if (spans.length === 0) return
  const descriptor = openSync(path, 'r+')
  try {
    for (const { offset, length } of spans) writeSync(descriptor, '*'.repeat(length), offset)
  } finally {
    closeSync(descriptor)
  }
}

/** Reads in bounded memory. Chunks overlap, so that a secret on a boundary is found. */
function* secretSpans(path: string): Generator<SecretSpan, void> {
  const overlap = Math.max(0, ...SECRETS.map((secret) => secret.length))
  let carried: Buffer = Buffer.alloc(0)
  let start = 0
  for (const chunk of chunksOf({ path })) {
    const window = Buffer.concat([carried, chunk])
    for (const secret of SECRETS) {
      for (let at = window.indexOf(secret); at >= 0; at = window.indexOf(secret, at + 1)) {
        yield { offset: start + at, length: secret.length }
      }
    }
    carried = window.subarray(Math.max(0, window.length - overlap))
    start += window.length - carried.length
  }
}
