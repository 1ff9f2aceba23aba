import { lstatSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { type UnzipFileFilter, type Unzipped, unzipSync } from 'fflate'
import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { isInside } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { ARTIFACT_REPORT } from '../oracle/artifact-layout.js'
import { parseReport } from '../report/read-report.js'
import type { Report } from '../report/report.js'
import { findFiles } from '../suite/find-files.js'

const LARGEST_ZIP_BYTES = 2 ** 31 - 1

/** One run's upload: its report, and its files by their path in the artifact. */
export interface DownloadedArtifact {
  readonly report: Report
  readonly file: (path: string) => Content | undefined
}

interface Container {
  /** The paths of its reports: at the top, or one folder down, where `gh run download` puts each artifact. */
  readonly reports: readonly string[]
  readonly file: DownloadedArtifact['file']
}

/** Opens a downloaded zip or folder. Nothing is unpacked to disk, so a name in the zip cannot direct a write. */
export function openArtifacts(path: string): DownloadedArtifact[] {
  try {
    const { reports, file } = statSync(path).isDirectory() ? openFolder(path) : openZip(path)
    const tops = reports.includes(ARTIFACT_REPORT) ? [ARTIFACT_REPORT] : reports
    if (tops.length === 0)
      throw new Error(`it holds no ${ARTIFACT_REPORT}; download the artifact that the comment links to`)
    return tops.map((name) => {
      const content = file(name)
      const text = content ? sliceOf(content, 0, sizeOf(content)).toString() : ''
      return {
        report: parseReport(text, `${path}/${name}`),
        file: (member) => file(posix.join(posix.dirname(name), member)),
      }
    })
  } catch (error) {
    throw error instanceof UsageError
      ? error
      : new UsageError(`Cannot read the artifact ${path}: ${plainCause(error)}.`)
  }
}

function openFolder(folder: string): Container {
  const real = realpathSync.native(folder)
  return {
    reports: findFiles(real, [ARTIFACT_REPORT, `*/${ARTIFACT_REPORT}`]),
    file(member): Content | undefined {
      const path = join(real, member)
      const isOwnFile =
        lstatSync(path, { throwIfNoEntry: false })?.isFile() && isInside(real, realpathSync.native(path))
      return isOwnFile ? { path } : undefined
    },
  }
}

function openZip(path: string): Container {
  const zip = readFileSync(path)
  const unzip = (filter: UnzipFileFilter): Unzipped => {
    try {
      return unzipSync(zip, { filter })
    } catch (error) {
      throw new UsageError(
        `Cannot read the artifact ${path}: it is not a whole zip file (${plainCause(error)}). Download it again.`,
      )
    }
  }
  const sizes = new Map<string, number>()
  unzip(({ name, originalSize }) => {
    sizes.set(name, originalSize)
    return false
  })
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0)
  if (total > LARGEST_ZIP_BYTES)
    throw new Error('it unpacks to more than 2 GiB; unzip it, and name the folder')
  const files = new Map(Object.entries(unzip(({ name }) => !name.endsWith('.diffs'))))
  return {
    reports: [...files.keys()].filter(
      (name) => posix.basename(name) === ARTIFACT_REPORT && name.split('/').length <= 2,
    ),
    file(member): Content | undefined {
      const bytes = files.get(member)
      return bytes && { bytes }
    },
  }
}
