import {
  closeSync,
  constants,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { hasEnded } from '../base/has-ended.js'
import type { TestCase } from '../suite/test-case.js'

const POLL_MS = 100
const RENEW_MS = 5000
/** A claim that is not renewed for this long was left by a killed process, even if its id is in use again. */
const STALE_MS = 120_000

let serial = 0

interface Waiting {
  readonly signal?: AbortSignal
  /** Called once, with the id of the process that this run waits for. */
  readonly onWait?: (pid: number) => void
}

/**
 * Does `work` when no other run on this machine is using any of these tests, so that two runs never write one
 * test's files at once. Runs of different tests, such as shards, do not wait. `work` can ask whether there was
 * such a run.
 */
export async function withRunLock<Result>(
  root: string,
  tests: readonly TestCase[],
  { signal, onWait }: Waiting,
  work: (sawOtherRun: () => boolean) => Promise<Result>,
): Promise<Result> {
  const ids = new Set(
    tests.flatMap(({ id, outputs }) => [id, ...outputs.flatMap(({ follows }) => follows?.id ?? [])]),
  )
  const claim = claimFor(root)
  for (let round = 0; claim && !signal?.aborted; round++) {
    const holder = claim.take(ids)
    if (holder === undefined) break
    if (round === 2) onWait?.(holder)
    // The delay is random, as two runs that start together both drop their claims and must not retry together.
    await new Promise((resolve) => setTimeout(resolve, POLL_MS * (0.5 + Math.random())))
  }
  const renewal = setInterval(() => claim?.renew(), RENEW_MS).unref()
  try {
    return await work(() => claim?.sawOtherRun() ?? false)
  } finally {
    clearInterval(renewal)
    claim?.drop()
  }
}

interface Claim {
  /** Claims the tests, or gives the id of a process that has already claimed one of them. */
  take(ids: ReadonlySet<string>): number | undefined
  renew(): void
  /** Whether another run has claimed tests in this test folder while this claim was held. */
  sawOtherRun(): boolean
  drop(): void
}

/**
 * A claim is a file that lists test ids. It is not kept in the test folder, where tests would see it, nor in
 * TMPDIR, which may differ between two runs. If it cannot be written, runs do not wait for each other.
 */
function claimFor(root: string): Claim | undefined {
  const user = process.getuid?.()
  const folder = join(user === undefined ? tmpdir() : '/tmp', `.oracle-regress-runs-${user ?? 0}`)
  const prefix = attempt(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    const { dev, ino } = statSync(root, { bigint: true })
    return user === undefined || lstatSync(folder).uid === user ? `${dev}-${ino}-` : undefined
  })
  if (prefix === undefined) return undefined
  const own = `${prefix}${process.pid}-${Date.now().toString(36)}${serial++}`
  const drop = (): void => attempt(() => rmSync(join(folder, own), { force: true }))
  return {
    take: (ids) =>
      attempt(() => {
        writeFileSync(join(folder, own), JSON.stringify([...ids]))
        const others = readdirSync(folder).filter((name) => name !== own && isLive(folder, name))
        const here = others.filter((name) => name.startsWith(prefix))
        const holder = here.find((name) => claimsAny(join(folder, name), ids))
        if (holder !== undefined) drop()
        else if (here.length > 0) for (const name of [own, ...here]) noteOtherRun(join(folder, name))
        return holder === undefined ? undefined : processOf(holder)
      }),
    renew: () => attempt(() => utimesSync(join(folder, own), new Date(), new Date())),
    sawOtherRun: () => attempt(() => readFileSync(join(folder, own), 'utf8').endsWith('\n')) ?? false,
    drop,
  }
}

/** Appends a line break to a claim, which tells its owner of another run. A dropped claim is not created again. */
function noteOtherRun(claim: string): void {
  attempt(() => {
    const descriptor = openSync(claim, constants.O_WRONLY | constants.O_APPEND)
    writeSync(descriptor, '\n')
    closeSync(descriptor)
  })
}

function processOf(claim: string): number {
  return Number(claim.split('-')[2])
}

/** Whether a claim's process still runs. A claim whose process has ended is removed. */
function isLive(folder: string, claim: string): boolean {
  const path = join(folder, claim)
  const renewedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
  if (Date.now() - renewedAt < STALE_MS && !hasEnded(processOf(claim))) return true
  if (renewedAt > 0) rmSync(path, { force: true })
  return false
}

/** A claim that cannot be read yet is being written, so it may hold any test. */
function claimsAny(path: string, ids: ReadonlySet<string>): boolean {
  return attempt((): string[] => JSON.parse(readFileSync(path, 'utf8')))?.some((id) => ids.has(id)) ?? true
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
