import { resolve } from 'node:path'
import { isFile } from '../../base/stat.js'
import { mergeNamedReports } from '../../report/merge.js'
import { readReport } from '../../report/read-report.js'
import { withWarningSettings } from '../../report/warnings.js'
import type { FormatFlags } from '../format-flags.js'
import { publish } from '../publish.js'
import { holdsShard, isSameFile, refuseOverwriting, removeOldReports } from '../report-files.js'
import type { WarningFlags } from '../warning-flags.js'

export function runReport(files: readonly string[], flags: FormatFlags & WarningFlags): Promise<number> {
  refuseOverwriting(flags, (path) => {
    if (files.some((file) => isSameFile(file, path))) return 'one of the reports that are being read'
    // In `report --json shard-*.json`, the shell makes the first shard's report the value of --json.
    return holdsShard(path) ? 'the report of a shard' : undefined
  })
  removeOldReports(flags)
  const merged = mergeNamedReports(files.map((name) => ({ name, report: readReport(name) })))
  const oracles = merged.tests.flatMap(({ outputs }) =>
    outputs.map(({ oracle }) => resolve(merged.dir, oracle)),
  )
  refuseOverwriting(flags, (path) =>
    isFile(path) && oracles.some((oracle) => isSameFile(oracle, path)) ? 'an oracle of that run' : undefined,
  )
  return publish(withWarningSettings(merged, flags), flags)
}
