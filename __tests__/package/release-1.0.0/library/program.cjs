const { assertMatchesOracle, compareFiles, runSuite, UsageError } = require('oracle-regress')

async function main() {
  const { result } = await runSuite({ dir: 'tree', ci: true })
  const { equal } = await compareFiles('tree/Outputs/sum.3.out', 'tree/Outputs/sum.2.out')
  await assertMatchesOracle('from Perl\n', 'tree/Outputs/note.out', { ci: true })
  console.log(result, equal, await runSuite({ dir: 'absent' }).catch((error) => error instanceof UsageError))
}

main()
