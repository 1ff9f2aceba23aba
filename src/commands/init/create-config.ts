import { removeFile, writeDurably } from '../../oracle/atomic-write.js'
import type { Config } from '../../suite/config-schema.js'
import { NoTestsError } from '../../suite/define-suites.js'
import { loadSuite } from '../../suite/load-suite.js'
import type { Suite } from '../../suite/test-case.js'
import { configPath, newSettings, SCHEMA_LINE } from '../config-editing/config-file.js'
import { toYaml } from '../config-editing/yaml-edit.js'
import type { FoundLayout } from './find-layout.js'
import { literalGlob } from './input-selection.js'
import { type UnusedFiles, unusedFilesIn } from './unused-files.js'
import { DEFAULT_ACTION } from './workflow.js'

const INTRODUCTIONS: Readonly<Record<FoundLayout['kind'], string>> = {
  empty: '# Add a test with: oracle-regress record -- COMMAND\n',
  flat: "# Each NAME.in goes to the program's stdin, and all that it prints is compared with NAME.in.out.\n",
  tree: '# Each script in Scripts/ runs with Inputs/NAME.in, and its stdout is compared with Outputs/NAME.out.\n',
  pairs: '# The program runs once for each input, and its output is compared with the expected one.\n',
}

function writeText(path: string, text: string): void {
  writeDurably(path, { bytes: Buffer.from(text) })
}

/** Writes oracle.yml. Files that its first run would warn about are put in `exclude`, and returned for a note. */
export async function createConfig(
  root: string,
  layout: FoundLayout,
  action: string,
): Promise<UnusedFiles | undefined> {
  const path = configPath(root)
  writeText(path, configFor(layout, action))
  try {
    const suite = await suiteIn(root)
    const unusedFiles = suite && (await unusedFilesIn(suite))
    if (unusedFiles?.warned[0])
      writeText(path, configFor({ ...layout, config: excluding(layout.config, unusedFiles.warned) }, action))
    return unusedFiles
  } catch (error) {
    removeFile(path)
    throw error
  }
}

/** Adds the files to the first suite's `exclude`, because a suite's own list would replace one at the top level. */
function excluding(config: Config, files: readonly string[]): Config {
  const [first, ...others] = config.suites ?? []
  const exclude = [...(first?.exclude ?? []), ...files.map(literalGlob)]
  if (!first) return { ...config, exclude }
  const { name, inputs, ...rest } = first
  return { ...config, suites: [Object.assign({ name, inputs, exclude }, rest, { exclude }), ...others] }
}

function configFor({ kind, config }: FoundLayout, action: string): string {
  const wantsProgram =
    config.program === undefined &&
    (kind === 'flat' || config.suites?.some(({ command }) => command?.includes('{program}')))
  const hint = wantsProgram ? '# program: ./your-program\n' : ''
  const schemaLine = SCHEMA_LINE.replace(DEFAULT_ACTION.replace('@', '/'), () => action.replace('@', '/'))
  return schemaLine + INTRODUCTIONS[kind] + hint + toYaml({ ...newSettings(), ...config })
}

export async function suiteIn(root: string): Promise<Suite | undefined> {
  try {
    return await loadSuite({ dir: root, withoutProgram: true })
  } catch (error) {
    if (error instanceof NoTestsError) return undefined
    throw error
  }
}
