import type { Command } from 'commander'
import { DIR_HELP, filterFlag } from '../common-flags.js'
import type { ReviewFlags } from '../handlers/review/review.js'

const EXAMPLES = `
Examples:
  oracle-regress review tests
  oracle-regress review tests --filter 'rod*'`

export function addReviewCommand(program: Command): void {
  program
    .command('review')
    .description("step through the last run's failures, and accept, reject or skip each")
    .argument('[dir]', DIR_HELP)
    .addOption(filterFlag())
    .option('--older', 'also show the outputs of earlier runs, for tests that the last run did not include')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: ReviewFlags) => {
      const { runReview } = await import('../handlers/review/review.js')
      process.exitCode = await runReview(dir, flags)
    })
}
