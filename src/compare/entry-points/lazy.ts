// Every run loads what index.ts imports. Most runs need none of these functions, so each loads its code when it is called.
type Audit = typeof import('../audit/audit-content.js')
type Defects = typeof import('../audit/oracle-defect.js')
type Paths = typeof import('./compare-paths.js')
export type CalibrationTools = typeof import('../calibration/index.js')

export const auditContent: Audit['auditContent'] = async (...args) =>
  (await import('../audit/audit-content.js')).auditContent(...args)

export const findOracleDefect: Defects['findOracleDefect'] = async (...args) =>
  (await import('../audit/oracle-defect.js')).findOracleDefect(...args)

export async function* comparePaths(
  ...args: Parameters<Paths['comparePaths']>
): ReturnType<Paths['comparePaths']> {
  yield* (await import('./compare-paths.js')).comparePaths(...args)
}

export function loadCalibration(): Promise<CalibrationTools> {
  return import('../calibration/index.js')
}
