import * as v from 'valibot'

const NEEDS = v.pipe(v.string(), v.parseJson(), v.record(v.string(), v.object({ result: v.string() })))

/** How each job that this one waited for ended: `success`, `failure`, `cancelled` or `skipped`. */
export type NeededJobs = ReadonlyMap<string, string>

/** Reads the JSON of the `needs` context. Returns undefined for any other text. */
export function parseNeeds(input: string): NeededJobs | undefined {
  const parsed = v.safeParse(NEEDS, input || '{}')
  return parsed.success
    ? new Map(Object.entries(parsed.output).map(([job, { result }]) => [job, result]))
    : undefined
}
