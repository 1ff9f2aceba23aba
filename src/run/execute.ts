import { setMaxListeners } from 'node:events'
import { mkdirSync, statSync } from 'node:fs'
import { parse } from 'node:path'
import { type Content, sizeOf } from '../base/content.js'
import { isInside, realPath, shownPath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import type { Warning } from '../base/warning.js'
import { removeScratch } from '../process/scratch.js'
import type { Session } from '../process/session.js'
import { type Supervised, supervise } from '../process/supervise.js'
import type { TestCase } from '../suite/test-case.js'
import type { Capture, Fault, Product } from './capture.js'
import { faultOf, signalOf, tailOf } from './faults.js'
import { maskPaths, maskPathsInText, type PathLabel } from './mask-paths.js'
import { type CopyStamps, collectFiles, copyInto, needsWorkFolder } from './work-folder.js'

/** Where the tests of one folder run. */
export interface Bench {
  readonly session: Session
  readonly root: string
  /** The root with its symbolic links resolved, as a program that asks for its folder is told. */
  readonly realRoot: string
  /** Stops the tests that are running. */
  readonly signal: AbortSignal
}

export function benchOf(session: Session, root: string, signal: AbortSignal): Bench {
  // Each running test listens, and there may be many.
  setMaxListeners(0, signal)
  return { session, root, realRoot: realPath(root), signal }
}

const NOTHING: Content = { bytes: new Uint8Array(0) }

/** Runs a test once and hands what it produced to `use`. Its scratch files last until `use` settles. */
export async function withCapture<Result>(
  test: TestCase,
  bench: Bench,
  use: (capture: Capture) => Promise<Result>,
): Promise<Result> {
  const leftovers: string[] = []
  const newPath = (): string => {
    const path = bench.session.scratch.newPath()
    leftovers.push(path)
    return path
  }
  try {
    return await use(await execute(test, bench, newPath).catch(machineFault))
  } finally {
    leftovers.forEach(removeScratch)
  }
}

function machineFault(error: unknown): Capture {
  const commandContext = {}
  const place =
    error instanceof Error && 'path' in error ? `cannot use ${shownPath(String(error.path))}: ` : ''
  const fault: Fault = { kind: 'environment', message: place + plainCause(error) }
  return {
    fault,
    interrupted: false,
    products: [],
    stdout: NOTHING,
    stderr: NOTHING,
    warnings: [],
    commandContext,
  }
}

async function execute(test: TestCase, bench: Bench, newPath: () => string): Promise<Capture> {
  const work = test.command && needsWorkFolder(test) ? newPath() : undefined
  const labels = labelsFor(bench, work)
  const commandContext = { cwd: bench.root, shell: test.shell, timeout: test.timeout, signal: bench.signal }
  const masked = (product: Product): Product => {
    if (!test.maskPaths || product.spec.rules.as === 'bytes' || product.spec.rules.filter !== undefined)
      return product
    const content = maskPaths(product.content, labels, newPath)
    return content === product.content ? product : { ...product, content, unmasked: product.content }
  }
  if (!test.command) {
    const { products, fault } = collect(test, undefined, bench.root, new Map())
    return {
      fault,
      interrupted: false,
      products: products.map(masked),
      stdout: NOTHING,
      stderr: NOTHING,
      warnings: [],
      commandContext,
    }
  }

  const folder = work ?? bench.root
  if (work !== undefined) mkdirSync(work)
  const stamps = copyInto(folder, test.copies)
  const command = test.command.resolve(folder)
  const launch = {
    command,
    cwd: prepareCwd(test.cwd.resolve(folder), work),
    env: Object.fromEntries(Object.entries(test.env).map(([name, value]) => [name, value.resolve(folder)])),
    stdin: test.stdin,
    mergeStderr: test.stderr === 'merge',
  }
  if ([command, ...Object.entries(launch.env).flat()].some((text) => text.includes('\0'))) {
    throw new Error('the command or its environment holds a NUL character; remove it')
  }
  const limits = { timeout: test.timeout, maxOutput: test.maxOutput, signal: bench.signal }
  const run = await supervise(bench.session.launcher, launch, limits, newPath)

  const said = maskPathsInText(tailOf(launch.mergeStderr ? run.stdout : run.stderr), labels)
  const collected = collect(test, run, folder, stamps)
  const fault = faultOf(test, command, run, said) ?? collected.fault
  return {
    command: maskPathsInText(command, labels),
    exit: { code: run.exit.code, signal: fault?.kind === 'crash' ? signalOf(run.exit) : undefined },
    fault,
    interrupted: run.stop?.reason === 'interrupted',
    products: fault ? collected.products : collected.products.map(masked),
    stdout: run.stdout,
    stderr: run.stderr,
    commandContext,
    lastWords: fault && said !== '' ? said : undefined,
    warnings: warningsOf(test, run),
  }
}

function labelsFor({ root, realRoot }: Bench, work: string | undefined): PathLabel[] {
  const roots = [...new Set([root, realRoot])].filter((path) => path !== parse(path).root)
  return [
    ...(work === undefined ? [] : [[work, '<work>'] as const]),
    ...roots.map((path) => [path, '<root>'] as const),
  ]
}

function prepareCwd(cwd: string, work: string | undefined): string {
  if (work !== undefined && isInside(work, cwd)) mkdirSync(cwd, { recursive: true })
  else if (!statSync(cwd).isDirectory())
    throw new Error(`cwd names the file ${shownPath(cwd)}; name a folder`)
  return cwd
}

function collect(
  test: TestCase,
  run: Supervised | undefined,
  folder: string,
  stamps: CopyStamps,
): { products: Product[]; fault?: Fault } {
  const parts = test.outputs.map((spec) =>
    spec.kind === 'stdout' || spec.kind === 'stderr'
      ? { products: [{ spec, content: run?.[spec.kind] ?? NOTHING }], fault: undefined }
      : collectFiles(test, spec, folder, stamps),
  )
  return {
    products: parts.flatMap(({ products }) => products),
    fault: parts.find(({ fault }) => fault)?.fault,
  }
}

function warningsOf(test: TestCase, run: Supervised): Warning[] {
  const warnings: Warning[] = []
  if (run.stop?.reason === 'straggler') {
    warnings.push({
      code: 'background-process',
      message: 'a background process still held its output after the command ended, and was stopped',
    })
  }
  if (test.checksNothing && sizeOf(run.stdout) > 0) {
    warnings.push({
      code: 'stdout-not-compared',
      message:
        'what it printed is not compared: add "outputs", or state "exit" if the status is all that counts',
    })
  }
  return warnings
}
