const SECRET_VARIABLES = [
  'INPUT_TOKEN',
  'GITHUB_TOKEN',
  'GH_TOKEN',
  'ACTIONS_RUNTIME_TOKEN',
  'ACTIONS_ID_TOKEN_REQUEST_TOKEN',
]
/**
 * The tests get none of these variables: the inputs, the runner's services, and the files by which a step changes
 * later steps.
 */
const WITHHELD = /^(INPUT_|ACTIONS_)|^GITHUB_(ENV|PATH|OUTPUT|STATE|STEP_SUMMARY|TOKEN)$|^GH_TOKEN$/i
/** A shorter secret would match ordinary output. */
const SHORTEST_SECRET = 8
/** An excerpt may cut a token anywhere, so pieces of this length are hidden too. */
const PIECE = 16
const TOKEN_LIKE = /[\w+/=.-]{16,}/g

/**
 * A token in the form in which git sends it, and in which actions/checkout leaves it in the repository's
 * configuration.
 */
export function basicCredentials(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64')
}

const tokens = SECRET_VARIABLES.map((name) => process.env[name]?.trim() ?? '').filter(
  (value) => value.length >= SHORTEST_SECRET,
)

export const SECRETS: readonly string[] = [...new Set([...tokens, ...tokens.map(basicCredentials)])]

const PIECES = new Set(SECRETS.flatMap(piecesOf))

/**
 * The environment of everything that the Action starts. It prevents leaks by accident, but cannot stop a program
 * that looks for a token.
 */
export function cleanEnvironment(): Record<string, string> {
  const kept = Object.entries(process.env).flatMap(([name, value]): [string, string][] =>
    value === undefined || WITHHELD.test(name) || SECRETS.some((secret) => value.includes(secret))
      ? []
      : [[name, value]],
  )
  return Object.fromEntries(kept)
}

export function redact(text: string): string {
  const whole = SECRETS.reduce((rest, secret) => rest.replaceAll(secret, '***'), text)
  return whole.replace(TOKEN_LIKE, (word) =>
    piecesOf(word).some((piece) => PIECES.has(piece)) ? '***' : word,
  )
}

/** A copy of plain JSON data with every string redacted. */
export function redactData<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data), (_, value) => (typeof value === 'string' ? redact(value) : value))
}

function piecesOf(text: string): string[] {
  return Array.from({ length: text.length - PIECE + 1 }, (_, start) => text.slice(start, start + PIECE))
}
