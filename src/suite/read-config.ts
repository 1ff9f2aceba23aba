import { type Document, isMap, isNode, isSeq, visit } from 'yaml'
import { UsageError } from '../base/usage-error.js'
import { type Locate, validate } from '../base/validate.js'
import { isRecord } from '../base/value-kind.js'
import { readYamlFile } from '../base/yaml-file.js'
import { YAML_RULE_NAMES } from '../compare/index.js'
import { type Config, configSchema } from './config-schema.js'

export interface ConfigFile {
  readonly config: Config
  readonly locate: Locate
}

const TEXT_KEYS = ['name', 'program', 'command', 'requires', 'setup', 'matrix', 'env'] as const

export function readConfig(path: string): ConfigFile {
  const { value, locate } = readYamlFile(path, keepSpelling)
  refuseMisplacedRule(value, locate)
  return { config: validate(configSchema, value, locate), locate }
}

/** `--tolerance` is a flag like `--timeout`, so people write `tolerance` beside `timeout`. */
function refuseMisplacedRule(settings: unknown, locate: Locate): void {
  if (!isRecord(settings)) return
  const suites: unknown[] = Array.isArray(settings.suites) ? settings.suites : []
  for (const [index, place] of [settings, ...suites].entries()) {
    const rule = isRecord(place) ? Object.keys(place).find((key) => YAML_RULE_NAMES.includes(key)) : undefined
    if (rule === undefined) continue
    const where = locate(index === 0 ? [rule] : ['suites', index - 1, rule])
    throw new UsageError(
      `${where}: unknown key "${rule}". It is a comparison rule, so put it under "compare".`,
    )
  }
}

/** A program must get `3.10` and `1e-3` as they were written, not as 3.1 and 0.001. */
function keepSpelling({ contents }: Document): void {
  const suites = [contents, ...listAt(contents, 'suites')]
  for (const settings of [...suites, ...suites.flatMap((suite) => listAt(suite, 'overrides'))].filter(
    isMap,
  )) {
    for (const node of TEXT_KEYS.map((key): unknown => settings.get(key, true)).filter(isNode)) {
      visit(node, {
        Scalar(_, scalar): void {
          if (typeof scalar.value !== 'symbol') scalar.value = scalar.source ?? scalar.value
        },
      })
    }
  }
}

function listAt(node: unknown, key: string): unknown[] {
  const list = isMap(node) ? node.get(key) : undefined
  return isSeq(list) ? list.items : []
}
