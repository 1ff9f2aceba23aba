import {
  chmodSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { isInside } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { ARTIFACT_HTML, ARTIFACT_REPORT, ARTIFACT_RUN, artifactPath } from '../../oracle/artifact-layout.js'
import { pathFromStart } from '../../report/commands.js'
import { renderHtml } from '../../report/html/render-html.js'
import type { OutputResult, Report, TestResult } from '../../report/report.js'
import { writesOracle } from '../../report/verdict.js'
import { reportInRepository } from '../runner/checkout-path.js'
import { orWarn, warn } from '../runner/log.js'
import { redact } from '../runner/secrets.js'
import type { RunRecord } from './run-record.js'
import { blankSecrets, holdsSecret } from './secret-scan.js'

interface StagedArtifact {
  readonly files: readonly string[]
  /** The report as the artifact holds it: it names no .bad file that is absent or redacted. */
  readonly report?: Report
}

/** Copies what the artifact holds into `folder`, as regular files with safe names and no secrets. */
export async function stage(
  folder: string,
  record: RunRecord,
  report: Report | undefined,
): Promise<StagedArtifact> {
  const files = new Set<string>()
  const put = (name: string, write: (path: string) => void): void => {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    write(path)
    files.add(path)
  }
  const putText = (name: string, text: string): void => put(name, (path) => writeFileSync(path, text))
  putText(ARTIFACT_RUN, JSON.stringify(record))
  if (!report) return { files: [...files] }

  const copy: CopyIntoArtifact = (path, kind) => {
    if (path === undefined) return false
    try {
      const source = sourceOf(resolve(report.dir, path), kind)
      const withheld = kind === 'output' && holdsSecret(source)
      // A redacted output gets another name, or `accept` would turn its asterisks into an oracle.
      put(artifactPath(report.dir, withheld ? `${path}.redacted` : path), (to) =>
        copyRedacted(source, to, kind),
      )
      if (withheld)
        warn(
          `${pathFromStart(report, path)} holds a token, so it is uploaded as .redacted and cannot be accepted.`,
        )
      return !withheld
    } catch (error) {
      warn(`${pathFromStart(report, path)} is left out of the artifact: ${plainCause(error)}.`)
      return false
    }
  }
  const staged = { ...report, tests: report.tests.map((test) => stageTest(test, copy)) }
  putText(ARTIFACT_REPORT, JSON.stringify(staged))
  await orWarn(`Could not write ${ARTIFACT_HTML}`, () =>
    putText(ARTIFACT_HTML, renderHtml(reportInRepository(staged, record.checkoutPath))),
  )
  return { files: [...files], report: staged }
}

type StagedFileKind = 'oracle' | 'output' | 'diffs' | 'stderr'
/** Says whether the file is in the artifact under its own name. */
type CopyIntoArtifact = (path: string | undefined, kind: StagedFileKind) => boolean

function stageTest(test: TestResult, copy: CopyIntoArtifact): TestResult {
  copy(test.errFile, 'stderr')
  return { ...test, outputs: test.outputs.map((output) => stageOutput(output, copy)) }
}

function stageOutput(output: OutputResult, copy: CopyIntoArtifact): OutputResult {
  if (writesOracle(output) && !output.removed) copy(output.oracle, 'oracle')
  copy(output.diffs, 'diffs')
  return copy(output.bad, 'output') ? output : { ...output, bad: undefined }
}

/**
 * The file to upload. A link could lead to any file of the machine, so only an oracle's link within the workspace
 * is followed.
 */
function sourceOf(path: string, kind: StagedFileKind): string {
  const isOwnLink = kind === 'oracle' && isInside(realpathSync('.'), realpathSync(path))
  const source = isOwnLink ? realpathSync(path) : path
  if (!lstatSync(source).isFile()) throw new Error('it is not a regular file')
  if (kind === 'oracle' && holdsSecret(source)) throw new Error('it holds a token')
  return source
}

function copyRedacted(source: string, target: string, kind: StagedFileKind): void {
  rmSync(target, { force: true })
  if (kind === 'diffs') {
    // A diff is small, and may hold a token that was cut short.
    writeFileSync(target, redact(readFileSync(source, 'latin1')), 'latin1')
    return
  }
  copyFileSync(source, target)
  chmodSync(target, 0o644)
  blankSecrets(target)
}
