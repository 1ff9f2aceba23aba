import { basename } from 'node:path'
import type { Weakening } from '../../report/workflow-result.js'
import type { TestCase } from '../../suite/test-case.js'
import type { BeforeAndAfter, TestFolders } from './pair-tests.js'

/** A flag or a number, unless it holds a placeholder or a path. */
const SETTING_WORD = /^(-[^{/]*|[\d.][\d.e+-]*)$/i
/** The signs by which a shell starts a further command. */
const FURTHER_COMMAND = /&&|\|\||[|;`\n]|\$\(/g

/**
 * Finds a command that may no longer test the same thing: it has lost a program, a file or a placeholder, or it
 * starts a further command. New arguments, and edits of flags and numbers, are too common to be worth listing.
 */
export function commandChange({ before, after }: BeforeAndAfter<TestCase>, roots: TestFolders): Weakening[] {
  if (!after) return []
  const [was, now] = [commandOf(before, roots.before), commandOf(after, roots.after)]
  if (was === undefined || was === now) return []
  const kept = new Set(namesIn(now ?? '', after))
  const mayDiffer =
    namesIn(was, before).some((name) => !kept.has(name)) ||
    countFurtherCommands(now ?? '') > countFurtherCommands(was)
  return mayDiffer
    ? [{ kind: 'other-command', test: after.id, setting: 'command', before: was, after: now }]
    : []
}

function commandOf({ command }: TestCase, root: string): string | undefined {
  return command?.template.replaceAll(root, '{root}').trim()
}

/** The input's own name counts as {input}, so that renaming a test changes nothing. */
function namesIn(command: string, { input }: TestCase): string[] {
  return command
    .split(/[\s'"]+/)
    .filter((word) => word !== '' && !SETTING_WORD.test(word))
    .map((word) => (input !== undefined && basename(word) === basename(input) ? '{input}' : word))
}

function countFurtherCommands(command: string): number {
  return command.match(FURTHER_COMMAND)?.length ?? 0
}
