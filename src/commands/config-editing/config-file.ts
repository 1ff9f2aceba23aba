import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { findProgram } from '../../base/find-program.js'
import { readTextFile } from '../../base/text-file.js'
import { writeDurably } from '../../oracle/atomic-write.js'
import { findGitShell } from '../../process/shells.js'
import type { Config } from '../../suite/config-schema.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'

export const SCHEMA_LINE =
  '# yaml-language-server: $schema=https://raw.githubusercontent.com/org/oracle-regress/v1/schemas/oracle.schema.json\n'

/**
 * The settings that a new oracle.yml starts with. An existing file does not get them, because they could fail a
 * suite that passes today.
 */
export function newSettings(): Config {
  const hasBash = (process.platform === 'win32' ? findGitShell('bash') : findProgram('bash')) !== undefined
  return { strict: true, ...(hasBash && { shell: 'bash' }) }
}

/** Where a test folder's oracle.yml is, or would be. */
export function configPath(root: string): string {
  return CONFIG_NAMES.map((name) => join(root, name)).find(existsSync) ?? join(root, CONFIG_NAMES[0])
}

/** The text of oracle.yml, or the start of a new one. */
export function configText(root: string): string {
  const path = configPath(root)
  return existsSync(path) ? readTextFile(path) : SCHEMA_LINE
}

/** Replaces oracle.yml, keeping its kind of line ends. */
export function writeConfig(root: string, text: string): void {
  const path = configPath(root)
  const usesCrlf = existsSync(path) && readFileSync(path).includes('\r\n')
  writeDurably(path, { bytes: Buffer.from(usesCrlf ? text.replaceAll('\n', '\r\n') : text) })
}
