// Edits of a workflow after which fewer jobs run the tests.
import type { Weakening } from '../../report/workflow-result.js'
import { inputOf, valuesAt, type WorkflowStep } from './workflow-files.js'

const MATRIX_VALUE = /\$\{\{\s*matrix\.([\w-]+)\s*\}\}/

/**
 * Replacing a matrix value, as by a newer compiler, loses no leg. Nor does splitting the tests into fewer shards.
 */
export function lostLegs(was: WorkflowStep, now: WorkflowStep): Weakening[] {
  if (!was.matrix || !now.matrix || legCount(now) >= legCount(was)) return []
  const keys = [...new Set(Object.keys({ ...was.matrix, ...now.matrix }))]
  return keys.flatMap((key): Weakening[] => {
    const [before, after] = [was, now].map(({ matrix }) => matrix?.[key]?.map(shown).join(', '))
    return before === after ? [] : [{ kind: 'loosened', setting: `matrix: ${key}`, before, after }]
  })
}

/**
 * This is an estimate, good only for comparing two matrices: each entry of `include` and `exclude` counts as one
 * leg.
 */
function legCount(step: WorkflowStep): number {
  const { include = [], exclude = [], ...axes } = step.matrix ?? {}
  const shardKey = MATRIX_VALUE.exec(inputOf(step, 'shard'))?.[1]
  const sizes = Object.entries(axes).map(([key, { length }]) => (key === shardKey ? 1 : length))
  const combinations = sizes.reduce((product, size) => product * size, sizes.length > 0 ? 1 : 0)
  return Math.max(1, combinations + include.length) - exclude.length
}

function shown(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '')
}

/** `before` and `after` are the steps that test one folder. */
export function lostShards(before: readonly WorkflowStep[], after: readonly WorkflowStep[]): Weakening[] {
  const [was, now] = [before, after].map(incompleteShards)
  return now && now !== was ? [{ kind: 'loosened', setting: 'shard', before: was ?? 'all', after: now }] : []
}

/** The shards that the steps run, where they are known to leave one out. */
function incompleteShards(steps: readonly WorkflowStep[]): string | undefined {
  const shards = [...new Set(steps.flatMap(shardsOf))]
  if (shards.length === 0 || !shards.every((shard) => /^\d+\/\d+$/.test(shard))) return undefined
  const totals = shards.map((shard) => Number(shard.split('/')[1]))
  const isWhole = totals.some((total) => totals.filter((other) => other === total).length >= total)
  return isWhole ? undefined : shards.join(', ')
}

function shardsOf(step: WorkflowStep): string[] {
  const written = inputOf(step, 'shard')
  const key = MATRIX_VALUE.exec(written)?.[1]
  const values = key === undefined ? [] : valuesAt(step.matrix, key)
  return values.length > 0 ? values.map((value) => written.replace(MATRIX_VALUE, () => value)) : [written]
}

export function removedStep(step: WorkflowStep): Weakening {
  const setting = `${step.file}: ${step.job}`
  return { kind: 'loosened', test: inputOf(step, 'test-dir'), setting, before: 'runs the tests' }
}
