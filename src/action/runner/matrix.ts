import * as v from 'valibot'

const MATRIX_INPUT = v.pipe(
  v.string(),
  v.parseJson(),
  v.tuple([
    v.nullable(v.record(v.string(), v.unknown())),
    v.nullable(v.object({ 'job-index': v.optional(v.number(), 0), 'job-total': v.optional(v.number(), 1) })),
  ]),
)

export interface MatrixPlace {
  /** This job's matrix values, without the value that picks its shard. */
  readonly values: readonly string[]
  /** From 0 to below `total`. */
  readonly index: number
  readonly total: number
}

/** Reads the `matrix` input, which action.yml fills: no variable of the runner holds these values. */
export function matrixPlace(input: string, shard: string): MatrixPlace {
  const parsed = v.safeParse(MATRIX_INPUT, input)
  const [matrix, strategy] = parsed.success ? parsed.output : []
  const entries = Object.entries(matrix ?? {}).map(([name, value]) => ({ name, text: valueText(value) }))
  const alike = entries.filter(({ text }) => shard !== '' && (text === shard || text === shard.split('/')[0]))
  const picksShard = alike.find(({ name }) => /shard|part|chunk|split|slice/i.test(name)) ?? alike.at(-1)
  return {
    values: entries.filter((entry) => entry !== picksShard).map(({ text }) => text),
    index: strategy?.['job-index'] ?? 0,
    total: strategy?.['job-total'] ?? 1,
  }
}

function valueText(value: unknown): string {
  return typeof value === 'object' && value ? Object.values(value).map(valueText).join(' ') : String(value)
}
