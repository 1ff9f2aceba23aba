import type { Command } from 'commander'
import { repeatable } from '../flag-values.js'
import type { ReviewFlags } from '../handlers/review/review.js'
import { DIR_HELP } from '../suite-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress review tests
  oracle-regress review tests --filter 'rod*'`

export function addReviewCommand(program: Command): void {
  program
    .command('review')
    .description("step through the last run's failures, and accept, reject or skip each")
    .argument('[dir]', DIR_HELP)
    .option('-f, --filter <glob>', 'only tests whose id matches; may be repeated', repeatable)
    .option('--older', 'also show what earlier runs left for tests that the last run left out')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: ReviewFlags) => {
      const { runReview } = await import('../handlers/review/review.js')
      process.exitCode = await runReview(dir, flags)
    })
}
