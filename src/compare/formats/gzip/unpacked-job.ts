import { isError } from '../../../base/system-error.js'
import type { CompareJob } from '../../compare-job.js'
import type { Unreadable } from '../reading/unreadable.js'
import { isGzip } from './is-gzip.js'

/** Calls `use` with both sides unpacked, or `refuse` if one side is gzip and cannot be unpacked. */
export async function withUnpackedSides<Result>(
  job: CompareJob,
  use: (job: CompareJob) => Promise<Result>,
  refuse: (side: 'oracle' | 'output', reason: Unreadable) => Promise<Result>,
): Promise<Result> {
  if (!isGzip(job.expected) && !isGzip(job.actual)) return use(job)
  const { withUnpacked } = await import('./unpack.js')
  return withUnpacked(job.expected, job.pauser, async (expected) => {
    if (isError(expected)) return refuse('oracle', expected)
    if (job.actual === job.expected) return use({ ...job, expected, actual: expected })
    return withUnpacked(job.actual, job.pauser, async (actual) =>
      isError(actual) ? refuse('output', actual) : use({ ...job, expected, actual }),
    )
  })
}
