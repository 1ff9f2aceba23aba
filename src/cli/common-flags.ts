import { Option } from 'commander'
import { SHELL_NAMES } from '../process/shell-names.js'
import { nonNegativeNumber, repeatable, wholeNumberFrom } from './flag-values.js'

export const DIR_HELP =
  'the test folder (default: "tests", or the usual folder that holds oracle.yml, such as "." or "test")'

export function programFlag(): Option {
  return new Option('-p, --program <command>', 'the shell command that starts the program under test')
}

export function shellFlag(whatItRuns: string): Option {
  return new Option('--shell <name>', `the shell that runs ${whatItRuns}`).choices(SHELL_NAMES)
}

export function filterFlag(): Option {
  const help = 'choose the tests whose id matches this pattern, such as "rod*"; may be repeated'
  return new Option('-f, --filter <glob>', help).argParser<string[]>(repeatable)
}

export function toleranceFlag(): Option {
  const help = "let a number differ from the oracle's by this amount"
  return new Option('--tolerance <amount>', help).argParser(nonNegativeNumber)
}

export function relToleranceFlag(): Option {
  const help = "let a number differ from the oracle's by this fraction of it; 0.01 is 1%"
  return new Option('--rel-tolerance <fraction>', help).argParser(nonNegativeNumber)
}

export function jobsFlag(): Option {
  const help = 'how many tests to run at once (default: the number of cores)'
  return new Option('-j, --jobs <n>', help).argParser(wholeNumberFrom(1))
}

export function timeoutFlag(): Option {
  const help = 'stop a test that runs longer than this; 0 means no limit (default: 300)'
  return new Option('--timeout <seconds>', help).argParser(nonNegativeNumber)
}
