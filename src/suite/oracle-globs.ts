import { posix } from 'node:path'
import { type Definition, outputEntries } from './definition.js'
import { exitSourceOf } from './expected-exit.js'
import { escapeGlob } from './find-files.js'
import { fromRoot, withoutSlash } from './find-inputs.js'
import { fillGlob } from './placeholders.js'

/**
 * Matches an oracle in a folder such as `ref/`. Other files there with the same extension were probably oracles
 * too.
 */
const ORACLE_FOLDER = /(^|\/)(refs?|references?|expected|golden|oracles?|baselines?)\/[^/]+\.\w+$/i

/** Globs for every oracle and alternative that a suite could have, whichever inputs exist today. */
export function oracleGlobsOf(definition: Definition): string[] {
  const alternatives = allOutputsOf(definition).flatMap(([, output]) => output.alternatives ?? [])
  return [
    ...mainOracleGlobsOf(definition),
    // A glob with no extension would also match the inputs and any other file in the folder.
    ...alternatives
      .filter((glob) => /\.\w+$/.test(glob))
      .flatMap((glob) =>
        inputGlobsOf(definition).map((inputs) => posix.normalize(asGlob(fromRoot(glob), inputs, String))),
      ),
  ]
}

/** As `oracleGlobsOf`, without the alternatives. */
export function mainOracleGlobsOf(definition: Definition): string[] {
  return allOutputsOf(definition).flatMap(([key, { oracle }]) =>
    oracle === undefined ? [] : globsOfOracle(key, fromRoot(oracle), inputGlobsOf(definition)),
  )
}

/**
 * Globs for every exit file that a suite could have. There are none unless the files have an extension of their
 * own.
 */
export function exitFileGlobsOf(definition: Definition): string[] {
  const file = exitSourceOf(definition.settings)?.file
  if (file === undefined || !/\}[^/{}]*\.\w+$/.test(file)) return []
  return inputGlobsOf(definition).map((inputs) => posix.normalize(asGlob(fromRoot(file), inputs, escapeGlob)))
}

function inputGlobsOf({ settings }: Definition): string[] {
  return (settings.inputs ?? ['*'])
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => withoutSlash(fromRoot(glob)))
}

function allOutputsOf({ settings, overrides = [] }: Definition): ReturnType<typeof outputEntries> {
  return [settings, ...overrides.map((override) => override.settings)].flatMap(outputEntries)
}

function globsOfOracle(key: string, template: string, inputGlobs: readonly string[]): string[] {
  const { pattern } = fillGlob(key.replace(/\/$/, '/**'), {})
  // With no fixed part, as in "{dir}/{stem}", any file of the project would pass for an oracle.
  if (/^[./]*$/.test(template.replace(/\{[\w-]+\}/g, ''))) return []
  if (pattern === undefined && !template.includes('{') && ORACLE_FOLDER.test(template))
    return [`${escapeGlob(posix.dirname(template))}/*${escapeGlob(posix.extname(template))}`]
  const below = pattern === undefined ? '' : `/${pattern.replace(/\{[\w-]+\}/g, '*')}`
  return inputGlobs.map((glob) => posix.normalize(asGlob(template, glob, escapeGlob) + below))
}

function asGlob(template: string, inputGlob: string, encode: (text: string) => string): string {
  const name = posix.basename(inputGlob).replace('**', '*')
  const dir = inputGlob.endsWith('**') ? inputGlob : posix.dirname(inputGlob)
  const globs: Readonly<Record<string, string>> = {
    '{input}': `${dir}/${name}`,
    '{name}': name,
    '{stem}': name.replace(/(?<=.)\.[^.]*$/, ''),
    '{dir}': dir,
  }
  return template
    .split(/(\{[\w-]+\})/)
    .map((piece, index) => (index % 2 === 0 ? encode(piece) : (globs[piece] ?? '*')))
    .join('')
}
