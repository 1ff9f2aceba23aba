import { existsSync } from 'node:fs'
import { extname, join } from 'node:path'
import { findProgram } from '../../base/find-program.js'
import { byCodeUnit } from '../../base/order.js'
import { quoteWord } from '../../process/fill-command.js'
import type { ShellName } from '../../process/shell-names.js'
import { DEFAULT_SHELL, findGitShell } from '../../process/shells.js'
import type { PresetLayout, TestSource } from '../definition.js'
import { stemOf } from '../file-names.js'
import { findFiles } from '../find-files.js'

/** The interpreters for each extension. The first that is installed runs the script. */
const INTERPRETERS: Readonly<Record<string, readonly string[]>> = {
  '.py': ['python3', 'python'],
  '.js': ['node', process.execPath],
  '.mjs': ['node', process.execPath],
  '.sh': ['bash', 'sh'],
  '.r': ['Rscript'],
  '.pl': ['perl'],
  '.rb': ['ruby'],
}

const README = /^README|^[Rr]ead[Mm]e($|[._-])/
const NOT_A_SCRIPT = /\.(md|txt|rst|orig|bak|pyc|bad|diffs|err|bkp)$|~$/i

/**
 * Any file but a document or a backup is a test, so that a script which lost its execute bit fails and is noticed.
 */
function isScript(name: string): boolean {
  return extname(name).toLowerCase() in INTERPRETERS || !(README.test(name) || NOT_A_SCRIPT.test(name))
}

/** Each script in Scripts/ runs with Inputs/NAME.in and Args/NAME.args, against Outputs/NAME.out. */
export function treeLayout(root: string, shell: ShellName = DEFAULT_SHELL): PresetLayout {
  const scripts = findFiles(join(root, 'Scripts'), ['*']).filter(isScript)
  const inputs = new Set(findFiles(join(root, 'Inputs'), ['*.in']).map(stemOf))
  const args = new Set(findFiles(join(root, 'Args'), ['*.args']).map(stemOf))
  const runs = runsByScript(new Set(scripts.map(stemOf)), new Set([...inputs, ...args]))
  const interpreters = new Map(
    [...new Set(scripts.map(extname))].map((ending) => [ending, interpreter(ending, shell)]),
  )

  const sources = scripts.flatMap((script): TestSource[] => {
    const stem = stemOf(script)
    const numbered = runs.get(stem) ?? []
    // NAME.in and NAME.args serve the numbered runs that lack their own. If none does, they make a run of their
    // own.
    const isUnused = (files: Set<string>): boolean =>
      files.has(stem) && numbered.every((run) => files.has(run))
    const runsPlain =
      numbered.length === 0 ||
      isUnused(inputs) ||
      isUnused(args) ||
      existsSync(join(root, 'Outputs', `${stem}.out`))
    return [...(runsPlain ? [stem] : []), ...numbered].map((run) => ({
      input: `Scripts/${script}`,
      label: run === stem ? script : `${script}:${run.slice(stem.length + 1)}`,
      values: {
        run,
        'stdin-stem': inputs.has(run) ? run : stem,
        'args-stem': args.has(run) ? run : stem,
        program: interpreters.get(extname(script)) ?? '',
      },
    }))
  })

  return {
    settings: {
      command: shell === 'cmd' ? '{program} .\\Scripts\\{name} {args}' : '{program} ./Scripts/{name} {args}',
      stdin: 'Inputs/{stdin-stem}.in',
      args: 'Args/{args-stem}.args',
      outputs: { stdout: 'Outputs/{run}.out' },
    },
    preset: { sources, errFile: 'Errors/{run}.err' },
  }
}

/** NAME.K belongs to the script with the longest name that it starts with. */
function runsByScript(stems: Set<string>, runs: Set<string>): Map<string, string[]> {
  const owned = new Map<string, string[]>()
  for (const run of [...runs].filter((name) => !stems.has(name)).sort(byCodeUnit)) {
    let owner = run
    while (!stems.has(owner) && stemOf(owner) !== owner) owner = stemOf(owner)
    const siblings = owned.get(owner) ?? []
    siblings.push(run)
    owned.set(owner, siblings)
  }
  return owned
}

function interpreter(ending: string, shell: ShellName): string {
  // On Windows, the bash on PATH may be that of WSL, so Git's bash is preferred.
  const gitBash = process.platform === 'win32' && /^\.sh$/i.test(ending) ? findGitShell('bash') : undefined
  if (gitBash !== undefined) return quoteWord(gitBash, shell)
  const names = INTERPRETERS[ending.toLowerCase()] ?? []
  const name = names.find((candidate) => candidate === process.execPath || findProgram(candidate)) ?? names[0]
  return name === undefined ? '' : quoteWord(name, shell)
}
